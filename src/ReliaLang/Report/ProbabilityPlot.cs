using ReliaLang.Engines.Statistics;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>A fit beside its data, on the paper that makes its distribution a straight line.</summary>
internal sealed class ProbabilityPlot(DistributionValue distribution, FitSource source)
{
    /// <summary>With more stresses, the lives are moved to the stress of use and drawn together.</summary>
    private const int MostStresses = PlotCanvas.Colours - 1;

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

    private readonly Fit fit = source.Fit;

    private bool HasIntervals => Array.Exists(fit.Lives, life => life.IsInterval);

    private bool HasLateEntry => Array.Exists(fit.Lives, life => life.Entry > 0);

    private bool IsPooled => source.Stress?.OfLives.Distinct().Skip(MostStresses).Any() == true;

    /// <summary>The middle of each step of the Kaplan-Meier estimate.</summary>
    /// <param name="surviving">The share that is taken to have lived to the first entry.</param>
    public static List<(double Time, double Failed)> Positions(Life[] lives, double surviving = 1)
    {
        var steps = KaplanMeier.Steps(lives);
        if (steps.Exists(step => step.Before == 0))
            throw Picture.LeftOut(
                "all the items under observation failed before later ones entered, so the data alone give no estimate"
            );
        return steps.ConvertAll(step => (step.Time, 1 - surviving * (step.Before + step.Surviving) / 2));
    }

    public static string Counts(Life[] lives)
    {
        long Units(bool failed) =>
            (long)lives.Where(life => life.Failed == failed && (failed || life.Time > 0)).Sum(life => life.Count);
        return $"{Wording.Count(Units(failed: true), "failure")} and {Wording.Count(Units(failed: false), "survivor")}";
    }

    public (string, string) Draw(string title)
    {
        if (HasIntervals && HasLateEntry)
            throw Picture.LeftOut("lives with both late entry and intervals have no plotting positions");
        var groups = Groups();
        var points = groups.ConvertAll(group => PointsOf(group.Lives, group.Location));
        double[] scores = [.. points.SelectMany(each => each).Select(point => point.Y)];
        if (scores.Length == 0)
            throw Picture.LeftOut("its data give no point on this paper");
        double low = scores.Min() - 0.6;
        double[] times = [.. groups.SelectMany(group => group.Lives).Select(life => life.Time).Where(time => time > 0)];
        double atLatest = (Math.Log(times.Max()) - groups.Max(group => group.Location)) / fit.Spread;
        double high = Math.Max(scores.Max(), Math.Min(atLatest, fit.ScoreOf(0.99))) + 0.3;

        // The line at the stress of use may lie far from the data.
        double[] ofUse = source.Stress is null
            ? []
            : [Math.Exp(fit.Location + fit.Spread * low), Math.Exp(fit.Location + fit.Spread * high)];
        double first = times.Concat(ofUse).Min();
        double last = times.Concat(ofUse).Max();
        var plot = new Plot(
            Plot.Decades(Figures.Labelled("age", distribution.Dimension.Symbol), first, last),
            Plot.Marked("failed [%]", low, high, Marks(leastGap: (high - low) / 16))
        );
        double[] logTimes =
        [
            .. Enumerable.Range(0, 61).Select(step => Math.Log(first) + Math.Log(last / first) * step / 60),
        ];
        IEnumerable<(double X, double Y)> LineAt(double location) =>
            logTimes.Select(time => (time / Math.Log(10), (time - location) / fit.Spread));
        double Margin(double score) => source.Confidence.Score * fit.LogError(score) / fit.Spread;
        plot.Band(
            [.. LineAt(fit.Location).Select(point => (point.X, point.Y - Margin(point.Y), point.Y + Margin(point.Y)))],
            0,
            $"{source.Confidence} bounds"
        );
        plot.Line(
            LineAt(fit.Location),
            0,
            source.Stress is null ? $"{distribution}" : $"in use, at {source.Stress.Use}: {distribution}"
        );
        foreach (var (place, group) in groups.Index())
        {
            if (group.Stress is not null)
                plot.Line(LineAt(group.Location), place + 1);
            plot.Dots(
                FitPictures.Thinned(points[place]),
                place + 1,
                group.Stress is null ? "failures" : $"failures at {group.Stress}"
            );
        }
        List<double> running =
        [
            .. groups
                .SelectMany(group => group.Lives)
                .Where(life => !life.Failed && life.Time > 0)
                .Select(life => life.Time)
                .Distinct()
                .Order(),
        ];
        if (running.Count > 0)
            plot.Strokes(
                FitPictures.Thinned(running).Select(time => (Math.Log10(time), low, low + (high - low) / 30)),
                "had not failed"
            );
        return (plot.Draw(title, height: 340), Caption());
    }

    /// <summary>The lives at each stress, with the location of their distribution.</summary>
    private List<(Quantity? Stress, double Location, Life[] Lives)> Groups()
    {
        if (source.Stress is not var (use, stresses))
            return [(null, fit.Location, fit.Lives)];
        if (IsPooled)
            return [(null, fit.Location, Array.ConvertAll(fit.Lives, InUse))];
        return
        [
            .. stresses
                .Zip(fit.Lives)
                .GroupBy(each => each.First, each => each.Second)
                .OrderBy(same => same.Key)
                .Select(same =>
                    (
                        (Quantity?)new Quantity(same.Key, use.Dimension),
                        fit.Location + fit.Slope * same.First().Stress,
                        same.ToArray()
                    )
                ),
        ];
    }

    private Life InUse(Life life)
    {
        double factor = Math.Exp(-fit.Slope * life.Stress);
        return life with { Time = life.Time * factor, After = life.After * factor, Entry = life.Entry * factor };
    }

    private List<(double X, double Y)> PointsOf(Life[] lives, double location)
    {
        double entry = lives.Min(life => life.Entry);
        double surviving = entry == 0 ? 1 : fit.SurvivalAt((Math.Log(entry) - location) / fit.Spread);
        double least = HasIntervals ? 1e-5 : 1e-12;
        return
        [
            .. (HasIntervals ? KaplanMeier.Turnbull(lives) : Positions(lives, surviving))
                .Where(point => point.Time > 0 && point.Failed > least && point.Failed < 1 - least)
                .Select(point => (Math.Log10(point.Time), fit.ScoreOf(point.Failed))),
        ];
    }

    private List<(double At, string Label)> Marks(double leastGap)
    {
        var marks = new List<(double At, string Label)>();
        foreach (double percent in Percents)
        {
            double at = fit.ScoreOf(percent / 100);
            if (marks.Count == 0 || at - marks[^1].At > leastGap)
                marks.Add((at, Wording.Number(percent)));
        }
        return marks;
    }

    private string Caption()
    {
        string paper = fit.Family == LifeFamily.Lognormal ? "lognormal" : "Weibull";
        string points = HasIntervals
            ? "Each point is Turnbull's estimate of the share failed by an inspection."
            : "Each point is the middle of a step of the Kaplan-Meier estimate, which allows for "
                + $"survivors{(HasLateEntry ? " and late entry" : "")}.";
        string caption =
            $"{Counts(fit.Lives)}, on {paper} paper. The distribution fits if the points follow the line. {points} The "
            + "band holds for each age on its own.";
        if (IsPooled)
            caption += " The fitted model has moved each life to the stress of use.";
        double firstEntry = fit.Lives.Min(life => life.Entry);
        if (firstEntry > 0)
            caption +=
                $" Up to the first entry, at {new Quantity(firstEntry, distribution.Dimension)}, it relies on the "
                + "fitted distribution.";
        return caption;
    }
}
