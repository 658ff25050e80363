namespace ReliaLang.Tests.Oracle;

/// <summary>What maintenance does to the items of one scope, and when. Each answer holds just after its hour.</summary>
internal sealed class Schedule(Layout layout, Node scope)
{
    private readonly List<(Maintenance Plan, int Items)> jobs =
    [
        .. layout
            .Plant.Maintenance.Select(plan => (plan, Items: layout.ItemsOf(plan.Of) & scope.Items))
            .Where(job => job.Items != 0),
    ];

    public bool IsEmpty => jobs.Count == 0;

    /// <summary>From this hour on, the schedule repeats every <see cref="Period"/>.</summary>
    public int Settled => jobs.Max(job => job.Plan.First + job.Plan.Duration);

    public int Period => Enumerable.Range(1, int.MaxValue).First(hours => jobs.All(job => hours % job.Plan.Every == 0));

    public IEnumerable<Maintenance> PlansFor(int item) =>
        jobs.Where(job => (job.Items >> item & 1) != 0).Select(job => job.Plan);

    public int OutAt(int hour) =>
        jobs.Where(job => hour >= job.Plan.First && (hour - job.Plan.First) % job.Plan.Every < job.Plan.Duration)
            .Aggregate(0, (items, job) => items | job.Items);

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
            .DefaultIfEmpty(int.MaxValue)
            .Min();

    private static int Next(int first, int every, int hour) =>
        hour < first ? first : hour - (hour - first) % every + every;

    private static int? LastEnd(Maintenance plan, int hour)
    {
        var firstEnd = plan.First + plan.Duration;
        return hour < firstEnd ? null : hour - (hour - firstEnd) % plan.Every;
    }
}
