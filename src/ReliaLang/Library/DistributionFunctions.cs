using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class DistributionFunctions
{
    private static readonly Parameter TheLaw = new("law", ParameterType.Distribution, "The law.");

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "exponential",
                "A constant rate. Give the rate, or its inverse.",
                [
                    Parameter.Optional("rate", ParameterType.AmountFromZero, "The rate. With 0, it never happens."),
                    Parameter.Named("mttf", ParameterType.AmountFromZero, "The mean time to failure."),
                    Parameter.Named("mttr", ParameterType.AmountFromZero, "The mean time to restore."),
                ],
                Exponential
            ),
            Shaped("weibull", "Wear-out for a shape above 1, and early failures for one below.", (shape, scale) =>
                new WeibullDistribution(shape, scale)
            ),
            new(
                "lognormal",
                "A law whose logarithm is normal. Give sigma or the error factor.",
                [
                    new("median", ParameterType.PositiveAmount, "The median."),
                    Parameter.Named(
                        "sigma",
                        ParameterType.FromZero,
                        "The standard deviation of the natural logarithm."
                    ),
                    Parameter.Named("error_factor", ParameterType.Positive, "The 95th percentile over the median."),
                ],
                Lognormal
            ),
            new(
                "normal",
                "The normal law. As a time to failure or repair it is cut off at 0.",
                [
                    new("mean", ParameterType.Amount, "The mean."),
                    new("sd", ParameterType.AmountFromZero, "The standard deviation."),
                ],
                call =>
                    Of(
                        call,
                        Finite(call, "sd") == 0
                            ? new FixedDistribution(call.Number("mean"))
                            : new NormalDistribution(call.Number("mean"), call.Number("sd")),
                        "mean",
                        "sd"
                    )
            ),
            Shaped("gamma", "The gamma law, whose mean is shape × scale.", (shape, scale) =>
                new GammaDistribution(shape, scale)
            ),
            new(
                "uniform",
                "All values between two are equally likely.",
                [new("from", ParameterType.Amount, "The least."), new("to", ParameterType.Amount, "The greatest.")],
                call =>
                    Of(
                        call,
                        call.Number("from").CompareTo(call.Number("to")) switch
                        {
                            < 0 => new UniformDistribution(call.Number("from"), call.Number("to")),
                            0 => new FixedDistribution(call.Number("to")),
                            _ => throw call.Wrong(
                                "to",
                                $"the range runs backwards, from {call["from"]} to {call["to"]}",
                                "swap the ends"
                            ),
                        },
                        "to",
                        "from"
                    )
            ),
            new(
                "beta",
                "The beta law on 0 to 1, whose mean is a / (a + b).",
                [
                    new("a", ParameterType.Positive, "The first shape."),
                    new("b", ParameterType.Positive, "The second shape."),
                ],
                call => new DistributionValue(new BetaDistribution(Shape(call, "a"), Shape(call, "b")), Dimension.None)
            ),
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
            ),
            new("fixed", "Always the same value.", [new("t", ParameterType.Amount, "The value.")], call =>
                Of(call, new FixedDistribution(call.Number("t")), "t")
            ),
            new(
                "cdf",
                "The probability of a value up to x.",
                [TheLaw, new("x", NumberFunctions.Numbers, "In the law's unit.")],
                call => AtValue(call, "x", law => law.Cdf, _ => Dimension.None)
            ),
            new(
                "hazard",
                "The rate of failing at t, having lasted until then.",
                [TheLaw, new("t", NumberFunctions.Numbers, "In the law's unit.")],
                call => AtValue(call, "t", law => law.Hazard, dimension => dimension.Inverse)
            ),
            new(
                "periodic_test",
                "The unavailability of the periodically tested item of the Open-PSA format. Its arguments are plain numbers, in hours and per hour.",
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
                    Parameter.Named("damage", ParameterType.Probability, "The chance that a test fails the item."),
                    Parameter.Named("duration", ParameterType.FromZero, "How long a test takes."),
                    Parameter.Named(
                        "available",
                        ParameterType.Condition,
                        "Whether the item is up during a test; true by default."
                    ),
                    Parameter.Named(
                        "coverage",
                        ParameterType.Probability,
                        "The chance that one test finds a failure; 1 by default."
                    ),
                    Parameter.Named(
                        "bad_restart",
                        ParameterType.Probability,
                        "The chance that a repair leaves the item failed."
                    ),
                ],
                call =>
                    call.Number("duration", 0) > call.Number("every")
                        ? throw call.Wrong(
                            "duration",
                            "a test cannot take longer than the time between tests",
                            "check the order of the arguments"
                        )
                        : Quantity.Plain(
                            new Engines.Markov.PeriodicTest(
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
                            ).Unavailability(call.Number("at"))
                        )
            ),
            new(
                "quantile",
                "The value that is not exceeded with probability p.",
                [TheLaw, new("p", ParameterType.Probability.OrList("a probability, or a list"), "The probability.")],
                call =>
                    NumberFunctions.Each(call["p"], p =>
                        Arithmetic.Apply(
                            "quantile",
                            call.Get<DistributionValue>("law").Distribution.Quantile,
                            p,
                            call.Get<DistributionValue>("law").Dimension
                        )
                    )
            ),
        ];

    private static DistributionValue Of(Arguments call, Distribution law, params ReadOnlySpan<string> sized) =>
        new(law, call.SharedDimension(sized), new DistributionOrigin(sized[0], call.Place(sized[0])));

    private static double Finite(Arguments call, string name) =>
        double.IsFinite(call.Number(name))
            ? call.Number(name)
            : throw call.Wrong(name, $"'{name}' must be finite", "check what it is divided by");

    private static double Shape(Arguments call, string name) =>
        call.Number(name) is >= 0.01 and <= 1e7 and var shape
            ? shape
            : throw call.Wrong(
                name,
                $"'{name}' must lie between 0.01 and 1e7, but it is {call[name]}",
                "check that the shape and the scale are not swapped"
            );

    private static Builtin Shaped(string name, string description, Func<double, double, Distribution> make) =>
        new(
            name,
            description,
            [
                new("shape", ParameterType.Positive, "The shape."),
                new("scale", ParameterType.PositiveAmount, "The scale."),
            ],
            call => Of(call, make(Shape(call, "shape"), call.Number("scale")), "scale")
        );

    private static DistributionValue Exponential(Arguments call)
    {
        string given = call.OneOf("rate", "mttf", "mttr");
        var (rate, dimension) =
            given == "rate"
                ? (Finite(call, given), call.SharedDimension(given).Inverse)
                : (1 / call.Number(given), call.SharedDimension(given));
        return double.IsFinite(rate)
            ? new DistributionValue(
                new ExponentialDistribution(rate),
                dimension,
                new DistributionOrigin(given, call.Place(given))
            )
            : throw call.Wrong(
                given,
                $"'{given}' must be above 0",
                given == "mttr"
                    ? "give the real time, however short"
                    : "for an item that is failed from the start, write 'probability: 1'"
            );
    }

    private static DistributionValue Lognormal(Arguments call)
    {
        string given = call.OneOf("sigma", "error_factor");
        double sigma =
            given == "sigma" ? call.Number(given) : Math.Log(call.Number(given)) / StandardNormal.Quantile(0.95);
        if (sigma < 0)
            throw call.Wrong(
                given,
                $"an error factor is at least 1, but this is {call[given]}",
                "it is the 95th percentile over the median"
            );
        return Of(
            call,
            sigma == 0
                ? new FixedDistribution(call.Number("median"))
                : new LognormalDistribution(call.Number("median"), sigma),
            "median"
        );
    }

    private static DistributionValue Histogram(Arguments call)
    {
        double[] edges = call.Numbers("edges"),
            weights = call.Numbers("weights");
        if (edges.Length != weights.Length + 1 || edges.Zip(edges.Skip(1)).Any(bin => bin.First >= bin.Second))
            throw call.Wrong(
                "edges",
                $"{weights.Length} bins need {weights.Length + 1} edges, each above the one before",
                "give the lower edge of the first bin, and then the upper edge of each"
            );
        double total = weights.Sum();
        return total > 0
            ? Of(call, new HistogramDistribution(edges, [.. weights.Select(weight => weight / total)]), "edges")
            : throw call.Wrong("weights", "the weights are all 0", "give at least one bin a weight");
    }

    private static Value AtValue(
        Arguments call,
        string name,
        Func<Distribution, Func<double, double>> function,
        Func<Dimension, Dimension> result
    )
    {
        var law = call.Get<DistributionValue>("law");
        var dimension = law.Dimension.Meet(call.SharedDimension(name))
            ?? throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"this is a law of {law.Dimension.Description}, but '{name}' is {call.SharedDimension(name).Description}",
                "give both the same unit",
                call.Place(name)
            );
        return NumberFunctions.Each(call[name], x =>
            Arithmetic.Apply(call.Name, function(law.Distribution), x, result(dimension))
        );
    }
}
