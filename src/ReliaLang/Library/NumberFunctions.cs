using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Functions of one number, which go item by item on a list.</summary>
internal static class NumberFunctions
{
    public static readonly ParameterType Numbers = ParameterType
        .Of<Quantity>("a quantity")
        .OrList("a quantity, or a list");

    private static readonly (string Name, string Words, Func<double, double> Function)[] Trigonometry =
    [
        ("sin", "sine", Math.Sin),
        ("cos", "cosine", Math.Cos),
        ("tan", "tangent", Math.Tan),
        ("asin", "inverse sine", Math.Asin),
        ("acos", "inverse cosine", Math.Acos),
        ("atan", "inverse tangent", Math.Atan),
        ("sinh", "hyperbolic sine", Math.Sinh),
        ("cosh", "hyperbolic cosine", Math.Cosh),
        ("tanh", "hyperbolic tangent", Math.Tanh),
    ];

    public static IEnumerable<Builtin> All() =>
        [
            Checks.Function,
            Unary("abs", "The absolute value.", Math.Abs, dimension => dimension),
            Unary("sqrt", "The square root.", Math.Sqrt, dimension => dimension.Power(0.5)),
            Unary("exp", "e to the power x.", Math.Exp),
            Unary("ln", "The natural logarithm.", Math.Log),
            Unary("log10", "The logarithm to base 10.", Math.Log10),
            .. Trigonometry.Select(each =>
                Unary(each.Name, $"The {each.Words}; angles are in radians.", each.Function)
            ),
            new(
                "mod",
                "What is left of x after taking out whole multiples of a step. It has the sign of x.",
                [
                    new("x", ParameterType.Amount, "A quantity.") { CarriesError = true },
                    new("step", ParameterType.Amount, "Of the same unit."),
                ],
                Modulo
            )
            {
                WhenPending = call => Quantity.Pending(call.SharedDimension("x", "step")),
            },
            Rounding("round", "The nearest whole number. Halves go away from zero.", x =>
                Math.Round(Snapped(2 * x) / 2, MidpointRounding.AwayFromZero)
            ),
            Rounding("floor", "The greatest whole number that is not above x.", x => Math.Floor(Snapped(x))),
            Rounding("ceil", "The least whole number that is not below x.", x => Math.Ceiling(Snapped(x))),
        ];

    /// <summary>So that floor(0.3 / 0.1) is 3, as it is on paper.</summary>
    private static double Snapped(double x) =>
        Math.Abs(x - Math.Round(x)) <= Comparison.RoundingError * Math.Abs(x) ? Math.Round(x) : x;

    public static Value Each(Value value, Func<Quantity, Value> function) =>
        value is ListValue list ? list.Map(item => Each(item, function)) : function((Quantity)value);

    private static Dimension Plain(Arguments call, Quantity x) =>
        x.Dimension.IsPlain
            ? Dimension.None
            : throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"'{call.Name}' needs a plain number, but this is {x.Kind}",
                $"divide it by a unit first, as in 'x / {new Quantity(1, x.Dimension)}'",
                call.Place("x")
            );

    private static Quantity Modulo(Arguments call)
    {
        var x = call.Get<Quantity>("x");
        double step = call.Number("step");
        var rest = Arithmetic.Apply("mod", number => number % step, x, call.SharedDimension("x", "step"));
        if (!x.HasError)
            return rest;

        // Trials could miss the jump at a multiple of the step, on either side of which lie the extremes.
        double least = Intervals.Least(x);
        double greatest = Intervals.Greatest(x);
        if (Math.Truncate(least / step) == Math.Truncate(greatest / step))
            return rest;
        double lowest = least < 0 ? -Math.Abs(step) : 0;
        double highest = greatest > 0 ? Math.Abs(step) : 0;
        return Quantity.Of(rest.Number, rest.Dimension, Intervals.Farthest(rest.Number, lowest, highest), x.ErrorKind);
    }

    /// <summary>Whether the interval of an angle holds an odd multiple of a right angle.</summary>
    private static bool HoldsPoleOfTangent(Quantity angle) =>
        angle.HasError
        && Math.Round(Intervals.Least(angle) / Math.PI) != Math.Round(Intervals.Greatest(angle) / Math.PI);

    /// <param name="dimension">That of the result, from that of x. Without it, both are plain numbers.</param>
    private static Builtin Unary(
        string name,
        string description,
        Func<double, double> function,
        Func<Dimension, Dimension>? dimension = null
    )
    {
        Quantity Apply(Arguments call, Quantity x)
        {
            var result = Arithmetic.Apply(name, function, x, dimension?.Invoke(x.Dimension) ?? Plain(call, x));
            bool isUnbounded = name == "tan" && HoldsPoleOfTangent(x);
            return isUnbounded
                ? Quantity.Of(result.Number, result.Dimension, double.PositiveInfinity, x.ErrorKind)
                : result;
        }

        string meaning = dimension is null ? "A plain number." : "A quantity of any unit.";
        Parameter[] parameters = [new("x", Numbers, meaning) { CarriesError = true }];
        return new(name, description, parameters, call => Each(call["x"], x => Apply(call, x))) { TakesPending = true };
    }

    private static Builtin Rounding(string name, string description, Func<double, double> function)
    {
        Quantity Apply(Arguments call, Quantity x)
        {
            var dimension = call.Has("to") ? call.SharedDimension("to", "x") : Plain(call, x);
            if (call.HasPending("to"))
                return Quantity.Pending(dimension);
            double step = call.Number("to", 1);
            // Adding 0 turns −0 into 0.
            return Arithmetic.Apply(name, number => function(number / step) * step + 0.0, x, dimension);
        }

        Parameter[] parameters =
        [
            new("x", Numbers, "A plain number, or a quantity if 'to' is given.") { CarriesError = true },
            Parameter.Named("to", ParameterType.PositiveAmount, "The step, such as 1 day; 1 by default."),
        ];
        return new(name, description, parameters, call => Each(call["x"], x => Apply(call, x))) { TakesPending = true };
    }
}
