namespace ReliaLang.Engines.Numerics;

/// <summary>
/// Finds the least value of a function with teeth, steps or many dips. After a fine scan it splits, round after round,
/// every gap between two samples that could hide a lower value. This is the branch and bound of Piyavskii and Shubert
/// (1972), with the depth that a gap could hide taken from how much the samples round it differ.
/// </summary>
internal sealed class ToothSearch
{
    /// <summary>The search stops splitting after this many evaluations.</summary>
    public const int Budget = 10_000;

    private const int ScanSteps = 768;

    /// <summary>How many gaps on each side show how rough the function is.</summary>
    private const int Neighbours = 6;

    /// <summary>So many large differences among the neighbours are lone jumps. More are unresolved teeth.</summary>
    private const int LoneJumps = 2;

    /// <summary>A gap may hide a dip that is this many times as deep as its neighbours differ.</summary>
    private const double Safety = 3;

    /// <summary>How many steps of the scan on each side show how high a jump can be.</summary>
    private const int JumpNeighbours = 48;

    /// <summary>The narrowest gap that is split, as a share of the range. It ends the search beside 0.</summary>
    private const double NarrowestShare = 1e-15;

    private readonly Func<double, double> function;
    private readonly double from;
    private readonly double to;
    private List<Sample> samples = [];

    private ToothSearch(Func<double, double> function, double from, double to)
    {
        this.function = function;
        this.from = from;
        this.to = to;
    }

    /// <param name="first">What a coarser search found. It stands unless a lower value lies elsewhere.</param>
    public static Minimum Improve(Func<double, double> function, double from, double to, Minimum first)
    {
        var search = new ToothSearch(function, from, to);
        search.Scan();
        bool isCertain = search.SplitOpenGaps(first.Value);
        var (at, value) = search.RefineLowest();
        bool isElsewhere = Minimizer.IsWide(
            Math.Min(at, first.At),
            Math.Max(at, first.At),
            2 * Minimizer.PlaceTolerance
        );
        return isElsewhere && Minimizer.IsLower(value, first.Value)
            ? new Minimum(at, value, isCertain)
            : first with
            {
                IsCertain = isCertain,
            };
    }

    /// <summary>A share from 0 to 1 that follows no period, so that no pitch of teeth can alias the samples.</summary>
    private static double Jitter(int index) => (double)index * index * Minimizer.Golden % 1;

    private static ReadOnlySpan<double> Around(double[] items, int index, int reach) =>
        items.AsSpan(Math.Max(0, index - reach)..Math.Min(items.Length, index + reach + 1));

    private void Scan()
    {
        for (int step = 0; step <= ScanSteps; step++)
        {
            double shift = step is 0 or ScanSteps ? 0 : (Jitter(step) - 0.5) / 2;
            double at = Minimizer.PointAt(from, to, step + shift, ScanSteps);
            samples.Add(new Sample(at, function(at), HighestJump: 0));
        }
        double[] differences = Differences();
        for (int gap = 0; gap < differences.Length; gap++)
            samples[gap] = samples[gap] with { HighestJump = Around(differences, gap, JumpNeighbours).ToArray().Max() };
    }

    /// <summary>Returns whether every gap was closed within the budget.</summary>
    private bool SplitOpenGaps(double known)
    {
        while (true)
        {
            Work.Check();
            double least = Math.Min(known, samples.Min(sample => sample.Value));
            double[] differences = Differences();
            var open = Enumerable
                .Range(0, differences.Length)
                .Where(gap => CanSplit(gap) && Minimizer.IsLower(LowerBound(gap, differences), least))
                .OrderBy(LowerEnd)
                .ToList();
            if (open.Count == 0)
                return true;
            if (samples.Count >= Budget)
                return false;
            Split([.. open.Take(Budget - samples.Count)]);
        }
    }

    private double[] Differences() =>
        [.. samples.Zip(samples.Skip(1), (a, b) => a.Value == b.Value ? 0 : Math.Abs(a.Value - b.Value))];

    private double LowerEnd(int gap) => Math.Min(samples[gap].Value, samples[gap + 1].Value);

    private bool CanSplit(int gap)
    {
        double low = samples[gap].At;
        double high = samples[gap + 1].At;
        bool isTinyBesideZero = from <= 0 && high - low <= NarrowestShare * (to - from);
        return !isTinyBesideZero && Minimizer.IsWide(low, high, Minimizer.PlaceTolerance);
    }

    /// <summary>An estimate of the least value in a gap, which errs on the low side.</summary>
    private double LowerBound(int gap, double[] differences)
    {
        var near = Around(differences, gap, Neighbours);
        Span<double> sorted = stackalloc double[near.Length];
        near.CopyTo(sorted);
        sorted.Sort();
        double depth = Safety * sorted[^(LoneJumps + 1)];
        // What looks like one jump may be a fall and a rise, with a narrow low step between them.
        if (differences[gap] > depth)
            depth = Math.Max(differences[gap], samples[gap].HighestJump);
        return LowerEnd(gap) - depth;
    }

    private void Split(HashSet<int> gaps)
    {
        var finer = new List<Sample>(samples.Count + gaps.Count);
        for (int gap = 0; gap < samples.Count; gap++)
        {
            var left = samples[gap];
            finer.Add(left);
            if (!gaps.Contains(gap))
                continue;
            double share = (2 + Jitter(finer.Count)) / 5;
            double at = left.At + share * (samples[gap + 1].At - left.At);
            finer.Add(new Sample(at, function(at), left.HighestJump));
        }
        samples = finer;
    }

    private (double At, double Value) RefineLowest()
    {
        var (index, lowest) = samples.Index().MinBy(each => each.Item.Value);
        double low = samples[Math.Max(index - 1, 0)].At;
        double high = samples[Math.Min(index + 1, samples.Count - 1)].At;
        var refined = Minimizer.Refine(function, low, high, Minimizer.PlaceTolerance);
        return refined.Value < lowest.Value ? refined : (lowest.At, lowest.Value);
    }

    /// <param name="HighestJump">The greatest difference between neighbours that the scan saw near it.</param>
    private readonly record struct Sample(double At, double Value, double HighestJump);
}
