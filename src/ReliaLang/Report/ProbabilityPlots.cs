using MathNet.Numerics.Distributions;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Statistics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>Each fit beside its data, on the paper that makes its distribution a straight line.</summary>
internal static class ProbabilityPlots
{
    private const int MostMarks = 400;

    private static readonly double[] Percents =
    [
        1e-6,
        1e-5,
        1e-4,
        0.001,
        0.01,
        0.1,
        0.3,
        1,
        2,
        5,
        10,
        20,
        30,
        50,
        70,
        90,
        99,
        99.9,
    ];

    public static IEnumerable<Picture> Of(Study study) =>
        study
            .Values(DeclarationKind.Report, DeclarationKind.Let, DeclarationKind.Param)
            .SelectMany(each => Fits(each.Symbol.Name, each.Value))
            .DistinctBy(fit => fit.Distribution)
            .Select(fit => new Picture($"Probability plot of {fit.Name}", () =>
                Draw(fit.Name, fit.Distribution, study.InFirstScenario)
            ));

    /// <summary>
    /// The middle of each step of the Kaplan-Meier estimate. An item is at risk after its entry, up to and including
    /// its own time.
    /// </summary>
    /// <param name="surviving">The share that is taken to have lived to the first entry.</param>
    public static List<(double Time, double Failed)> Positions(Life[] lives, double surviving = 1)
    {
        var entries = new Queue<Life>(lives.OrderBy(life => life.Entry));
        var positions = new List<(double, double)>();
        double atRisk = 0;
        foreach (var same in lives.GroupBy(life => life.Time).OrderBy(same => same.Key))
        {
            while (entries.TryPeek(out var next) && next.Entry < same.Key)
                atRisk += entries.Dequeue().Count;
            double failures = same.Where(life => life.Failed).Sum(life => life.Count);
            if (failures > 0)
            {
                if (surviving <= 0)
                    throw Picture.LeftOut(
                        "all the items under observation failed before later ones entered, "
                            + "so the data alone give no estimate"
                    );
                double after = surviving * Math.Max(0, 1 - failures / atRisk);
                positions.Add((same.Key, 1 - (surviving + after) / 2));
                surviving = after;
            }
            atRisk -= same.Sum(life => life.Count);
        }
        return positions;
    }

    private static IEnumerable<(string Name, DistributionValue Distribution)> Fits(string name, Value value) =>
        value switch
        {
            DistributionValue { FittedTo: not null } fit => [(name, fit)],
            RecordValue record => record.Names.SelectMany(field =>
                Fits(field == "law" ? name : $"{name}.{field}", record[field])
            ),
            ListValue { Count: <= 100 } list and not NumberList => list.SelectMany(
                (item, index) => Fits($"{name}[{index + 1}]", item)
            ),
            _ => [],
        };

    private static (string, string)? Draw(string name, DistributionValue fit, string scenario)
    {
        var lives = fit.FittedTo!;
        bool isLognormal = fit.Distribution is LognormalDistribution;
        double Paper(double failed) => isLognormal ? Normal.InvCDF(0, 1, failed) : Math.Log(-Math.Log(1 - failed));
        double entry = lives.Min(life => life.Entry);
        var points = Positions(lives, 1 - fit.Distribution.Cdf(entry))
            .Where(point => point is { Time: > 0, Failed: > 1e-12 and < 1 })
            .Select(point => (X: Math.Log10(point.Time), Y: Paper(point.Failed)))
            .ToList();
        if (points.Count == 0)
            throw Picture.LeftOut("its data hold no failure");

        double[] times = [.. lives.Select(life => life.Time).Where(time => time > 0).Order()];
        var line = Enumerable
            .Range(0, 41)
            .Select(step => times[0] * Math.Pow(times[^1] / times[0], step / 40.0))
            .Select(time => (X: Math.Log10(time), Y: Paper(fit.Distribution.Cdf(time))))
            .ToList();
        double low = points[0].Y - 0.6;
        double high = Math.Max(points[^1].Y, Math.Min(line[^1].Y, Paper(0.99))) + 0.3;
        var marks = Marks(Paper, leastGap: (high - low) / 16);
        var plot = new Plot(
            Plot.Decades(Figures.Labelled("age", fit.Dimension.Symbol), times[0], times[^1]),
            Plot.Marked("failed [%]", low, high, marks)
        );
        plot.Line(line, 0, $"{fit}");
        plot.Dots(Thinned(points), 1, "failures");
        var running = lives.Where(life => !life.Failed && life.Time > 0).ToList();
        if (running.Count > 0)
            plot.Strokes(
                Thinned([.. running.Select(life => life.Time).Distinct().Order()])
                    .Select(time => (Math.Log10(time), low, low + (high - low) / 30)),
                "had not failed"
            );

        return (plot.Draw($"Probability plot of {name}", height: 340), Caption(fit, running, entry) + scenario);
    }

    private static List<(double At, string Label)> Marks(Func<double, double> paper, double leastGap)
    {
        var marks = new List<(double At, string Label)>();
        double last = double.NegativeInfinity;
        foreach (double percent in Percents)
        {
            double at = paper(percent / 100);
            if (at - last > leastGap)
            {
                marks.Add((at, Wording.Number(percent)));
                last = at;
            }
        }
        return marks;
    }

    private static string Caption(DistributionValue fit, List<Life> running, double firstEntry)
    {
        var lives = fit.FittedTo!;
        string failures = Wording.Count((long)lives.Where(life => life.Failed).Sum(life => life.Count), "failure");
        string survivors = Wording.Count((long)running.Sum(life => life.Count), "survivor");
        string paper = fit.Distribution is LognormalDistribution ? "lognormal" : "Weibull";
        string caption =
            $"{failures} and {survivors}, on {paper} paper. The law fits if the points follow the line. "
            + "Each point is the middle of a step of the Kaplan-Meier estimate, which allows for survivors"
            + (lives.Any(life => life.Entry > 0) ? " and late entry." : ".");
        if (firstEntry > 0)
            caption += $" Up to the first entry, at {new Quantity(firstEntry, fit.Dimension)}, it rests on the law.";
        return caption;
    }

    // The ends are kept whole, since that is where a distribution fails to fit.
    private static IEnumerable<T> Thinned<T>(List<T> all) =>
        all.Where((_, index) => index < 50 || index >= all.Count - 50 || index % (1 + all.Count / MostMarks) == 0);
}
