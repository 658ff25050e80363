using ReliaLang.Engines;
using ReliaLang.Engines.Queries;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>
/// A metric at each of some times. Where a time has an error, the figure's interval covers all of it.
/// </summary>
internal sealed class InstantFigures(MeasureCall measure, Metric metric, Dimension dimension)
{
    /// <summary>How many times are tried on each side of one that has an error, beside the dates.</summary>
    private const int Steps = 32;

    private const int MostDates = 1000;

    public Value At(Value asked)
    {
        if (!measure.IsSolving)
            return NumberFunctions.Each(asked, _ => Quantity.Pending(dimension));
        double[] times = [.. Arguments.Flatten(asked).Cast<Quantity>().SelectMany(TimesAcross).Distinct().Order()];
        var figures = times.Length == 0 ? [] : measure.Solve(new Instants(metric, times)).Figures;

        Estimate FigureAt(double time) => figures[Array.BinarySearch(times, time)];
        return NumberFunctions.Each(asked, time =>
            measure.Shown(time.HasError ? Widened(time, FigureAt) : FigureAt(time.Number), dimension)
        );
    }

    private Estimate Widened(Quantity time, Func<double, Estimate> figureAt)
    {
        var middle = figureAt(time.Number);
        double error = TimesAcross(time)
            .Select(figureAt)
            .Max(other => Math.Abs(other.Value - middle.Value) + other.Error);
        if (!CanBeScanned(time))
            error = metric == Metric.Frequency ? double.PositiveInfinity : Math.Max(middle.Value, 1 - middle.Value);

        // Only for a figure that never turns back do the two ends prove anything.
        bool isProven =
            time.ErrorKind == IntervalKind.Bound
            && middle.Kind != IntervalKind.Confidence
            && metric is Metric.Unreliability or Metric.Reliability;
        return middle with { Error = error, Kind = isProven ? IntervalKind.Bound : IntervalKind.Confidence };
    }

    private bool CanBeScanned(Quantity time) =>
        double.IsFinite(time.Error) && measure.Plant.Timings.Sum(plan => 2 * time.Error / plan.Every) <= MostDates;

    private IEnumerable<double> TimesAcross(Quantity time)
    {
        if (!time.HasError || !CanBeScanned(time))
            return [time.Number];
        double from = Math.Max(0, time.Number - time.Error);
        double to = time.Number + time.Error;

        List<double> times =
        [
            .. Enumerable.Range(-Steps, 2 * Steps + 1).Select(step => time.Number + time.Error * step / Steps),
            from,
        ];
        foreach (var plan in measure.Plant.Timings)
        {
            double firstRound = Math.Max(0, Math.Floor((from - plan.First) / plan.Every));
            for (double round = firstRound; plan.StartOf(round) <= to; round++)
            {
                double start = plan.StartOf(round);
                double end = start + plan.Duration;
                times.AddRange([start * (1 - 1e-10), start, end * (1 - 1e-10), end]);
            }
        }
        return times.Where(each => each >= from && each <= to);
    }
}
