using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Scoring;

/// <summary>
/// Counts, over every choice of a whole ratio for each input, the pairs of bands whose ranges of risk overlap.
/// Risks are compared as logarithms, and as whole numbers wherever that is too close to call.
/// </summary>
internal sealed class OverlapAudit
{
    private const double TooClose = 1e-9;

    /// <summary>What it takes to compare two cases, in multiplications.</summary>
    private const double ComparisonCost = 20;

    private readonly int[] ratios;
    private readonly bool countsTies;
    private readonly int inputs;
    private readonly int bands;
    private readonly List<int[]> cases = [];

    /// <summary>For each band, the cases that can be its least, and then those that can be its greatest.</summary>
    private readonly Run[] runs;

    /// <param name="byBand">For each band, the positions of the levels of each of its cases.</param>
    public OverlapAudit(List<int[]>[] byBand, int inputs, int[] ratios, bool countsTies)
    {
        this.ratios = ratios;
        this.countsTies = countsTies;
        this.inputs = inputs;
        bands = byBand.Length;
        runs = new Run[2 * bands];
        for (int band = 0; band < bands; band++)
        {
            runs[LeastOf(band)] = AddExtremes(byBand[band], sign: -1);
            runs[GreatestOf(band)] = AddExtremes(byBand[band], sign: 1);
        }
    }

    /// <summary>Variants[distance][pairs].</summary>
    public long[][] Count()
    {
        var byFirstRatio = new long[ratios.Length][][];
        double[][] positions = [.. Enumerable.Range(0, inputs).Select(PositionsOf)];

        void CountPiece(int firstRatio) => byFirstRatio[firstRatio] = CountWith(firstRatio, positions);

        Cores.Each(ratios.Length, () => CountPiece);
        long[][] total = NoCounts();
        foreach (long[][] counts in byFirstRatio)
        {
            for (int distance = 0; distance < bands; distance++)
            {
                for (int pairs = 0; pairs < total[distance].Length; pairs++)
                    total[distance][pairs] += counts[distance][pairs];
            }
        }
        return total;
    }

    private static int LeastOf(int band) => 2 * band;

    private static int GreatestOf(int band) => 2 * band + 1;

    private double[] PositionsOf(int input) => [.. cases.Select(levels => (double)levels[input])];

    private long[][] NoCounts() => [.. Enumerable.Range(0, bands).Select(distance => new long[bands - distance + 1])];

    /// <summary>Adds the cases of a band that no other dominates, since only those can be its extreme.</summary>
    private Run AddExtremes(List<int[]> band, int sign)
    {
        int start = cases.Count;
        double workPerCase = Math.Pow(ratios.Length, inputs) + band.Count * ComparisonCost;
        foreach (int[] levels in band.OrderByDescending(levels => sign * levels.Sum()))
        {
            bool Dominates(int[] other) => other.Zip(levels).All(pair => sign * (pair.First - pair.Second) >= 0);

            if (cases.FindIndex(start, Dominates) < 0)
                cases.Add(levels);
            if (cases.Count * workPerCase > Limits.SolverWork)
                throw new RefusalException(RefusalKind.AuditTooLong);
        }
        return new Run(start, cases.Count, sign);
    }

    /// <summary>Goes through the choices for all inputs but the first, as an odometer does.</summary>
    private long[][] CountWith(int firstRatio, double[][] positions)
    {
        long[][] counts = NoCounts();
        double[] logRatios = Array.ConvertAll(ratios, ratio => Math.Log(ratio));
        var extremes = new double[runs.Length];
        // For each number of inputs, the logarithm of each case's risk over that many.
        double[][] logRisks = [.. Enumerable.Range(0, inputs + 1).Select(_ => new double[cases.Count])];
        var choices = new int[inputs];
        choices[0] = firstRatio;
        int changed = 0;
        while (true)
        {
            if (changed < inputs - 1)
                Work.Check();
            for (int input = changed; input < inputs; input++)
            {
                logRisks[input].CopyTo(logRisks[input + 1], 0);
                Precise.AddScaled(logRisks[input + 1], logRatios[choices[input]], positions[input]);
            }
            Judge(logRisks[inputs], choices, extremes, counts);

            changed = inputs - 1;
            while (changed > 0 && choices[changed] == ratios.Length - 1)
            {
                choices[changed] = 0;
                changed--;
            }
            if (changed == 0)
                return counts;
            choices[changed]++;
        }
    }

    private void Judge(double[] logRisks, int[] choices, double[] extremes, long[][] counts)
    {
        for (int run = 0; run < runs.Length; run++)
        {
            var (start, end, sign) = runs[run];
            double extreme = double.NegativeInfinity;
            for (int i = start; i < end; i++)
                extreme = double.MaxNative(extreme, sign * logRisks[i]);
            extremes[run] = sign * extreme;
        }
        for (int distance = 1; distance < bands; distance++)
        {
            int pairs = 0;
            for (int lower = 0; lower + distance < bands; lower++)
            {
                int top = GreatestOf(lower);
                int bottom = LeastOf(lower + distance);
                double excess = extremes[top] - extremes[bottom];
                int order =
                    Math.Abs(excess) > TooClose
                        ? Math.Sign(excess)
                        : CompareExactly(top, bottom, logRisks, choices, extremes);
                if (order > 0 || (order == 0 && countsTies))
                    pairs++;
            }
            counts[distance][pairs]++;
        }
    }

    private int CompareExactly(int top, int bottom, double[] logRisks, int[] choices, double[] extremes)
    {
        var topRisk = ExactExtreme(runs[top], logRisks, extremes[top], choices);
        var bottomRisk = ExactExtreme(runs[bottom], logRisks, extremes[bottom], choices);
        return topRisk.CompareTo(bottomRisk);
    }

    private BigInteger ExactExtreme(Run run, double[] logRisks, double extreme, int[] choices)
    {
        BigInteger? best = null;
        for (int i = run.Start; i < run.End; i++)
        {
            if (Math.Abs(logRisks[i] - extreme) > TooClose)
                continue;
            var risk = BigInteger.One;
            for (int input = 0; input < inputs; input++)
                risk *= BigInteger.Pow(ratios[choices[input]], cases[i][input]);
            if (best is null || run.Sign * risk.CompareTo(best.Value) > 0)
                best = risk;
        }
        return best!.Value;
    }

    /// <summary>A range of <see cref="cases"/>.</summary>
    /// <param name="Sign">1 if their greatest risk is sought, and −1 if their least.</param>
    private readonly record struct Run(int Start, int End, double Sign);
}
