using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class DistributionFunctions
{
    private const double LeastShape = 0.01;
    private const double GreatestShape = 1e7;

    /// <summary>An error factor is this quantile over the median.</summary>
    private const double ErrorFactorQuantile = 0.95;

    private static readonly Parameter Subject = new("law", ParameterType.Distribution, "The distribution.");

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "exponential",
                "A constant rate. Give the rate, or its inverse.",
                [
                    Parameter.Optional("rate", ParameterType.AmountFromZero, "The rate. With 0, it never happens."),
                    Parameter.Named("mttf", ParameterType.AmountFromZero, "The mean time to failure."),
                    Parameter.Named("mttr", ParameterType.AmountFromZero, "The mean time to restore."),
                    Parameter.Named("mean", ParameterType.AmountFromZero, "The mean of anything else."),
                ],
                Exponential
            )
            {
                TakesPending = true,
            },
            Shaped("weibull", "Wear-out for a shape above 1, and early failures for one below.", (shape, scale) =>
                new WeibullDistribution(shape, scale)
            ),
            new(
                "lognormal",
                "A distribution whose logarithm is normal. Give the median or the mean, and sigma or the error factor.",
                [
                    Parameter.Optional("median", ParameterType.PositiveAmount, "The median."),
                    Parameter.Named("mean", ParameterType.PositiveAmount, "The mean, as handbooks give it."),
                    Parameter.Named(
                        "sigma",
                        ParameterType.FromZero,
                        "The standard deviation of the natural logarithm."
                    ),
                    Parameter.Named("error_factor", ParameterType.Positive, "The 95th percentile over the median."),
                ],
                Lognormal
            )
            {
                TakesPending = true,
            },
            new(
                "normal",
                "The normal distribution. As a time to failure or repair it is cut off at 0.",
                [
                    new("mean", ParameterType.Amount, "The mean."),
                    new("sd", ParameterType.AmountFromZero, "The standard deviation."),
                ],
                Normal
            )
            {
                WhenPending = call => PendingOf(call, "mean", "sd"),
            },
            Shaped("gamma", "The gamma distribution, whose mean is shape × scale.", (shape, scale) =>
                new GammaDistribution(shape, scale)
            ),
            new(
                "uniform",
                "All values between two are equally likely.",
                [new("from", ParameterType.Amount, "The least."), new("to", ParameterType.Amount, "The greatest.")],
                Uniform
            )
            {
                WhenPending = call => PendingOf(call, "to", "from"),
            },
            new(
                "beta",
                "The beta distribution on 0 to 1, whose mean is a / (a + b).",
                [
                    new("a", ParameterType.Positive, "The first shape."),
                    new("b", ParameterType.Positive, "The second shape."),
                ],
                call => new DistributionValue(new BetaDistribution(Shape(call, "a"), Shape(call, "b")), Dimension.None)
            )
            {
                WhenPending = _ => Pending.Distribution(Dimension.None),
            },
            new(
                "histogram",
                "Bins with weights, uniform within each.",
                [
                    new(
                        "edges",
                        ParameterType.Amount.Listed("a list of quantities"),
                        "The edges, rising: one more than there are bins."
                    ),
                    new(
                        "weights",
                        ParameterType.FromZero.Listed("a list of numbers"),
                        "How likely each bin is, in proportion."
                    ),
                ],
                Histogram
            )
            {
                WhenPending = call => PendingOf(call, "edges"),
            },
            new("fixed", "Always the same value.", [new("t", ParameterType.Amount, "The value.")], call =>
                Of(call, new FixedDistribution(call.Number("t")), "t")
            )
            {
                WhenPending = call => PendingOf(call, "t"),
            },
            new(
                "truncated",
                "A distribution cut off at one end or both, and scaled up to a total of 1.",
                [
                    Subject,
                    Parameter.Named("from", ParameterType.Amount, "The least value."),
                    Parameter.Named("to", ParameterType.Amount, "The greatest value."),
                ],
                Truncated
            )
            {
                TakesPending = true,
            },
            new(
                "capped",
                "A probability as it is, except that 'uncertainty' takes a draw above 1 as 1 and one below 0 as 0, "
                    + "and says how often.",
                [new("p", ParameterType.Number, "The probability.")],
                Capped
            )
            {
                TakesPending = true,
            },
            AtValue("cdf", "The probability of a value up to x.", "x", each => each.Cdf, _ => Dimension.None),
            AtValue(
                "hazard",
                "The rate of failing at t, having lasted until then.",
                "t",
                each => each.Hazard,
                dimension => dimension.Inverse
            ),
            new(
                "periodic_test",
                "The unavailability of the periodically tested item of the Open-PSA format. "
                    + "Its arguments are plain numbers, in hours and per hour.",
                [
                    new("rate", ParameterType.FromZero, "The failure rate."),
                    new("every", ParameterType.Positive, "The time between tests."),
                    new("first", ParameterType.FromZero, "The time of the first."),
                    new(
                        "at",
                        ParameterType.FromZero,
                        "The time. At the very date of a test, the item is as just before it."
                    ),
                    Parameter.Named(
                        "repair",
                        ParameterType.FromZero,
                        "The repair rate. By default, repair takes no time."
                    ),
                    Parameter.Named("rate_in_test", ParameterType.FromZero, "The failure rate during a test."),
                    Parameter.Named("damage", ParameterType.Probability, "The probability that a test fails the item."),
                    Parameter.Named("duration", ParameterType.FromZero, "How long a test takes."),
                    Parameter.Named(
                        "available",
                        ParameterType.Condition,
                        "Whether the item is up during a test; true by default."
                    ),
                    Parameter.Named(
                        "coverage",
                        ParameterType.Probability,
                        "The probability that one test finds a failure; 1 by default."
                    ),
                    Parameter.Named(
                        "bad_restart",
                        ParameterType.Probability,
                        "The probability that a repair leaves the item failed."
                    ),
                ],
                PeriodicUnavailability
            )
            {
                WhenPending = _ => Pending.Number,
            },
            new(
                "quantile",
                "The value that is not exceeded with probability p.",
                [
                    Subject,
                    new("p", ParameterType.Probability.OrList("a probability, or a list"), "The probability.")
                    {
                        CarriesError = true,
                    },
                ],
                Quantile
            )
            {
                WhenPending = call => PendingAtEach(call["p"], call.Get<DistributionValue>("law").Dimension),
            },
        ];

    /// <param name="sized">The arguments that are in the distribution's unit.</param>
    private static DistributionValue Of(Arguments call, Distribution distribution, params ReadOnlySpan<string> sized) =>
        new(distribution, call.SharedDimension(sized), Origin(call, sized[0]));

    private static DistributionValue PendingOf(Arguments call, params ReadOnlySpan<string> sized) =>
        Pending.Distribution(call.SharedDimension(sized), Origin(call, sized[0]));

    private static DistributionOrigin Origin(Arguments call, string name) => new(name, call.Place(name));

    private static Value PendingAtEach(Value places, Dimension dimension) =>
        NumberFunctions.Each(places, _ => Quantity.Pending(dimension));

    private static double Finite(Arguments call, string name) =>
        double.IsFinite(call.Number(name))
            ? call.Number(name)
            : throw call.Wrong(name, $"'{name}' must be finite", "check what it is divided by");

    private static double Shape(Arguments call, string name)
    {
        double shape = call.Number(name);
        if (shape is >= LeastShape and <= GreatestShape)
            return shape;
        throw call.Wrong(
            name,
            $"'{name}' must lie between 0.01 and 1e7, but it is {call[name]}",
            "check that the shape and the scale are not swapped"
        );
    }

    private static Builtin Shaped(string name, string description, Func<double, double, Distribution> make) =>
        new(
            name,
            description,
            [
                new("shape", ParameterType.Positive, "The shape."),
                new("scale", ParameterType.PositiveAmount, "The scale."),
            ],
            call => Of(call, make(Shape(call, "shape"), call.Number("scale")), "scale")
        )
        {
            WhenPending = call => PendingOf(call, "scale"),
        };

    private static DistributionValue Exponential(Arguments call)
    {
        string given = call.OneOf("rate", "mttf", "mttr", "mean");
        bool isRate = given == "rate";
        var dimension = isRate ? call.SharedDimension(given).Inverse : call.SharedDimension(given);
        if (call.IsPending)
            return Pending.Distribution(dimension, Origin(call, given));
        double rate = isRate ? Finite(call, given) : 1 / call.Number(given);
        if (double.IsFinite(rate))
            return new DistributionValue(new ExponentialDistribution(rate), dimension, Origin(call, given));
        throw call.Wrong(
            given,
            $"'{given}' must be above 0",
            given != "mttf"
                ? "give the real time, however short"
                : "for an item that is failed from the start, write 'probability: 1'"
        );
    }

    private static DistributionValue Lognormal(Arguments call)
    {
        string given = call.OneOf("sigma", "error_factor");
        string centre = call.OneOf("median", "mean");
        if (call.IsPending)
            return PendingOf(call, centre);
        double spread = call.Number(given);
        double sigma = given == "sigma" ? spread : Math.Log(spread) / StandardNormal.Quantile(ErrorFactorQuantile);
        if (sigma < 0)
        {
            throw call.Wrong(
                given,
                $"an error factor is at least 1, but this is {call[given]}",
                "it is the 95th percentile over the median"
            );
        }
        double median = call.Number(centre) * (centre == "mean" ? Math.Exp(-sigma * sigma / 2) : 1);
        if (median == 0)
            throw call.Wrong(
                given,
                $"with this '{given}', the median is below all numbers",
                "check that 'sigma:' and 'error_factor:' are not mixed up"
            );
        return Of(call, sigma == 0 ? new FixedDistribution(median) : new LognormalDistribution(median, sigma), centre);
    }

    private static DistributionValue Normal(Arguments call)
    {
        double mean = call.Number("mean");
        double sd = Finite(call, "sd");
        return Of(call, sd == 0 ? new FixedDistribution(mean) : new NormalDistribution(mean, sd), "mean", "sd");
    }

    private static DistributionValue Uniform(Arguments call)
    {
        double from = call.Number("from");
        double to = call.Number("to");
        if (from > to)
            throw call.Wrong("to", $"the range runs backwards, from {call["from"]} to {call["to"]}", "swap the ends");
        return Of(call, from == to ? new FixedDistribution(to) : new UniformDistribution(from, to), "to", "from");
    }

    private static DistributionValue Histogram(Arguments call)
    {
        double[] edges = call.Numbers("edges");
        double[] weights = call.Numbers("weights");
        if (edges.Length != weights.Length + 1 || edges.Zip(edges.Skip(1)).Any(bin => bin.First >= bin.Second))
        {
            throw call.Wrong(
                "edges",
                $"{weights.Length} bins need {weights.Length + 1} edges, each above the one before",
                "give the lower edge of the first bin, and then the upper edge of each"
            );
        }
        double total = weights.Sum();
        if (total == 0)
            throw call.Wrong("weights", "the weights are all 0", "give at least one bin a weight");
        return Of(call, new HistogramDistribution(edges, [.. weights.Select(weight => weight / total)]), "edges");
    }

    private static Quantity Capped(Arguments call)
    {
        var given = call.Get<Quantity>("p");
        if (given.IsPending || call.Evaluator.Environment.Sample is not { } sample)
            return given;

        double capped = sample.Cap(given.Number);
        return capped == given.Number ? given : Quantity.Plain(capped);
    }

    private static DistributionValue Truncated(Arguments call)
    {
        var whole = call.Get<DistributionValue>("law");
        var ofEnds = call.SharedDimension("from", "to");
        var dimension = whole.Dimension.Meet(ofEnds)
            ?? throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"this is a distribution of {whole.Dimension.Description}, but it is cut off at {ofEnds.Description}",
                "give both the same unit",
                call.At
            );
        if (call.IsPending)
            return Pending.Distribution(dimension);

        double from = call.Number("from", double.NegativeInfinity);
        double to = call.Number("to", double.PositiveInfinity);
        if (from <= whole.Distribution.Least && to >= whole.Distribution.Greatest)
            return whole;

        var cut = new TruncatedDistribution(whole.Distribution, from, to);
        return cut.Least < cut.Greatest && cut.Kept > 0
            ? new DistributionValue(cut, dimension)
            : throw call.Wrong(
                "law",
                "the distribution has no probability between these ends",
                "check the ends and their units"
            );
    }

    private static Quantity PeriodicUnavailability(Arguments call)
    {
        if (call.Number("duration", 0) > call.Number("every"))
        {
            throw call.Wrong(
                "duration",
                "a test cannot take longer than the time between tests",
                "check the order of the arguments"
            );
        }
        var test = new Engines.Markov.PeriodicTest(
            call.Number("rate"),
            call.Number("every"),
            call.Number("first"),
            call.Number("repair", double.PositiveInfinity),
            call.Number("rate_in_test", 0),
            call.Number("damage", 0),
            call.Number("duration", 0),
            call.Flag("available", true),
            call.Number("coverage", 1),
            call.Number("bad_restart", 0)
        );
        return Quantity.Plain(test.Unavailability(call.Number("at")));
    }

    private static Value Quantile(Arguments call)
    {
        var subject = call.Get<DistributionValue>("law");
        // The interval of a probability may reach past 0 or 1.
        double At(double p) => subject.Distribution.Quantile(Math.Clamp(p, 0, 1));
        return NumberFunctions.Each(call["p"], p => Arithmetic.Apply("quantile", At, p, subject.Dimension));
    }

    /// <summary>Declares a function of a distribution at a value in its unit.</summary>
    /// <param name="resultDimension">From that of the value.</param>
    private static Builtin AtValue(
        string name,
        string description,
        string parameter,
        Func<Distribution, Func<double, double>> function,
        Func<Dimension, Dimension> resultDimension
    )
    {
        Value Run(Arguments call)
        {
            var subject = call.Get<DistributionValue>("law");
            var given = call.SharedDimension(parameter);
            var shared = subject.Dimension.Meet(given)
                ?? throw new ModelException(
                    DiagnosticKind.WrongUnit,
                    $"this is a distribution of {subject.Dimension.Description}, but '{parameter}' is "
                        + $"{given.Description}",
                    "give both the same unit",
                    call.Place(parameter)
                );
            var dimension = resultDimension(shared);
            if (call.IsPending)
                return PendingAtEach(call[parameter], dimension);
            var atValue = function(subject.Distribution);
            return NumberFunctions.Each(call[parameter], x => Arithmetic.Apply(name, atValue, x, dimension));
        }

        var value = new Parameter(parameter, NumberFunctions.Numbers, "In the distribution's unit.")
        {
            CarriesError = true,
        };
        return new(name, description, [Subject, value], Run) { TakesPending = true };
    }
}
