using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Measures;

namespace ReliaLang.Engines.Bounding;

internal enum Side
{
    Least,
    Most,
}

/// <summary>
/// One side of the bounds on each reading of a module, from a truncated chain. A class is the set of outputs that are
/// down, as bits; all are listed, since one that was never seen may lie beyond the chain.
/// </summary>
internal sealed class BoundedModule : ModuleSolver
{
    /// <summary>With more, there would be too many classes.</summary>
    public const int MostOutputs = 3;

    private readonly TruncatedChain chain;
    private readonly Side side;
    private readonly FlowLimits? flowLimits;
    private readonly SteadyBounds? steady;

    /// <summary>For each of the chain's classes but the escape, the class here.</summary>
    private readonly int[] classOf;

    /// <summary>
    /// What no reading exceeds at any time, and likewise the chance of not being back from an escape.
    /// </summary>
    private readonly (double[] Readings, double Away)? ceiling;

    /// <param name="flowLimits">Null if flows are not read.</param>
    /// <param name="steady">Null if the module has no cycles.</param>
    public BoundedModule(TruncatedChain chain, int outputs, Side side, FlowLimits? flowLimits, SteadyBounds? steady)
    {
        this.chain = chain;
        this.side = side;
        this.flowLimits = flowLimits;
        this.steady = steady;
        var classes = Enumerable.Range(0, 1 << outputs);
        Classes =
        [
            .. classes.Select(bits => Enumerable.Range(0, outputs).Select(bit => (bits >> bit & 1) != 0).ToArray()),
        ];
        Flows = flowLimits is null
            ? []
            : [.. classes.SelectMany(from => classes.Except([from]).Select(to => (from, to)))];
        classOf =
        [
            .. chain.Model.Classes[..^1].Select(down => down.Select((isDown, bit) => isDown ? 1 << bit : 0).Sum()),
        ];
        Timeline = new SideTimeline(this);

        if (side == Side.Most && steady?.CyclesPerStay is { } factor)
        {
            var most = new double[ReadingCount];
            Translate(steady.Most, most);
            ceiling = (Array.ConvertAll(most, reading => factor * reading), factor * steady.Most[chain.EscapedReading]);
        }
    }

    public override bool[][] Classes { get; }

    public override (int From, int To)[] Flows { get; }

    public override Timeline Timeline { get; }

    public override (int States, long Transitions) Size => (chain.States, chain.Model.Usual.Constant.Count);

    public override Timing[] Plans => chain.Model.Schedule.Plans;

    public override bool IsBound => true;

    public override Methods ReadSteadyState(Span<double> readings)
    {
        Translate(side == Side.Least ? steady!.Least : steady!.Most, readings, mayUseCeiling: false);
        return Methods.None;
    }

    public override void ReadFate(Span<double> readings) =>
        throw new NotSupportedException("A mean life is bounded from the chain itself.");

    private void Translate(double[] found, Span<double> readings, bool mayUseCeiling = true)
    {
        readings.Clear();
        for (int index = 0; index < classOf.Length; index++)
            readings[classOf[index]] += found[index];
        foreach (var (index, (from, to)) in chain.Model.Flows.Index())
            AddFlow(classOf[from], to, found[chain.Model.Classes.Length + index], readings);
        if (side == Side.Least)
            return;

        double escaped = found[chain.EscapedReading];
        for (int reading = 0; reading < readings.Length; reading++)
        {
            double most = GreatestOf(reading);
            double added = escaped * most;

            // What has come back from an escape is in no worse a way than what started from home.
            if (mayUseCeiling && ceiling is var (highest, away))
                added = Math.Min(added, away * most + escaped * highest[reading]);
            readings[reading] += added;
        }
    }

    /// <param name="to">One of the chain's classes. An escape may lead to any other.</param>
    private void AddFlow(int from, int to, double rate, Span<double> readings)
    {
        bool isEscape = to == chain.EscapedReading;
        for (int flow = 0; flow < Flows.Length; flow++)
        {
            bool counts = isEscape ? side == Side.Most : Flows[flow].To == classOf[to];
            if (counts && Flows[flow].From == from)
                readings[Classes.Length + flow] += rate;
        }
    }

    /// <summary>The most that a reading can be in any one state.</summary>
    private double GreatestOf(int reading)
    {
        if (reading < Classes.Length)
            return 1;
        var (from, to) = Flows[reading - Classes.Length];
        return (to & ~from) != 0 ? flowLimits!.Worsening : flowLimits!.Any;
    }

    private sealed class SideTimeline(BoundedModule module) : Timeline
    {
        private readonly Dictionary<Stretch, Stretch> known = new(ReferenceEqualityComparer.Instance);

        public override Stretch At(double time)
        {
            var inner = module.chain.Timeline.At(time);
            if (known.TryGetValue(inner, out var stretch))
                return stretch;

            // All that has escaped may fail at each date.
            double unseen = module.side == Side.Most ? inner.Sunk[^1] : 0;
            return known[inner] = new Stretch(inner.Start, inner.End, new SideTrajectory(module, inner))
            {
                FailuresAtStart = inner.FailuresAtStart + unseen,
            };
        }

        public override Refusal? ObstacleBefore(double time) => module.chain.Timeline.ObstacleBefore(time);
    }

    private sealed class SideTrajectory(BoundedModule module, Stretch inner) : Trajectory
    {
        private readonly double[] found = new double[module.chain.Model.Usual.Probe.Readings];

        public override Methods Method => inner.Trajectory.Method;

        public override double Pace => inner.Trajectory.Pace;

        public override IEnumerable<Landmark> Landmarks => inner.Trajectory.Landmarks;

        public override void Sample(double time, double horizon, Span<double> readings)
        {
            inner.Sample(time, horizon, found);
            module.Translate(found, readings);
        }
    }
}
