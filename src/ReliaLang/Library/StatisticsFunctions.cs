using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Statistics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Estimates, tests and fits from field data. They take any one dimension, and answer in it.</summary>
internal static class StatisticsFunctions
{
    private const double DefaultConfidence = 0.9;
    private const double DefaultSignificance = 0.1;
    private const long MostEvents = 1_000_000_000;
    private const double GreatestShape = 1e9;
    private const double RoundingTolerance = 1e-12;

    /// <summary>Cochran's rule: the chi-square test needs this many expected in each bin.</summary>
    private const int LeastExpected = 5;

    private const int MostDefaultBins = 20;
    private const int MostFittedForDefaultBins = 100;
    private const int MostBins = 1000;

    /// <summary>Bounds wider than this factor say too little to rest a decision on.</summary>
    private const double WidestUsefulBounds = 1e3;

    private static readonly ParameterType Amounts = ParameterType.FiniteFromZero.Listed("a list of quantities");
    private static readonly ParameterType Counts = ParameterType.FromZero.Listed("a list of counts");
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
                "A constant rate and its mean time, with chi-square bounds: "
                    + "rate, mean, and each with _lower and _upper.",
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
            )
            {
                WhenPending = call =>
                    RecordValue.Of([.. PendingBounded(["rate", "mean"], call.SharedDimension("time"))]),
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
                "Laplace's test: statistic, which is above 0 if failures come ever faster, and the two-sided p_value.",
                Process,
                TrendTest
            )
            {
                TakesPending = true,
            },
            new(
                "fit_power_law",
                "The shape and scale of a repairable item's failures, "
                    + "whose expected number by t is (t / scale) ^ shape.",
                Process,
                PowerLaw
            )
            {
                TakesPending = true,
            },
            Fit("fit_weibull", ["shape", "scale"], LifeFits.Weibull),
            Fit("fit_exponential", ["rate", "mean"], LifeFits.Exponential),
            Fit("fit_lognormal", ["median", "sigma"], LifeFits.Lognormal),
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
            )
            {
                TakesPending = true,
            },
        ];

    /// <summary>The chance that the truth lies beyond one of two bounds.</summary>
    private static double Tail(Arguments call) => (1 - call.Number("confidence", DefaultConfidence)) / 2;

    /// <param name="data">The dimension of the times.</param>
    private static Dimension DimensionOf(string estimate, Dimension data) =>
        estimate switch
        {
            "shape" or "sigma" => Dimension.None,
            "rate" => data.Inverse,
            "mean" or "median" or "scale" => data,
            _ => throw new ArgumentOutOfRangeException(nameof(estimate)),
        };

    private static (string, Value)[] Bounded(string estimate, double value, double lower, double upper, Dimension data)
    {
        var dimension = DimensionOf(estimate, data);
        return
        [
            (estimate, new Quantity(value, dimension)),
            (estimate + "_lower", new Quantity(lower, dimension)),
            (estimate + "_upper", new Quantity(upper, dimension)),
        ];
    }

    private static IEnumerable<(string, Value)> PendingBounded(string[] estimates, Dimension data) =>
        estimates.SelectMany(estimate => Bounded(estimate, double.NaN, double.NaN, double.NaN, data));

    private static RecordValue RateEstimate(Arguments call)
    {
        double events = Math.Round(call.Number("events"));
        double time = call.Number("time");
        bool stoppedAtEvent = call.Flag("stopped_at_event");
        if (events == 0 && stoppedAtEvent)
        {
            throw call.Wrong(
                "stopped_at_event",
                "with no event, the watch cannot have ended at one",
                "remove 'stopped_at_event:'"
            );
        }
        if (events > MostEvents)
        {
            throw ModelException.PastLimit(
                "the number of events",
                MostEvents,
                "divide the events by the time: the bounds are then within 0.01 %",
                call.Place("events")
            );
        }
        double lower = events == 0 ? 0 : ChiSquare.Quantile(Tail(call), 2 * events) / 2 / time;
        double upperFreedom = stoppedAtEvent ? 2 * events : 2 * events + 2;
        double upper = ChiSquare.Critical(Tail(call), upperFreedom) / 2 / time;
        var dimension = call.SharedDimension("time");
        return RecordValue.Of([
            .. Bounded("rate", events / time, lower, upper, dimension),
            .. Bounded("mean", time / events, 1 / upper, 1 / lower, dimension),
        ]);
    }

    private static RecordValue ConstantRateTest(Arguments call)
    {
        call.SharedDimension("exposure");
        if (call.IsPending)
            return PendingVerdict();
        double[] counts = call.Numbers("counts");
        double[] exposure = Beside(call, "exposure", "counts", 1);
        if (counts.Length < 2 || counts.Sum() == 0)
        {
            throw call.Wrong(
                "counts",
                "the test needs at least 2 intervals, and a failure in one of them",
                "split the time under watch, for example with 'per_year'"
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
                    + "so the chi-square law is only a rough guide",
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
        double end = call.Number("end");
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

    /// <summary>Crow's maximum-likelihood estimates for a watch that ends at a set time.</summary>
    private static RecordValue PowerLaw(Arguments call)
    {
        var dimension = call.SharedDimension("times", "end");
        if (call.IsPending)
            return RecordValue.Of(("shape", Pending.Number), ("scale", Quantity.Pending(dimension)));
        var (times, end) = Failures(call);
        double shape = times.Length / times.Sum(time => Math.Log(end / time));
        double scale = end / Math.Pow(times.Length, 1 / shape);
        if (shape is > 0 and < GreatestShape && scale > 0)
            return RecordValue.Of(("shape", Quantity.Plain(shape)), ("scale", new Quantity(scale, dimension)));
        string cause = times.Min() == 0 ? "a failure comes at time 0" : "every failure comes at the end";
        throw call.Wrong(
            "times",
            $"the shape has no estimate, because {cause}",
            "use 'rate_estimate' for a constant rate",
            times.Min() == 0 ? call.Get<ListValue>("times")[Array.IndexOf(times, 0)] : null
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
        {
            throw call.Wrong(
                name,
                $"'{name}' has {Wording.Count(list.Count, "item")}, but '{first}' has {count:N0}",
                "give one for each"
            );
        }
        return name == "failed" ? [.. list.Select(flag => FailureFlag(call, flag))] : call.Numbers(name);
    }

    private static double FailureFlag(Arguments call, Value flag) =>
        flag switch
        {
            Quantity { Number: 0 or 1, Dimension.IsPlain: true } number => number.Number,
            BooleanValue or TextValue when bool.TryParse(flag.ToString(), out bool failed) => failed ? 1 : 0,
            MissingValue empty => throw Arithmetic.EmptyCell(empty),
            _ => throw call.Wrong(
                "failed",
                $"'failed' holds 1 or 0, or true or false, not '{Wording.Short($"{flag}")}'",
                "make it with a comparison, as in '[r.state == \"failed\" for r in t]'",
                flag
            ),
        };

    private static Life[] LivesOf(Arguments call)
    {
        double[] failed = Beside(call, "failed", "times", 1);
        double[] count = Beside(call, "count", "times", 1);
        double[] entry = Beside(call, "entry", "times", 0);
        Life[] lives =
        [
            .. call.Numbers("times").Select((time, i) => new Life(time, failed[i] == 1, count[i], entry[i])),
        ];
        int late = Array.FindIndex(lives, life => life.Entry > life.Time);
        if (late < 0)
            return lives;
        throw call.Wrong(
            "entry",
            $"item {late + 1} enters the watch after its own time",
            "both are ages, counted from when the unit was new",
            call.Get<ListValue>("entry")[late],
            call.Get<ListValue>("times")[late]
        );
    }

    private static Builtin Fit(string name, string[] estimates, Func<Life[], Fit> method) =>
        new(
            name,
            $"A maximum-likelihood fit: {string.Join(" and ", estimates)}, each with _lower and _upper; "
                + "log_likelihood, aic, and the law.",
            [.. Lives, Confidence],
            call => Fitted(call, method)
        )
        {
            WhenPending = call => PendingFit(estimates, call.SharedDimension("times", "entry")),
        };

    private static RecordValue PendingFit(string[] estimates, Dimension dimension) =>
        RecordValue.Of([
            .. PendingBounded(estimates, dimension),
            ("log_likelihood", Pending.Number),
            ("aic", Pending.Number),
            ("law", Pending.Distribution(dimension)),
        ]);

    /// <summary>The bounds are Wald's, on the logarithm of each parameter.</summary>
    private static RecordValue Fitted(Arguments call, Func<Life[], Fit> method)
    {
        var dimension = call.SharedDimension("times", "entry");
        var lives = LivesOf(call);
        var fit = FitNamingCells(call, lives, method);
        double z = -StandardNormal.Quantile(Tail(call));
        List<(string, Value)> estimates = [];
        foreach (var (parameter, value, logError) in fit.Parameters)
        {
            double factor = Math.Exp(z * logError);
            CheckBounds(call, parameter, value, factor);
            estimates.AddRange(Bounded(parameter, value, value / factor, value * factor, dimension));
            if (parameter == "rate")
                estimates.AddRange(Bounded("mean", 1 / value, 1 / value / factor, factor / value, dimension));
        }
        return RecordValue.Of([
            .. estimates,
            ("log_likelihood", Quantity.Plain(fit.LogLikelihood)),
            ("aic", Quantity.Plain(2 * fit.Parameters.Length - 2 * fit.LogLikelihood)),
            ("law", new DistributionValue(fit.Distribution, dimension) { FittedTo = lives }),
        ]);
    }

    private static Fit FitNamingCells(Arguments call, Life[] lives, Func<Life[], Fit> method)
    {
        try
        {
            return method(lives);
        }
        catch (RefusalException refused) when (refused.Refusal.Kind == RefusalKind.FailureAtTimeZero)
        {
            int first = Array.FindIndex(lives, life => life is { Failed: true, Time: 0, Count: > 0 });
            throw CellOrigin.Blame(refused.AsMistake()!, call.Get<ListValue>("times")[first]);
        }
    }

    private static void CheckBounds(Arguments call, string parameter, double value, double factor)
    {
        if (!(value / factor > 0 && double.IsFinite(value * factor)))
        {
            throw new ModelException(
                DiagnosticKind.Unsolvable,
                $"the data say almost nothing about the {parameter}: its bounds are beyond all numbers",
                "use 'fit_exponential' or 'rate_estimate', or gather more failures"
            );
        }
        if (factor > WidestUsefulBounds)
        {
            call.Evaluator.Report(
                DiagnosticKind.DoubtfulData,
                call.At,
                $"the data fix the {parameter} only within a factor of {Wording.Number(factor, 2)}",
                "do not rest a decision on this fit; gather more failures"
            );
        }
    }

    private static RecordValue FitTest(Arguments call)
    {
        var given = call["law"] is RecordValue fit && fit.Names.Contains("law") ? fit["law"] : call["law"];
        ParameterType.Distribution.Check(given, "law", call.Place("law"));
        var tested = (DistributionValue)given;
        Arithmetic.Common(tested.Dimension, call.SharedDimension("times", "entry"), "compare");
        if (call.IsPending)
            return PendingVerdict();

        var lives = LivesOf(call);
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
        if (tested.FittedTo is null || !tested.FittedTo.SequenceEqual(lives))
            return 0;
        return tested.Distribution is ExponentialDistribution ? 1 : 2;
    }

    private static int DefaultBins(Life[] lives, int fitted)
    {
        double failures = lives.Where(life => life.Failed).Sum(life => life.Count);
        int leavingOneFreedom = Math.Min(fitted, MostFittedForDefaultBins) + 2;
        return (int)Math.Max(Math.Min(failures / LeastExpected, MostDefaultBins), leavingOneFreedom);
    }
}
