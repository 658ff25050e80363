using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Scoring;

/// <summary>An input that is drawn log-uniformly, and what its levels stand for.</summary>
internal sealed record RatedInput(double From, double To, BandScale Levels, double[] Values, double[] Points);

/// <summary>Works out a score's value for the first rows of some columns.</summary>
internal delegate ReadOnlySpan<double> Scorer(double[][] columns, int rows);

/// <summary>How far the band of rated inputs lies from the band of the exact ones.</summary>
internal static class RatingError
{
    /// <summary>
    /// How many samples missed by 0, 1, 2, … bands. Each block has its own stream, so the cores do not matter.
    /// </summary>
    public static double[] Histogram(
        RatedInput[] inputs,
        Func<Scorer> newScorer,
        bool mayUseAllCores,
        BandScale bands,
        Sampling sampling
    )
    {
        BlockWorker NewWorker() => new Worker(inputs, newScorer(), bands, sampling.Seed).CountMisses;

        var blocks = sampling.Blocks.Run(0, sampling.Samples!.Value, ColumnProgram.Block, NewWorker, mayUseAllCores);
        var total = new double[bands.Bands.Length];
        foreach (double[] counts in blocks)
            total = [.. total.Zip(counts, (sum, count) => sum + count)];
        return total;
    }

    /// <summary>One core's columns. Each input has two: its value, and then the points of its level.</summary>
    private sealed class Worker
    {
        private readonly RatedInput[] inputs;
        private readonly Scorer score;
        private readonly BandScale bands;
        private readonly long seed;
        private readonly double[][] exact;
        private readonly double[][] rated;
        private readonly int[] exactBands = new int[ColumnProgram.Block];

        public Worker(RatedInput[] inputs, Scorer score, BandScale bands, long seed)
        {
            this.inputs = inputs;
            this.score = score;
            this.bands = bands;
            this.seed = seed;
            exact = new double[2 * inputs.Length][];
            rated = new double[2 * inputs.Length][];
            for (int input = 0; input < inputs.Length; input++)
            {
                exact[2 * input] = new double[ColumnProgram.Block];
                rated[2 * input] = new double[ColumnProgram.Block];
                // Points belong to a level, so both scores read the same ones.
                var points = new double[ColumnProgram.Block];
                exact[2 * input + 1] = points;
                rated[2 * input + 1] = points;
            }
        }

        public double[] CountMisses(long firstSample, long samples)
        {
            var counts = new double[bands.Bands.Length];
            long end = firstSample + samples;
            for (long start = firstSample; start < end; start += ColumnProgram.Block)
            {
                Work.Check();
                int rows = (int)Math.Min(ColumnProgram.Block, end - start);
                Draw(new RandomStream(seed, start / ColumnProgram.Block), rows);
                var exactScores = score(exact, rows);
                for (int row = 0; row < rows; row++)
                    exactBands[row] = BandOf(exactScores[row]);
                var ratedScores = score(rated, rows);
                for (int row = 0; row < rows; row++)
                {
                    int miss = Math.Abs(BandOf(ratedScores[row]) - exactBands[row]);
                    counts[miss]++;
                }
            }
            return counts;
        }

        private int BandOf(double value)
        {
            int band = bands.Find(value);
            if (band < 0)
                throw new RefusalException(RefusalKind.SampleInNoBand, value);
            return band;
        }

        private void Draw(RandomStream random, int rows)
        {
            for (int index = 0; index < inputs.Length; index++)
            {
                var input = inputs[index];
                double[] exactValues = exact[2 * index];
                double[] ratedValues = rated[2 * index];
                double[] points = rated[2 * index + 1];
                double span = Math.Log(input.To / input.From);
                for (int row = 0; row < rows; row++)
                {
                    double value = input.From * Math.Exp(span * random.Next());
                    int level = input.Levels.Find(value);
                    if (level < 0)
                        throw new RefusalException(RefusalKind.SampleInGap, value, index + 1);
                    exactValues[row] = value;
                    ratedValues[row] = input.Values[level];
                    points[row] = input.Points[level];
                }
            }
        }
    }
}
