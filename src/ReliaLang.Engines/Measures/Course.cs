using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

internal enum Metric
{
    Down,
    Up,
    Frequency,
}

/// <summary>A time in which no module has a maintenance date.</summary>
internal sealed record Interval(double Start, double End, Stretch[] Stretches)
{
    public double Length => End - Start;

    /// <summary>How far into a module's stretch the interval starts.</summary>
    public double Offset(int part) =>
        Precise.Coincide(Start, Stretches[part].Start) ? 0 : Start - Stretches[part].Start;
}

/// <summary>A whole plant through time. Modules are combined at each instant first, and integrated after.</summary>
internal sealed class Course
{
    private readonly double[] readings;
    private readonly Dictionary<Trajectory, int> trajectoryIds = [];
    private readonly Dictionary<SequenceKey, double> integrals = [];

    public Course(Decomposition whole, IReadOnlyList<Part> parts, bool degraded = false, DiagramCache? diagrams = null)
    {
        (Whole, Parts, Structure) = (whole, parts, new Structure(whole, parts, degraded, diagrams));
        readings = new double[Structure.Offsets[^1]];
        Methods = parts.Count == 1 ? Methods.None : Methods.DecisionDiagram;
    }

    public Decomposition Whole { get; }

    public IReadOnlyList<Part> Parts { get; }

    public Structure Structure { get; }

    /// <summary>The methods used so far.</summary>
    public Methods Methods { get; set; }

    public double Steady(Metric aspect)
    {
        for (int part = 0; part < Parts.Count; part++)
            Methods |= Parts[part].SteadyState(ReadingsOf(part));
        return Combine(aspect);
    }

    public bool MayStayUpForEver()
    {
        for (int part = 0; part < Parts.Count; part++)
            Parts[part].Fate(ReadingsOf(part));
        Structure.Update(readings);
        // Read off the diagram's paths, because a product of many halves would underflow.
        var (diagram, odds) = (Structure.Diagram, Structure.Odds);
        var possible = new bool[2 * diagram.Nodes.Length];
        possible[1] = true;
        for (int edge = 2; edge < possible.Length; edge++)
        {
            var (variable, low, high) = diagram.Nodes[edge >> 1];
            possible[edge] =
                (odds.IfFalse[variable] > 0 && possible[low ^ (edge & 1)])
                || (odds.IfTrue[variable] > 0 && possible[high ^ (edge & 1)]);
        }
        return possible[diagram.Root ^ 1];
    }

    public double At(Metric aspect, double time) => Within(IntervalFrom(time, time), aspect, 0);

    /// <summary>The value some time into an interval. At its end, that is the value just before the date.</summary>
    public double Within(Interval interval, Metric aspect, double elapsed)
    {
        for (int part = 0; part < Parts.Count; part++)
        {
            double offset = interval.Offset(part);
            interval.Stretches[part].Sample(offset + elapsed, offset + interval.Length, ReadingsOf(part));
        }
        return Combine(aspect);
    }

    public IEnumerable<Interval> Intervals(double from, double to)
    {
        if (Parts.Any(part => part.Plans.Any(plan => (to - plan.First) / plan.Every > Limits.MaintenanceDates)))
            throw Schedule.TooManyDates();
        for (int count = 0; from < to; count++)
        {
            Work.Check();
            if (count > Limits.MaintenanceDates)
                throw Schedule.TooManyDates();
            var interval = IntervalFrom(from, to);
            yield return interval;
            from = interval.End;
        }
    }

    public double Integral(Metric aspect, double from, double to, double alongside = 0)
    {
        Methods |= Methods.Quadrature;
        double sum = 0;
        foreach (var interval in Intervals(from, to))
        {
            var key = Key(interval, aspect);
            if (key is null || !integrals.TryGetValue(key.Value, out double integral))
            {
                integral = Quadrature.Integrate(
                    elapsed => Within(interval, aspect, elapsed),
                    Edges(interval),
                    alongside
                );
                if (key is not null)
                    integrals[key.Value] = integral;
            }
            sum += integral;
        }
        return sum;
    }

    /// <summary>Times into an interval that separate its fast beginning, its slow remainder and any steep law.</summary>
    public List<double> Edges(Interval interval)
    {
        var (pace, youngest) = (0.0, double.PositiveInfinity);
        List<double> edges = [0, interval.Length];
        for (int part = 0; part < Parts.Count; part++)
        {
            var (trajectory, offset) = (interval.Stretches[part].Trajectory, interval.Offset(part));
            if (trajectory.HasSettledBy(offset))
                continue;
            (pace, youngest) = (pace + trajectory.Pace, Math.Min(youngest, offset));
            if (edges.Count < 2000)
                edges.AddRange(trajectory.Landmarks.Select(landmark => landmark.Time - offset));
        }
        if (pace > 0)
            edges.AddRange(Quadrature.Graded(Math.Max(2 / pace, youngest), interval.Length));
        edges.RemoveAll(edge => edge < 0 || edge > interval.Length);
        return [.. edges.Distinct().Order()];
    }

    private Interval IntervalFrom(double start, double latest)
    {
        var stretches = new Stretch[Parts.Count];
        double end = latest;
        for (int part = 0; part < stretches.Length; part++)
        {
            stretches[part] = Parts[part].Timeline.At(start);
            Methods |= stretches[part].Trajectory.Method;
            end = Math.Min(end, stretches[part].End);
        }
        return new Interval(start, Precise.Coincide(end, latest) ? latest : end, stretches);
    }

    /// <summary>Equal for intervals in which every module does the same, as they do once a periodic plan repeats.</summary>
    private SequenceKey? Key(Interval interval, Metric aspect)
    {
        if (
            Parts.Count * (double)integrals.Count > 1e6
            || Array.Exists(interval.Stretches, stretch => stretch.Lost > 0)
        )
            return null;
        List<long> key = [(long)aspect, (long?)Structure.Side ?? -1, Precise.Rounded(interval.Length, 34)];
        for (int part = 0; part < Parts.Count; part++)
        {
            var (trajectory, offset) = (interval.Stretches[part].Trajectory, interval.Offset(part));
            trajectoryIds.TryAdd(trajectory, trajectoryIds.Count);
            key.AddRange([
                trajectoryIds[trajectory],
                trajectory.HasSettledBy(offset) ? -1 : Precise.Rounded(offset, 34),
            ]);
        }
        return new SequenceKey([.. key]);
    }

    private Span<double> ReadingsOf(int part) =>
        readings.AsSpan(Structure.Offsets[part], Structure.Offsets[part + 1] - Structure.Offsets[part]);

    private double Combine(Metric aspect)
    {
        Structure.Update(readings);
        double value = aspect switch
        {
            Metric.Down => Structure.Down,
            Metric.Up => Structure.Up,
            _ => Structure.Frequency(readings),
        };
        return double.IsNaN(value) || Array.Exists(readings, double.IsNaN)
            ? throw new RefusalException(RefusalKind.RatesTooFarApart)
            : value;
    }
}
