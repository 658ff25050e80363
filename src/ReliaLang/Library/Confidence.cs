using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The arguments and the fields of confidence bounds.</summary>
internal static class Confidence
{
    public static readonly Parameter[] Parameters =
    [
        Parameter.Named("confidence", ParameterType.Confidence, "The confidence level of the bounds; 90 % by default."),
        Parameter.Named(
            "sides",
            ParameterType.PositiveCount,
            "With 1, each bound alone has that confidence; 2 by default."
        ),
    ];

    /// <param name="inherited">That of the fit which is asked about.</param>
    public static ConfidenceLevel Of(Arguments call, ConfidenceLevel? inherited = null)
    {
        var asked = new ConfidenceLevel(
            call.Number("confidence", inherited?.Level ?? 0.9),
            call.Whole("sides", inherited?.Sides ?? 2)
        );
        if (asked.Sides > 2)
            throw call.Wrong(
                "sides",
                $"'sides' must be 1 or 2, but it is {call["sides"]}",
                "write 'sides: 1' for one-sided bounds"
            );
        if (asked.Tail > 0.5)
            throw call.Wrong(
                "confidence",
                "with a confidence under 50 %, a one-sided bound lies on the wrong side",
                "give the confidence, such as 90 %, and not the risk"
            );
        return asked;
    }

    /// <summary>A figure with its bounds, as three fields.</summary>
    public static (string, Value)[] Fields(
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

    public static (string, Value)[] PendingFields(string name, Dimension dimension) =>
        Fields(name, double.NaN, double.NaN, double.NaN, dimension);
}
