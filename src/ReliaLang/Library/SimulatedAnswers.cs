using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Simulation;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Answers a measure by simulation. Every figure carries its interval, and says if it is only a bound or is rougher than intended.</summary>
internal sealed class SimulatedAnswers(Question question)
{
    private const int CurvePoints = 200,
        MostDates = 5000;

    private readonly Arguments call = question.Call;
    private readonly SimulatedMeasures measures = new(
        question.Analyst,
        question.Plant,
        SamplingOf(question.Call),
        question.Call.Text("method") == "simulation"
    );

    /// <summary>A measure that takes a time: none, instants, or a span.</summary>
    public Value Timed(Metric aspect, bool degraded)
    {
        var (from, to, asked) = (
            call.Number("from", 0),
            call.Number("to", 0),
            aspect == Metric.Up ? Metric.Down : aspect
        );
        if (!call.Has("at") && !(call.Has("to") && from == to))
            return Shown(
                call.Has("to") ? measures.Mean(from, to, asked, degraded) : measures.Steady(asked, degraded),
                aspect
            );
        if (aspect == Metric.Frequency)
            throw new RefusalException(RefusalKind.FrequencyAtInstant);
        return AtEach(call[call.Has("at") ? "at" : "to"], times => measures.At(times, degraded), aspect);
    }

    public Value Survival(Metric aspect) => AtEach(call["at"], measures.Lost, aspect);

    public Value MeanLife() => Shown(measures.MeanLife(), Dimension.Time);

    public Value MeanSpell(Metric aspect)
    {
        var (down, frequency) = (measures.Steady(Metric.Down, false), measures.Steady(Metric.Frequency, false));
        return frequency.IsUpperBound
            ? throw new RefusalException(RefusalKind.NoFailureInHistories, frequency.Samples)
            : Arithmetic.Apply(Syntax.Operator.Divide, Shown(down, aspect), Shown(frequency, Metric.Frequency));
    }

    public Value ExpectedFailures() =>
        call.Number("to") - call.Number("from", 0) is > 0 and var span
            ? Arithmetic.Apply(
                Syntax.Operator.Multiply,
                Shown(
                    measures.Mean(call.Number("from", 0), call.Number("to"), Metric.Frequency, false),
                    Metric.Frequency
                ),
                Quantity.Hours(span)
            )
            : Quantity.Plain(0);

    public Value Curve(Metric aspect)
    {
        double[] times = Grid();
        var found = aspect == Metric.Up ? measures.Lost(times) : measures.At(times, false);
        // Any curve is thin where it starts to rise.
        if (found.Count(each => each.IsThin) * 4 < found.Count(each => !each.IsUpperBound))
            found = Array.ConvertAll(found, each => each with { IsThin = false });
        // Beside points that were seen, a bound would stand as a false peak, so it goes into the interval instead.
        if (!Array.TrueForAll(found, each => each.IsUpperBound))
            found = Array.ConvertAll(found, each =>
                each.IsUpperBound ? each with { Value = each.Value - each.Error, IsUpperBound = false } : each
            );
        return TableValue.Of(
            ("time", times.Select(Quantity.Hours)),
            ("value", found.Select(each => Shown(each, aspect)))
        );
    }

    /// <summary>The crossing of the estimated curve. Its interval runs from where the curve's upper edge crosses to where its lower edge does.</summary>
    public Value FirstTime()
    {
        var (times, level) = (WithEarlyPeaks(Grid()), call.Number("unavailability"));
        var found = measures.At(times, false);
        int Crossing(int side) =>
            Array.FindIndex(found, each =>
                (each.IsUpperBound && side <= 0 ? 0 : each.Value + side * each.Error) >= level
            );
        double Time(int index) => index < 0 ? double.PositiveInfinity : times[index];
        var (earliest, likeliest, latest) = (
            Time(Crossing(1) > 0 ? Crossing(1) - 1 : Crossing(1)),
            Time(Crossing(0)),
            Time(Crossing(-1))
        );
        if (double.IsPositiveInfinity(earliest))
            call.Evaluator.Report(
                DiagnosticKind.RoughSimulation,
                call.At,
                $"the level was not reached at any of the {times.Length:N0} times that were sampled; a brief peak between them would not show",
                "look at the curve over shorter spans"
            );
        if (double.IsPositiveInfinity(likeliest) && double.IsFinite(earliest))
            likeliest = times[^1];
        return Shown(
            found[^1] with
            {
                Value = likeliest,
                Error = double.IsFinite(likeliest) ? Math.Max(likeliest - earliest, latest - likeliest) : 0,
                IsUpperBound = false,
            },
            Dimension.Time
        );
    }

