namespace ReliaLang.Tests.Oracle;

/// <summary>What maintenance and phases do in one scope, and when. Each answer holds just after its hour.</summary>
internal sealed class Schedule(Layout layout, Scope scope)
{
    /// <summary>The bits from here on say which phases are on, beside those for the items that are out.</summary>
    public const int FirstPhaseBit = 20;

    private readonly List<Node> phases = [.. scope.Nodes.Where(node => node.Source is Fault { Gate: Gate.During })];

    private readonly List<(Maintenance Plan, int Items)> jobs =
    [
        .. layout
            .Plant.Maintenance.Select(plan => (plan, Items: layout.ItemsOf(plan.Of) & scope.Items))
            .Where(job => job.Items != 0),
    ];

    public bool IsEmpty => jobs.Count == 0 && phases.Count == 0;

    private IEnumerable<(int From, int To, int? Every)> Phases => phases.Select(node => ((Fault)node.Source).Phase);

    /// <summary>From this hour on, the schedule repeats every <see cref="Period"/>.</summary>
    public int Settled =>
        jobs.Select(job => job.Plan.First + job.Plan.Duration).Concat(Phases.Select(phase => phase.To)).Max();

    public int Period =>
        Enumerable
            .Range(100, int.MaxValue - 100)
            .First(hours =>
                jobs.All(job => hours % job.Plan.Every == 0) && Phases.All(phase => hours % (phase.Every ?? 1) == 0)
            );

    public static int WithNothingOut(int outItems) => outItems >> FirstPhaseBit << FirstPhaseBit;

    public bool IsOn(Node phase, int outItems) => (outItems >> (FirstPhaseBit + phases.IndexOf(phase)) & 1) != 0;

    public IEnumerable<Maintenance> PlansFor(int item) =>
        jobs.Where(job => (job.Items >> item & 1) != 0).Select(job => job.Plan);

    public int OutAt(int hour) =>
        jobs.Where(job => hour >= job.Plan.First && (hour - job.Plan.First) % job.Plan.Every < job.Plan.Duration)
            .Aggregate(PhasesAt(hour), (items, job) => items | job.Items);

    public IEnumerable<Maintenance> EndingAt(int item, int hour) =>
        PlansFor(item).Where(plan => LastEnd(plan, hour) == hour);

    public int AgeAt(int item, int hour) =>
        hour - (PlansFor(item).Where(plan => plan.Effect == Effect.Renew).Max(plan => LastEnd(plan, hour)) ?? 0);

    public int NextDateAfter(int hour) =>
        jobs.SelectMany(job =>
                new[]
                {
                    Next(job.Plan.First, job.Plan.Every, hour),
                    Next(job.Plan.First + job.Plan.Duration, job.Plan.Every, hour),
                }
            )
            .Concat(
                Phases.SelectMany(phase =>
                    new[] { phase.From, phase.To }
                        .Select(first => phase.Every is { } every ? Next(first, every, hour) : first)
                        .Where(date => date > hour)
                )
            )
            .DefaultIfEmpty(int.MaxValue)
            .Min();

    private int PhasesAt(int hour) =>
        Phases
            .Select(
                (phase, index) =>
                    hour >= phase.From && (hour - phase.From) % (phase.Every ?? int.MaxValue) < phase.To - phase.From
                        ? 1 << (FirstPhaseBit + index)
                        : 0
            )
            .Sum();

    private static int Next(int first, int every, int hour) =>
        hour < first ? first : hour - (hour - first) % every + every;

    private static int? LastEnd(Maintenance plan, int hour)
    {
        var firstEnd = plan.First + plan.Duration;
        return hour < firstEnd ? null : hour - (hour - firstEnd) % plan.Every;
    }
}
