using MathNet.Numerics.Statistics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>For each 'uncertainty', how its samples are spread and which params drive that.</summary>
internal static class SpreadPictures
{
    private const int Bins = 40;
    private const int MostDrivers = 12;

    public static IEnumerable<Picture> Of(Study study, MeasureLog log) =>
        log.Spreads.SelectMany(each =>
        {
            string name =
                Wording.Short(Syntax.Parser.OneLine(each.Spread.Expression))
                + (
                    study.Session.Scenarios.Count() > 1 || each.Variant != Running.Session.Base
                        ? $" in {each.Variant}"
                        : ""
                );
            return (Picture[])
                [
                    new($"Distribution of {name}", () => Histogram(name, each.Spread, study.Units, each.Result)),
                    new($"What drives {name}", () => Drivers(name, each.Spread)),
                ];
        });

    private static (string, string)? Histogram(string name, Spread spread, ShownUnits units, string result)
    {
        var reported = spread.Summary.Names.Select(field => units.For(result, (Quantity)spread.Summary[field]));
        var mean = ShownUnits.In(reported.FirstOrDefault(unit => unit is not null), (Quantity)spread.Summary["mean"]);
        double size = mean.Display?.Size ?? 1;
        double[] sorted = [.. spread.Results.Where(double.IsFinite).Select(value => value / size).Order()];
        if (sorted.Length == 0 || sorted[0] == sorted[^1])
            throw Picture.LeftOut("its samples do not vary");
        bool isLog = sorted[0] > 0 && sorted[^1] >= 10 * sorted[0];
        double X(double value) => isLog ? Math.Log10(value) : value;
        double from = X(sorted[0]);
        double width = (X(sorted[^1]) - from) / Bins;
        var shares = new double[Bins];
        foreach (double value in sorted)
            shares[Math.Min(Bins - 1, (int)((X(value) - from) / width))] += 100.0 / sorted.Length;

        string title = Figures.Labelled(
            Wording.Short(Syntax.Parser.OneLine(spread.Expression)),
            new ResultValue(mean).Unit
        );
        var plot = new Plot(
            isLog ? Plot.Decades(title, sorted[0], sorted[^1]) : Plot.Linear(title),
            Plot.Linear("share of samples [%]", 0, 1.1 * shares.Max())
        );
        plot.Bars(
            shares.Select((share, bin) => (from + (bin + 0.05) * width, 0.0, from + (bin + 0.95) * width, share)),
            "samples"
        );
        double At(string field) => X(((Quantity)spread.Summary[field]).Number / size);
        plot.Strokes(
            ((string[])["p5", "median", "p95"]).Select(field => (At(field), 0.0, 1.1 * shares.Max())),
            "p5, median and p95"
        );
        plot.Line([(At("mean"), 0), (At("mean"), 1.1 * shares.Max())], 1, "mean");
        string caption = spread.Results.Length < spread.Samples ? $"{spread.Results.Length:N0} of the " : "";
        caption += $"{spread.Samples:N0} samples.";
        if (sorted.Length < spread.Results.Length)
            caption += $" {spread.Results.Length - sorted.Length:N0} are infinite, and left out.";
        if (isLog)
            caption += " The horizontal axis is logarithmic.";
        return (plot.Draw($"Distribution of {name}", height: 240), caption);
    }

    private static (string, string)? Drivers(string name, Spread spread)
    {
        if (spread.Results.Distinct().Take(2).Count() < 2)
            return null;
        double[] ranks = spread.Results.Ranks();
        // A draw's place in its distribution is its rank already.
        var drivers = spread
            .Draws.Select(draw =>
                (draw.Param, Strength: Correlation.Pearson(ranks, ranks.Select((_, sample) => draw.Axis.At(sample))))
            )
            .OrderByDescending(each => Math.Abs(each.Strength))
            .ToList();
        var shown = drivers.Take(MostDrivers).ToList();
        var plot = new Plot(
            Plot.Linear("rank correlation with the result", -1, 1),
            Plot.Marked(
                null,
                shown.Count - 0.4,
                -0.6,
                shown.Select(
                    (driver, row) =>
                        (
                            (double)row,
                            $"{string.Concat(Svg.Wrap(driver.Param, 220, 1))}  {driver.Strength:+0.00;−0.00;0.00}"
                        )
                ),
                hasGrid: false
            )
        );
        plot.Bars(shown.Select((driver, row) => (0.0, row - 0.35, driver.Strength, row + 0.35)));
        return (
            plot.Draw($"What drives {name}", height: 64 + 24 * shown.Count),
            "The longer a bar, the more a better knowledge of that param would narrow the result. "
                + $"One under {2 / Math.Sqrt(ranks.Length):0.00} may be due to chance, "
                + "and an effect that both rises and falls does not show."
                + (drivers.Count > shown.Count ? $" The strongest {shown.Count} of {drivers.Count:N0} are drawn." : "")
        );
    }
}
