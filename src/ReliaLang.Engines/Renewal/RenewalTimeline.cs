using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Renewal;

/// <summary>A plan as a lone item sees it.</summary>
/// <param name="Coverage">The share of hidden failures whose repair it starts.</param>
/// <param name="Resets">Whether it makes the item new instead.</param>
internal readonly record struct ItemPlan(Timing Timing, double Coverage, bool Resets);

/// <summary>
/// A lone item with any repair time, from date to date. The equations are linear, so it is a sum of responses: one from
/// when it was last new, and one from each test that began the repair of a hidden failure.
/// </summary>
internal sealed class RenewalTimeline : Timeline
{
    private const int MostStarts = 100;

    /// <summary>
    /// Where hidden failures leave less of the chance to be up, the equations do not keep its digits.
    /// </summary>
    private const double LeastUp = 1e-6;

    private readonly RenewalItem item;
    private readonly ItemPlan[] plans;
    private readonly Schedule schedule;
    private readonly List<Stretch> stretches = [];

    /// <summary>The coverages that tell kinds of hidden failure apart, from 0 to 1.</summary>
    private readonly double[] coverages;

    public RenewalTimeline(RenewalItem item, ItemPlan[] plans)
    {
        this.item = item;
        this.plans = plans;
        schedule = new Schedule(Array.ConvertAll(plans, plan => plan.Timing));
        coverages = [.. plans.Select(plan => plan.Coverage).Append(0).Append(1).Distinct().Order()];
        BeginNew(0);
    }

    private Course Latest => (Course)stretches[^1].Trajectory;

    public override Stretch At(double time)
    {
        if (ObstacleBefore(time) is { } obstacle)
            throw new RefusalException(obstacle);
        return Find(stretches, time);
    }

    public override Refusal? ObstacleBefore(double time)
    {
        while (true)
        {
            var latest = stretches[^1];
            bool hasEnded = latest.HasEndedBy(time);
            if (Latest.ObstacleBefore((hasEnded ? latest.End : time) - latest.Start) is { } obstacle)
                return time < latest.Start ? null : obstacle;
            if (!hasEnded)
                return null;
            CrossDate();
        }
    }

    private void BeginNew(double time) => Begin(time, [new Start(Origin.New, 0, 1)], new double[coverages.Length]);

    private void Begin(double time, List<Start> starts, double[] hidden) =>
        stretches.Add(new Stretch(time, schedule[stretches.Count].Time, new Course(item, starts, hidden)));

    private void CrossDate()
    {
        Work.Check();
        var (time, date) = schedule[stretches.Count - 1];
        var due = plans.Where((_, plan) => !(date.Ending >> plan).IsEven).ToList();
        if (due.Exists(plan => plan.Resets))
        {
            BeginNew(time);
            return;
        }

        double length = time - stretches[^1].Start;
        double gained = Latest.HiddenSince(length);
        double coverage = due.Max(plan => plan.Coverage);
        double[] hidden = [.. Latest.Hidden];
        double found = 0;
        for (int kind = 1; kind < coverages.Length; kind++)
        {
            hidden[kind] += gained * (coverages[kind] - coverages[kind - 1]);
            if (coverages[kind] > coverage)
                continue;
            found += hidden[kind];
            hidden[kind] = 0;
        }

        var starts = Folded(Latest.Starts.ConvertAll(start => start with { Age = start.Age + length }));
        if (found > 0)
            starts.Add(new Start(Origin.RepairBegins, 0, found));
        Begin(time, starts, hidden);
    }

    /// <summary>
    /// With a constant failure rate, two starts that are long past differ only by a factor, so the older can join the
    /// younger. They are taken to be so once they are in repair for the same share of the time.
    /// </summary>
    private List<Start> Folded(List<Start> starts)
    {
        while (item.HasConstantRate && starts is [var older, var younger, ..] && younger.Age > item.LongestRepair)
        {
            var first = item.Equations.At(older.Origin, older.Age);
            var second = item.Equations.At(younger.Origin, younger.Age);
            double factor = first.Up / second.Up;
            double difference = Math.Abs(first.InRepair - factor * second.InRepair);
            if (!double.IsFinite(factor) || difference > 1e-9 * first.InRepair + 1e-18 * first.Up)
                break;
            starts[1] = younger with { Probability = younger.Probability + factor * older.Probability };
            starts.RemoveAt(0);
        }
        return starts;
    }

    /// <param name="Age">How long ago it was when the stretch began.</param>
    private readonly record struct Start(Origin Origin, double Age, double Probability);

    /// <summary>Its readings are up, down, and the flow from up to down. The flow back is not worked out.</summary>
    /// <param name="hidden">For each kind, the chance of such a failure when the stretch began.</param>
    private sealed class Course(RenewalItem item, List<Start> starts, double[] hidden) : Trajectory
    {
        private double? failuresBefore;

        public List<Start> Starts => starts;

        public double[] Hidden => hidden;

        public override Methods Method => Methods.Renewal;

        public override double Pace => item.Pace;

        public override IEnumerable<Landmark> Landmarks =>
            starts
                .SelectMany(start => item.Landmarks.Select(landmark => landmark.Earlier(start.Age)))
                .Where(landmark => landmark.Time > 0);

        public override Refusal? ObstacleBefore(double time) =>
            Reaches(time) && (item.Detected == 1 || Sum(Math.Max(0, time)).Up >= LeastUp) ? null : item.Obstacle;

        public override bool HasSettledBy(double time) => time >= item.Equations.SettledFrom;

        /// <summary>The chance of a hidden failure since the stretch began.</summary>
        public double HiddenSince(double elapsed) => HiddenIn(Sum(elapsed));

        public override void Sample(double time, double horizon, Span<double> readings)
        {
            if (!Reaches(time))
                throw new RefusalException(item.Obstacle);
            var now = Sum(time);
            double sound = 1 - item.FailedAtStart;
            readings.Clear();
            readings[0] = sound * now.Up;
            readings[1] = item.FailedAtStart + sound * (now.InRepair + Precise.Sum(hidden) + HiddenIn(now));
            if (readings.Length > 2)
                readings[2] = sound * now.Frequency;
        }

        private bool Reaches(double time) => starts.Count <= MostStarts && item.Equations.Reach(starts[0].Age + time);

        private double HiddenIn(Response now) =>
            item.Detected == 1
                ? 0
                : (1 - item.Detected) * Math.Max(0, now.Failures - (failuresBefore ??= Sum(0).Failures));

        private Response Sum(double elapsed)
        {
            var sum = default(Response);
            foreach (var (origin, age, probability) in starts)
                sum += probability * item.Equations.At(origin, age + elapsed);
            return sum;
        }
    }
}