    private static Sampling SamplingOf(Arguments call)
    {
        long? asked = call.Has("samples") ? (long)Math.Round(call.Number("samples")) : null;
        return new Sampling(
            call.Evaluator.MostSamples is { } most ? Math.Min(asked ?? most, most) : asked,
            (long)call.Number("seed", 1),
            call.Evaluator.TakeBlocks()
        );
    }

    /// <summary>Even steps, and both sides of each maintenance date.</summary>
    private double[] Grid()
    {
        double to = call.Number("to");
        if (question.Plant.Plans.Any(plan => (to - plan.Timing.First) / plan.Timing.Every >= MostDates))
            throw ModelException.PastLimit(
                "the number of maintenance dates on a simulated curve",
                MostDates,
                "ask for a shorter time"
            );
        var dates = question
            .Plant.Plans.Select(plan => plan.Timing)
            .SelectMany(plan =>
                Enumerable
                    .Range(0, (int)Math.Clamp((to - plan.First) / plan.Every + 1, 0, MostDates))
                    .SelectMany(round =>
                        (double[])[plan.First + round * plan.Every, plan.First + round * plan.Every + plan.Duration]
                    )
            )
            .Where(date => date <= to);
        return
        [
            .. Enumerable
                .Range(0, CurvePoints + 1)
                .Select(step => to * step / CurvePoints)
                .Concat(dates.SelectMany(date => (double[])[date * (1 - 1e-10), date]))
                .Distinct()
                .Order(),
        ];
    }

    /// <summary>Items that start new together fail together, in peaks that are as narrow as they are early. So these times grow by 2 % each.</summary>
    private double[] WithEarlyPeaks(double[] times)
    {
        var items = question
            .Plant.Nodes.Select(node => node.Behaviour)
            .OfType<Engines.Plants.Behaviour>()
            .Distinct()
            .ToList();
        double to = times[^1],
            from = Math.Max(
                to * 1e-7,
                items
                    .SelectMany(item => (Engines.Distributions.Distribution?[])[item.Ageing, item.Repair])
                    .Min(law => law?.Quantile(0.5) / 4)
                    ?? to
            );
        var lives = items.Take(CurvePoints).Select(item => item.Ageing?.Quantile(0.5) * (1 + 1e-9)).OfType<double>();
        return
        [
            .. times
                .Concat(
                    Enumerable
                        .Range(0, 820)
                        .Select(step => from * Math.Pow(1.02, step))
                        .Concat(lives)
                        .Where(time => time > 0 && time < to)
                )
                .Distinct()
                .Order(),
        ];
    }

    private Value AtEach(Value asked, Func<double[], Sampled[]> simulate, Metric aspect)
    {
        double[] times = [.. Arguments.Flatten(asked).Select(time => ((Quantity)time).Number).Distinct().Order()];
        var found = times.Length == 0 ? [] : simulate(times);
        return NumberFunctions.Each(asked, time => Shown(found[Array.BinarySearch(times, time.Number)], aspect));
    }

    private Quantity Shown(Sampled found, Metric aspect) =>
        aspect == Metric.Frequency
            ? Shown(found, Dimension.Rate)
            : Shown(
                found with
                {
                    Value = Math.Clamp(aspect == Metric.Up ? 1 - found.Value : found.Value, 0, 1),
                },
                Dimension.None
            );

    private Quantity Shown(Sampled found, Dimension dimension)
    {
        void Warn(string message, string help) =>
            call.Evaluator.Report(DiagnosticKind.RoughSimulation, call.At, message, help);
        call.Evaluator.Note(measures.Methods | (found.IsUpperBound ? Methods.NothingSeen : Methods.None));
        if (found.IsUpperBound)
            Warn(
                $"no failure was seen in {found.Samples:N0} samples, so this figure is only the 95 % upper bound of the chance of one",
                "take more with 'samples:', or check that it can fail at all"
            );
        else if (measures.Unsettled is { } item)
            Warn(
                $"'{item}' runs so seldom, or has such long spells, that it had not settled when the warm-up ended, so the steady state may be worse than this",
                "ask for the mean over the real life of the plant, with 'to:'"
            );
        else if (found.IsThin)
            Warn(
                $"this figure rests on very few of the {found.Samples:N0} samples, so it may be far outside its interval",
                "take more with 'samples:'"
            );
        else if (found.IsTooDeep)
            Warn(
                "this failure takes so many rare and lasting faults at once that the samples may not reach all its ways, so the true figure may lie above this interval",
                "take many more with 'samples:', and see whether the figure holds"
            );
        else if (found.IsUnfinished)
            Warn(
                $"the budget ended after {found.Samples:N0} samples, before the interval was within 1 %",
                "take more with 'samples:'"
            );
        return Quantity.Of(found.Value, dimension, found.Error, Engines.IntervalKind.Confidence);
    }
}
