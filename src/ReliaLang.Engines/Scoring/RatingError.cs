using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Scoring;

/// <summary>An input that is drawn log-uniformly, and what its levels stand for.</summary>
internal sealed record RatedInput(double From, double To, BandScale Levels, double[] Values, double[] Points);

/// <summary>Works out a score's value for the first rows of some columns.</summary>
internal delegate ReadOnlySpan<double> Scorer(double[][] columns, int rows);

/// <summary>How far the band of rated inputs lies from the band of the exact ones.</summary>
internal static class RatingError
{
    /// <summary>How many samples missed by 0, 1, 2, … bands. Each block has its own stream, so the cores do not matter.</summary>
    public static double[] Histogram(
        RatedInput[] inputs,
        Func<Scorer> newScorer,
        bool mayUseAllCores,
        BandScale bands,
        Sampling sampling
    ) =>
        sampling
            .Blocks.Run(
                0,
                sampling.Samples!.Value,
                ColumnProgram.Block,
                () =>
                {
                    var (score, exactBands) = (newScorer(), new int[ColumnProgram.Block]);
                    double[][] exact =
                    [
                        .. Enumerable.Range(0, 2 * inputs.Length).Select(_ => new double[ColumnProgram.Block]),
                    ];
                    double[][] rated =
                    [
                        .. exact.Select((column, index) => index % 2 == 1 ? column : new double[ColumnProgram.Block]),
                    ];
                    return (first, samples) =>
                    {
                        var counts = new double[bands.Bands.Length];
                        for (long start = first; start < first + samples; start += ColumnProgram.Block)
                        {
                            Work.Check();
                            int rows = (int)Math.Min(ColumnProgram.Block, first + samples - start);
                            Draw(
                                inputs,
                                new RandomStream(sampling.Seed, start / ColumnProgram.Block),
                                rows,
                                exact,
                                rated
                            );
                            var values = score(exact, rows);
                            for (int row = 0; row < rows; row++)
                                exactBands[row] = Band(bands, values[row]);
                            values = score(rated, rows);
                            for (int row = 0; row < rows; row++)
                                counts[Math.Abs(Band(bands, values[row]) - exactBands[row])]++;
                        }
                        return counts;
                    };
                },
                mayUseAllCores
            )
            .Aggregate(new double[bands.Bands.Length], (total, counts) => [.. total.Zip(counts, (a, b) => a + b)]);

    private static int Band(BandScale bands, double value) =>
        bands.Find(value) is >= 0 and var band ? band : throw new RefusalException(RefusalKind.SampleInNoBand, value);

    private static void Draw(RatedInput[] inputs, RandomStream random, int rows, double[][] exact, double[][] rated)
    {
        for (int index = 0; index < inputs.Length; index++)
        {
            var input = inputs[index];
            double span = Math.Log(input.To / input.From);
            for (int row = 0; row < rows; row++)
            {
                double value = exact[2 * index][row] = input.From * Math.Exp(span * random.Next());
                int level = input.Levels.Find(value);
                if (level < 0)
                    throw new RefusalException(RefusalKind.SampleInGap, value, index + 1);
                (rated[2 * index][row], rated[2 * index + 1][row]) = (input.Values[level], input.Points[level]);
            }
        }
    }
}
