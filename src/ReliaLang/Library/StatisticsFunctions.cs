using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Statistics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Estimates, tests and fits from field data. They take any one dimension, and answer in it.</summary>
internal static class StatisticsFunctions
{
    private static readonly ParameterType Amounts = ParameterType.FiniteFromZero.Listed("a list of quantities"),
        Counts = ParameterType.FromZero.Listed("a list of counts");
    private static readonly Parameter Confidence = Parameter.Named(
        "confidence",
        ParameterType.Confidence,
        "Of the two-sided bounds; 90 % by default."
    );
    private static readonly Parameter Significance = Parameter.Named(
        "significance",
        ParameterType.Confidence,
        "The chance of rejecting what is true; 10 % by default."
    );
    private static readonly Parameter[] Process =
    [
        new("times", Amounts, "When each failure came, counted from the start of the watch."),
        new("end", ParameterType.PositiveAmount, "When the watch ended."),
    ];
    private static readonly Parameter[] Lives =
    [
        new("times", Amounts, "Each unit's age when it failed, or was last seen working."),
        Parameter.Optional(
            "failed",
            ParameterType.List,
            "For each time, 1 or true for a failure, and 0 or false for a survivor. By default all failed."
        ),
        Parameter.Named("count", Counts, "How many units share each time; 1 by default."),
        Parameter.Named("entry", Amounts, "Each unit's age when the watch began; 0 by default."),
    ];

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "rate_estimate",
                "A constant rate and its mean time, with chi-square bounds: rate, mean, and each with _lower and _upper.",
                [
                    new("events", ParameterType.Count, "How many events there were."),
                    new("time", ParameterType.PositiveAmount, "The total time in which they could happen."),
                    Confidence,
                    Parameter.Named(
                        "stopped_at_event",
                        ParameterType.Condition,
                        "Whether the watch ended because of the last event; false by default."
                    ),
                ],
                RateEstimate
            ),
            new(
                "constant_rate_test",
                "The chi-square test that counts in intervals come from one rate: statistic, critical, p_value and accepted.",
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
            ),
            new(
                "trend_test",
                "Laplace's test: statistic, which is above 0 if failures come ever faster, and the two-sided p_value.",
                Process,
                call =>
                {
                    var (times, end) = Failures(call);
                    double statistic = (times.Average() / end - 0.5) * Math.Sqrt(12 * times.Length);
                    return RecordValue.Of(
                        ("statistic", Quantity.Plain(statistic)),
                        ("p_value", Quantity.Plain(2 * StandardNormal.Cdf(-Math.Abs(statistic))))
                    );
                }
            ),
            new(
                "fit_power_law",
                "The shape and scale of a repairable item's failures, whose expected number by t is (t / scale) ^ shape.",
                Process,
                PowerLaw
            ),
            Fit("fit_weibull", "shape and scale", LifeFits.Weibull),
            Fit("fit_exponential", "rate and mean", LifeFits.Exponential),
            Fit("fit_lognormal", "median and sigma", LifeFits.Lognormal),
            new(
                "fit_test",
                "The chi-square test of a law against lives: statistic, critical, p_value and accepted.",
                [
                    new("law", ParameterType.Anything, "A fit, or a law."),
                    .. Lives,
                    Parameter.Named(
                        "bins",
                        ParameterType.Whole(2),
                        "How many bins; by default as many as give 5 failures each, up to 20."
                    ),
                    Parameter.Named(
                        "fitted",
                        ParameterType.Count,
                        "How many parameters were taken from these data. A fit knows; for a law, 0 by default."
                    ),
                    Significance,
                ],
                FitTest
            ),
        ];

    private static RecordValue RateEstimate(Arguments call)
    {
        var (events, time, tail, dimension) = (
            Math.Round(call.Number("events")),
            call.Number("time"),
            (1 - call.Number("confidence", 0.9)) / 2,
            call.SharedDimension("time")
        );
        if (events == 0 && call.Flag("stopped_at_event"))
            throw call.Wrong(
                "stopped_at_event",
                "with no event, the watch cannot have ended at one",
                "remove 'stopped_at_event:'"
            );
        if (events > 1e9)
            throw ModelException.PastLimit(
                "the number of events",
                1_000_000_000,
                "divide the events by the time: the bounds are then within 0.01 %",
                call.Place("events")
            );
        double lower = events == 0 ? 0 : ChiSquare.Quantile(tail, 2 * events) / 2 / time,
            upper = ChiSquare.Critical(tail, 2 * events + (call.Flag("stopped_at_event") ? 0 : 2)) / 2 / time;
        return RecordValue.Of([
            .. Bounded("rate", events / time, lower, upper, dimension.Inverse),
            .. Bounded("mean", time / events, 1 / upper, 1 / lower, dimension),
        ]);
    }

    private static (string, Value)[] Bounded(
        string name,
        double value,
        double lower,
        double upper,
        Dimension dimension
    ) =>
        [
            (name, new Quantity(value, dimension)),
            (name + "_lower", new Quantity(lower, dimension)),
            (name + "_upper", new Quantity(upper, dimension)),
        ];

    private static RecordValue ConstantRateTest(Arguments call)
    {
        double[] counts = call.Numbers("counts"),
            exposure = Beside(call, "exposure", "counts", 1);
        call.SharedDimension("exposure");
        if (counts.Length < 2 || counts.Sum() == 0)
            throw call.Wrong(
                "counts",
                "the test needs at least 2 intervals, and a failure in one of them",
                "split the time under watch, for example with 'per_year'"
            );
        double rate = counts.Sum() / exposure.Sum();
        return Verdict(call, counts, [.. exposure.Select(time => time * rate)], counts.Length - 1);
    }

    private static RecordValue Verdict(Arguments call, double[] observed, double[] expected, int freedom)
    {
        if (expected.Min() < 5 * (1 - 1e-12))
            call.Evaluator.Report(
                DiagnosticKind.DoubtfulData,
                call.At,
                $"an expected count is {Wording.Number(expected.Min(), 3)}, under 5, so the chi-square law is only a rough guide",
                "use fewer and wider intervals"
            );
        double statistic = ChiSquare.Statistic(observed, expected),
            critical = ChiSquare.Critical(call.Number("significance", 0.1), freedom);
        return RecordValue.Of(
            ("statistic", Quantity.Plain(statistic)),
            ("critical", Quantity.Plain(critical)),
            ("p_value", Quantity.Plain(ChiSquare.Beyond(statistic, freedom))),
            ("accepted", BooleanValue.Of(statistic <= critical))
        );
    }

    private static (double[] Times, double End) Failures(Arguments call)
    {
        call.SharedDimension("times", "end");
        var (times, end) = (call.Numbers("times"), call.Number("end"));
        if (times.Length == 0)
            throw call.Wrong(
                "times",
                "there is no failure, so there is no trend",
                "'rate_estimate(events: 0, time: ...)' gives an upper bound on the rate"
            );
        return times.Max() <= end * (1 + 1e-12)
            ? (times, end)
            : throw call.Wrong(
                "end",
                $"a failure comes after the end, {call["end"]}",
                "count the times and the end from the same start"
            );
    }

    private static RecordValue PowerLaw(Arguments call)
    {
        var (times, end) = Failures(call);
        double shape = times.Length / times.Sum(time => Math.Log(end / time)),
            scale = end / Math.Pow(times.Length, 1 / shape);
        return shape is > 0 and < 1e9 && scale > 0
            ? RecordValue.Of(
                ("shape", Quantity.Plain(shape)),
                ("scale", new Quantity(scale, call.SharedDimension("times", "end")))
            )
            : throw call.Wrong(
                "times",
                $"the shape has no estimate, because {(times.Min() == 0 ? "a failure comes at time 0" : "every failure comes at the end")}",
                "use 'rate_estimate' for a constant rate"
            );
    }

    /// <summary>A list that goes with another, item by item.</summary>
    private static double[] Beside(Arguments call, string name, string first, double otherwise)
    {
        int count = call.Get<ListValue>(first).Count;
        if (!call.Has(name))
            return [.. Enumerable.Repeat(otherwise, count)];
        var list = call.Get<ListValue>(name);
        if (list.Count != count)
            throw call.Wrong(
                name,
                $"'{name}' has {Wording.Count(list.Count, "item")}, but '{first}' has {count:N0}",
                "give one for each"
            );
        return name != "failed"
            ? call.Numbers(name)
            :
            [
                .. list.Select(flag =>
                    flag switch
                    {
                        Quantity { Number: 0 or 1, Dimension.IsPlain: true } number => number.Number,
                        BooleanValue or TextValue when bool.TryParse(flag.ToString(), out bool failed) => failed
                            ? 1.0
                            : 0,
                        MissingValue => throw Arithmetic.Mismatch("", flag),
                        _ => throw call.Wrong(
                            name,
                            $"'failed' holds 1 or 0, or true or false, not '{Wording.Short($"{flag}")}'",
                            "make it with a comparison, as in '[r.state == \"failed\" for r in t]'"
                        ),
                    }
                ),
            ];
    }

    private static Life[] LivesOf(Arguments call)
    {
        call.SharedDimension("times", "entry");
        double[] failed = Beside(call, "failed", "times", 1),
            count = Beside(call, "count", "times", 1),
            entry = Beside(call, "entry", "times", 0);
        Life[] lives =
        [
            .. call.Numbers("times").Select((time, i) => new Life(time, failed[i] == 1, count[i], entry[i])),
        ];
        return Array.FindIndex(lives, life => life.Entry > life.Time) is >= 0 and var late
            ? throw call.Wrong(
                "entry",
                $"item {late + 1} enters the watch after its own time",
                "both are ages, counted from when the unit was new"
            )
            : lives;
    }

    private static Builtin Fit(string name, string fields, Func<Life[], Fit> method) =>
        new(
            name,
            $"A maximum-likelihood fit: {fields}, each with _lower and _upper; log_likelihood, aic, and the law.",
            [.. Lives, Confidence],
            call =>
            {
                var (lives, dimension) = (LivesOf(call), call.SharedDimension("times", "entry"));
                var fit = method(lives);
                double z = -StandardNormal.Quantile((1 - call.Number("confidence", 0.9)) / 2);
                List<(string, Value)> record = [];
                foreach (var (parameter, value, logError) in fit.Parameters)
                {
                    double factor = Math.Exp(z * logError);
                    if (!(value / factor > 0 && double.IsFinite(value * factor)))
                        throw new ModelException(
                            DiagnosticKind.Unsolvable,
                            $"the data say almost nothing about the {parameter}: its bounds are beyond all numbers",
                            "use 'fit_exponential' or 'rate_estimate', or gather more failures"
                        );
                    if (factor > 1e3)
                        call.Evaluator.Report(
                            DiagnosticKind.DoubtfulData,
                            call.At,
                            $"the data fix the {parameter} only within a factor of {Wording.Number(factor, 2)}",
                            "do not rest a decision on this fit; gather more failures"
                        );
                    record.AddRange(
                        Bounded(
                            parameter,
                            value,
                            value / factor,
                            value * factor,
                            parameter is "shape" or "sigma" ? Dimension.None
                                : parameter == "rate" ? dimension.Inverse
                                : dimension
                        )
                    );
                    if (parameter == "rate")
                        record.AddRange(Bounded("mean", 1 / value, 1 / value / factor, factor / value, dimension));
                }
                return RecordValue.Of([
                    .. record,
                    ("log_likelihood", Quantity.Plain(fit.LogLikelihood)),
                    ("aic", Quantity.Plain(2 * fit.Parameters.Length - 2 * fit.LogLikelihood)),
                    ("law", new DistributionValue(fit.Distribution, dimension) { FittedTo = lives }),
                ]);
            }
        );

    private static RecordValue FitTest(Arguments call)
    {
        var value = call["law"] is RecordValue fit && fit.Names.Contains("law") ? fit["law"] : call["law"];
        ParameterType.Distribution.Check(value, "law", call.Place("law"));
        var (law, lives) = ((DistributionValue)value, LivesOf(call));
        Arithmetic.Common(law.Dimension, call.SharedDimension("times", "entry"), "compare");
        int fitted = call.Whole(
            "fitted",
            law.FittedTo?.SequenceEqual(lives) != true ? 0
                : law.Distribution is ExponentialDistribution ? 1
                : 2
        );
        int bins = call.Whole(
            "bins",
            (int)
                Math.Max(
                    Math.Min(lives.Where(life => life.Failed).Sum(life => life.Count) / 5, 20),
                    Math.Min(fitted, 100) + 2
                )
        );
        if (bins > 1000)
            throw ModelException.PastLimit("the number of bins", 1000, "use fewer", call.Place("bins"));
        var (observed, expected, isComplete) = ChiSquare.Binned(law.Distribution, lives, bins);
        int freedom = bins - fitted - (isComplete ? 1 : 0);
        return freedom > 0
            ? Verdict(call, observed, expected, freedom)
            : throw call.Wrong(
                "bins",
                $"{bins} bins leave no degree of freedom after {fitted} fitted parameters",
                "use more bins"
            );
    }
}
