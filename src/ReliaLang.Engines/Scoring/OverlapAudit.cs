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

    private readonly int[] ratios;
    private readonly bool countsTies;
    private readonly int inputs,
        bands;
    private readonly List<int[]> cases = [];

    /// <summary>For each band, the cases that can be its least, and then those that can be its greatest, as runs of <see cref="cases"/>.</summary>
    private readonly (int Start, int End)[] runs;

    /// <param name="byBand">For each band, the positions of the levels of each of its cases.</param>
    public OverlapAudit(List<int[]>[] byBand, int inputs, int[] ratios, bool countsTies)
    {
        (this.ratios, this.countsTies, this.inputs, bands, runs) = (
            ratios,
            countsTies,
            inputs,
            byBand.Length,
            new (int, int)[2 * byBand.Length]
        );
        for (int run = 0; run < runs.Length; run++)
        {
            int start = cases.Count,
                sign = run % 2 == 0 ? 1 : -1;
            foreach (int[] each in byBand[run / 2].OrderBy(levels => sign * levels.Sum()))
            {
                bool IsBeatenBy(int[] other) => other.Zip(each).All(pair => sign * (pair.Second - pair.First) >= 0);
                if (cases.FindIndex(start, IsBeatenBy) < 0)
                    cases.Add(each);
                if (cases.Count * (Math.Pow(ratios.Length, inputs) + byBand[run / 2].Count * 20.0) > Limits.SolverWork)
                    throw new RefusalException(RefusalKind.AuditTooLong);
            }
            runs[run] = (start, cases.Count);
        }
    }

    /// <summary>Variants[distance][pairs].</summary>
    public long[][] Count()
    {
        long[][] Empty() => [.. Enumerable.Range(0, bands).Select(distance => new long[bands - distance + 1])];
        var (total, gate, logs) = (Empty(), new Lock(), Array.ConvertAll(ratios, ratio => Math.Log(ratio)));
        double[][] positions =
        [
            .. Enumerable.Range(0, inputs).Select(input => cases.Select(levels => (double)levels[input]).ToArray()),
        ];
        Cores.Each(ratios.Length, () => first =>
            {
                var (counts, chosen, extremes) = (Empty(), new int[inputs], new double[runs.Length]);
                double[][] sums = [.. Enumerable.Range(0, inputs + 1).Select(_ => new double[cases.Count])];
                void Choose(int input, int choice)
                {
                    chosen[input] = ratios[choice];
                    sums[input].CopyTo(sums[input + 1], 0);
                    Precise.AddScaled(sums[input + 1], logs[choice], positions[input]);
                    if (input + 1 == inputs)
                    {
                        Judge(sums[^1], chosen, extremes, counts);
                        return;
                    }
                    Work.Check();
                    for (int next = 0; next < ratios.Length; next++)
                        Choose(input + 1, next);
                }

                Choose(0, first);
                lock (gate)
                    total = [.. total.Zip(counts, (sum, more) => sum.Zip(more, (a, b) => a + b).ToArray())];
            });
        return total;
    }

    private void Judge(double[] risks, int[] chosen, double[] extremes, long[][] counts)
    {
        for (int run = 0; run < runs.Length; run++)
        {
            double sign = run % 2 == 0 ? -1 : 1,
                extreme = double.NegativeInfinity;
            for (int i = runs[run].Start; i < runs[run].End; i++)
                extreme = double.MaxNative(extreme, sign * risks[i]);
            extremes[run] = sign * extreme;
        }
        for (int distance = 1; distance < bands; distance++)
        {
            int pairs = 0;
            for (int lower = 0; lower + distance < bands; lower++)
            {
                int top = 2 * lower + 1,
                    bottom = 2 * (lower + distance);
                double excess = extremes[top] - extremes[bottom];
                int order =
                    Math.Abs(excess) > TooClose
                        ? Math.Sign(excess)
                        : Exact(top, risks, extremes[top], chosen)
                            .CompareTo(Exact(bottom, risks, extremes[bottom], chosen));
                if (order > 0 || (order == 0 && countsTies))
                    pairs++;
            }
            counts[distance][pairs]++;
        }
    }

    private BigInteger Exact(int run, double[] risks, double extreme, int[] chosen)
    {
        BigInteger? best = null;
        for (int i = runs[run].Start; i < runs[run].End; i++)
        {
            if (Math.Abs(risks[i] - extreme) > TooClose)
                continue;
            var risk = BigInteger.One;
            for (int input = 0; input < inputs; input++)
                risk *= BigInteger.Pow(chosen[input], cases[i][input]);
            best =
                best is null ? risk
                : run % 2 == 0 ? BigInteger.Min(best.Value, risk)
                : BigInteger.Max(best.Value, risk);
        }
        return best!.Value;
    }
}
