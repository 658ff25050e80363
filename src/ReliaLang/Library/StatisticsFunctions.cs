using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Statistics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Estimates of rates, and tests, from field data. They take any one dimension, and answer in it.</summary>
internal static class StatisticsFunctions
{
    private const double DefaultSignificance = 0.1;
    private const double GreatestShape = 1e9;
    private const double RoundingTolerance = 1e-12;

    /// <summary>Cochran's rule: the chi-square test needs this many expected in each bin.</summary>
    private const int LeastExpected = 5;

    private const int MostDefaultBins = 20;
    private const int MostFittedForDefaultBins = 100;
    private const int MostBins = 1000;

    private static readonly Parameter Significance = Parameter.Named(
        "significance",
        ParameterType.Confidence,
        "The significance level; 10 % by default."
    );
    private static readonly Parameter Times = new(
        "times",
        LifeData.Amounts,
        "When each failure came, counted from the start of observation."
    );

    private static readonly Parameter StoppedAtEvent = Parameter.Named(
        "stopped_at_event",
        ParameterType.Condition,
        "Whether observation ended because of the last event; false by default."
    );

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "rate_estimate",
                "A constant rate and its mean time, with chi-square bounds: "
                    + "rate, mean, and each with _lower and _upper.",
                [
                    new("events", ParameterType.Count, "How many events there were."),
                    new("time", ParameterType.PositiveAmount, "The total time in which they could happen."),
                    .. Confidence.Parameters,
                    StoppedAtEvent,
                ],
                RateEstimate
            )
            {
                WhenPending = call =>
                    RecordValue.Of([
                        .. Confidence.PendingFields("rate", call.SharedDimension("time").Inverse),
                        .. Confidence.PendingFields("mean", call.SharedDimension("time")),
                    ]),
            },
            new(
                "constant_rate_test",
                "The chi-square test that counts in intervals come from one rate: "
                    + "statistic, critical, p_value and accepted.",
                [
                    new("counts", ParameterType.Count.Listed("a list of counts"), "The events in each interval."),
                    Parameter.Optional(
                        "exposure",
                        ParameterType.PositiveAmount.Listed("a list of quantities"),
                        "The time in each; equal by default."
                    ),
                    Significance,
                ],
                ConstantRateTest
            )
            {
                TakesPending = true,
            },
            new(
                "trend_test",
                "Laplace's test: statistic, which is above 0 if failures become more frequent, and the two-sided "
                    + "p_value.",
                [Times, new("end", ParameterType.PositiveAmount, "When observation ended.")],
                TrendTest
            )
            {
                TakesPending = true,
            },
            new(
                "fit_power_law",
                "The shape and scale of a repairable item's failures, "
                    + "whose expected number by t is (t / scale) ^ shape; and the mtbf at the end. The shape and "
                    + "the mtbf have Crow's bounds, as _lower and _upper.",
                [
                    Times,
                    Parameter.Optional(
                        "end",
                        ParameterType.PositiveAmount,
                        "When observation ended; not needed if that was at the last event."
                    ),
                    .. Confidence.Parameters,
                    StoppedAtEvent,
                ],
                FitPowerLaw
            )
            {
                TakesPending = true,
            },
            .. FitFunctions.All(),
            new(
                "fit_test",
                "The chi-square test of a distribution against lives: statistic, critical, p_value and accepted.",
                [
                    new("law", ParameterType.Anything, "A fit, or a distribution."),
                    .. LifeData.Parameters,
                    Parameter.Named(
                        "bins",
                        ParameterType.Whole(2),
                        "How many bins; by default as many as give 5 failures each, up to 20."
                    ),
                    Parameter.Named(
                        "fitted",
                        ParameterType.Count,
                        "How many parameters were taken from these data. A fit knows; for a distribution, 0 by default."
                    ),
                    Significance,
                ],
                FitTest
            )
            {
                TakesPending = true,
            },
        ];

    private static RecordValue RateEstimate(Arguments call)
    {
        double events = Math.Round(call.Number("events"));
        double time = call.Number("time");
        bool stoppedAtEvent = call.Flag("stopped_at_event");
        if (events == 0 && stoppedAtEvent)
        {
            throw call.Wrong(
                "stopped_at_event",
                "with no event, observation cannot have ended at one",
                "remove 'stopped_at_event:'"
            );
        }
        if (events > Limits.CountedEvents)
        {
            throw ModelException.PastLimit(
                "the number of events",
                Limits.CountedEvents,
                "divide the events by the time: the bounds are then within 0.01 %",
                call.Place("events")
            );
        }
        double tail = Confidence.Of(call).Tail;
        double lower = events == 0 ? 0 : ChiSquare.Quantile(tail, 2 * events) / 2 / time;
        double upperFreedom = stoppedAtEvent ? 2 * events : 2 * events + 2;
        double upper = ChiSquare.Critical(tail, upperFreedom) / 2 / time;
        var dimension = call.SharedDimension("time");
        return RecordValue.Of([
            .. Confidence.Fields("rate", events / time, lower, upper, dimension.Inverse),
            .. Confidence.Fields("mean", time / events, 1 / upper, 1 / lower, dimension),
        ]);
    }

    private static RecordValue ConstantRateTest(Arguments call)
    {
        call.SharedDimension("exposure");
        if (call.IsPending)
            return PendingVerdict();
        double[] counts = call.Numbers("counts");
        double[] exposure = Columns.NumbersBeside(call, "exposure", "counts", 1);
        if (counts.Length < 2 || counts.Sum() == 0)
        {
            throw call.Wrong(
                "counts",
                "the test needs at least 2 intervals, and a failure in one of them",
                "split the time under observation, for example with 'per_year'"
            );
        }
        double rate = counts.Sum() / exposure.Sum();
        return Verdict(call, counts, [.. exposure.Select(time => time * rate)], counts.Length - 1);
    }

    private static RecordValue PendingVerdict() => Verdict(double.NaN, double.NaN, double.NaN, BooleanValue.Pending);

    private static RecordValue Verdict(double statistic, double critical, double pValue, BooleanValue accepted) =>
        RecordValue.Of(
            ("statistic", Quantity.Plain(statistic)),
            ("critical", Quantity.Plain(critical)),
            ("p_value", Quantity.Plain(pValue)),
            ("accepted", accepted)
        );

    private static RecordValue Verdict(Arguments call, double[] observed, double[] expected, int freedom)
    {
        if (expected.Min() < LeastExpected * (1 - RoundingTolerance))
        {
            call.Evaluator.Report(
                DiagnosticKind.DoubtfulData,
                call.At,
                $"an expected count is {Wording.Number(expected.Min(), 3)}, under 5, "
                    + "so the chi-square distribution is only a rough guide",
                "use fewer and wider intervals"
            );
        }
        double statistic = ChiSquare.Statistic(observed, expected);
        double critical = ChiSquare.Critical(call.Number("significance", DefaultSignificance), freedom);
        double pValue = ChiSquare.Beyond(statistic, freedom);
        return Verdict(statistic, critical, pValue, BooleanValue.Of(statistic <= critical));
    }

    private static (double[] Times, double End) Failures(Arguments call)
    {
        double[] times = call.Numbers("times");
        double end = call.Number("end", times.DefaultIfEmpty().Max());
        if (times.Length == 0)
        {
            throw call.Wrong(
                "times",
                "there is no failure, so there is no trend",
                "'rate_estimate(events: 0, time: ...)' gives an upper bound on the rate"
            );
        }
        if (times.Max() > end * (1 + RoundingTolerance))
        {
            throw call.Wrong(
                "end",
                $"a failure comes after the end, {call["end"]}",
                "count the times and the end from the same start",
                call.Get<ListValue>("times")[Array.IndexOf(times, times.Max())]
            );
        }
        return (times, end);
    }

    private static RecordValue TrendTest(Arguments call)
    {
        call.SharedDimension("times", "end");
        if (call.IsPending)
            return RecordValue.Of(("statistic", Pending.Number), ("p_value", Pending.Number));
        var (times, end) = Failures(call);
        double statistic = (times.Average() / end - 0.5) * Math.Sqrt(12 * times.Length);
        double pValue = 2 * StandardNormal.Cdf(-Math.Abs(statistic));
        return RecordValue.Of(("statistic", Quantity.Plain(statistic)), ("p_value", Quantity.Plain(pValue)));
    }

    private static Value FitPowerLaw(Arguments call)
    {
        var dimension = call.SharedDimension("times", "end");
        if (call.IsPending)
            return RecordValue.Of([
                .. Confidence.PendingFields("shape", Dimension.None),
                ("scale", Quantity.Pending(dimension)),
                .. Confidence.PendingFields("mtbf", dimension),
            ]);
        var law = PowerLawOf(call);
        var confidence = Confidence.Of(call);
        var (leastShape, mostShape) = law.ShapeBounds(confidence.Tail);
        var (leastMtbf, mostMtbf) = law.MtbfBounds(confidence.Tail);
        var fields = RecordValue.Of([
            .. Confidence.Fields("shape", law.Shape, leastShape, mostShape, Dimension.None),
            ("scale", new Quantity(law.Scale, dimension)),
            .. Confidence.Fields("mtbf", law.Mtbf, leastMtbf, mostMtbf, dimension),
        ]);
        return fields.With(new GrowthData(law, confidence, dimension));
    }

    private static PowerLaw PowerLawOf(Arguments call)
    {
        bool stoppedAtEvent = call.Flag("stopped_at_event");
        if (!stoppedAtEvent && !call.Has("end"))
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                "'fit_power_law' needs 'end:'",
                "add it, or 'stopped_at_event: true'",
                call.At
            );
        var (times, end) = Failures(call);
        if (stoppedAtEvent && end > times.Max() * (1 + RoundingTolerance))
            throw call.Wrong(
                "end",
                "observation went on after the last failure, so it did not stop at an event",
                "remove 'end:' or 'stopped_at_event:'"
            );
        var law = new PowerLaw(times, end, stoppedAtEvent);
        if (law is { Shape: > 0 and < GreatestShape, Scale: > 0 })
            return law;
        string cause = times.Min() == 0 ? "a failure comes at time 0" : "every failure comes at the end";
        throw call.Wrong(
            "times",
            $"the shape has no estimate, because {cause}",
            "use 'rate_estimate' for a constant rate",
            times.Min() == 0 ? call.Get<ListValue>("times")[Array.IndexOf(times, 0)] : null
        );
    }

    private static RecordValue FitTest(Arguments call)
    {
        var given = FitFunctions.DistributionOf(call["law"]) ?? call["law"];
        ParameterType.Distribution.Check(given, "law", call.Place("law"));
        var tested = (DistributionValue)given;
        Arithmetic.Common(tested.Dimension, call.SharedDimension("times", "entry"), "compare");
        if (call.IsPending)
            return PendingVerdict();

        var lives = LifeData.Of(call);
        if (
            tested.Source?.Fit is { } fit
            && (fit.HasStress || Array.Exists(fit.Lives, life => life.IsInterval))
            && fit.Lives.Select(life => life.Time).SequenceEqual(lives.Select(life => life.Time))
        )
            throw call.Wrong(
                "law",
                "this test takes exact ages at one stress, but these were fitted with 'after:' or 'stress:'",
                "judge the fit by its plot in 'relia report', or by 'aic'"
            );
        int fitted = call.Whole("fitted", ParametersFitted(tested, lives));
        int bins = call.Whole("bins", DefaultBins(lives, fitted));
        if (bins > MostBins)
            throw ModelException.PastLimit("the number of bins", MostBins, "use fewer", call.Place("bins"));
        var (observed, expected, isComplete) = ChiSquare.Binned(tested.Distribution, lives, bins);
        int freedom = bins - fitted - (isComplete ? 1 : 0);
        if (freedom <= 0)
            throw call.Wrong(
                "bins",
                $"{bins} bins leave no degree of freedom after {fitted} fitted parameters",
                "use more bins"
            );
        return Verdict(call, observed, expected, freedom);
    }

    /// <summary>How many of a distribution's parameters were taken from these very lives.</summary>
    private static int ParametersFitted(DistributionValue tested, Life[] lives)
    {
        return tested.Source?.Fit is { } fit && fit.Lives.SequenceEqual(lives) ? fit.Parameters : 0;
    }

    private static int DefaultBins(Life[] lives, int fitted)
    {
        double failures = lives.Where(life => life.Failed).Sum(life => life.Count);
        int leavingOneFreedom = Math.Min(fitted, MostFittedForDefaultBins) + 2;
        return (int)Math.Max(Math.Min(failures / LeastExpected, MostDefaultBins), leavingOneFreedom);
    }
}
