using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Running;

/// <summary>Makes the literal that a typed value stands for, so that it meets the checks of a written one.</summary>
/// <param name="at">Where messages about any part of the value point.</param>
internal sealed class TypedValueSyntax(Location at)
{
    /// <exception cref="ModelException">No literal can hold the value.</exception>
    public ExpressionSyntax Of(ParamValue value)
    {
        if (value.Depth > Limits.Nesting)
            throw ModelException.PastLimit("the depth of this list", Limits.Nesting, "nest fewer lists");
        return value.Content switch
        {
            double number => Number(number, value.Unit),
            bool truth => new BooleanSyntax(at, truth),
            string text => new TextSyntax(at, text),
            DateTime date => new DateSyntax(at, date),
            ParamValue[] items => new ListSyntax(at, Array.ConvertAll(items, Of)),
            _ => throw new InvalidOperationException($"No literal for {value.Content.GetType().Name}."),
        };
    }

    private static ModelException NotAUnit(string unit) =>
        new(
            DiagnosticKind.BadOption,
            $"'{Wording.Short(unit)}' is not a unit",
            "give a unit, or units joined by *, / and ^, as in 'day', '1/h' or 'EUR/year'"
        );

    private static bool IsExponent(ExpressionSyntax power) =>
        power
            is NumberSyntax { Unit: null }
                or UnarySyntax { Operator: Operator.Negate, Operand: NumberSyntax { Unit: null } };

    private ExpressionSyntax Number(double number, string unit)
    {
        if (!double.IsFinite(number))
            throw new ModelException(DiagnosticKind.BadOption, "this number is not finite", "give a finite number");
        if (unit.Length == 0)
            return new NumberSyntax(at, number, null);

        var mistakes = new DiagnosticBag();
        var parsed = Parser.ParseExpression(new SourceText("", unit[0] == '/' ? $"1{unit}" : unit), mistakes);
        if (parsed is null || mistakes.HasErrors || unit.Contains('#'))
            throw NotAUnit(unit);
        return Scaled(parsed, number) ?? throw NotAUnit(unit);
    }

    /// <summary>
    /// A number of some unit; null if the expression is more than a unit. The number joins the first factor, as in
    /// "3 EUR / year", so that it is rounded as the written value is.
    /// </summary>
    private ExpressionSyntax? Scaled(ExpressionSyntax unit, double number)
    {
        switch (unit)
        {
            case NameSyntax name:
                return new NumberSyntax(at, number, name with { At = at });
            case NumberSyntax { Value: 1, Unit: null }:
                return new NumberSyntax(at, number, null);
            case BracketedSyntax bracketed:
                return Scaled(bracketed.Inner, number);
            case OperationSyntax { Operators: [Operator.Power], Operands: [var root, var power] }
                when IsExponent(power):
                if (Scaled(root, 1) is not { } one)
                    return null;
                var raised = new OperationSyntax(at, [one, power], [Operator.Power]);
                return new OperationSyntax(at, [new NumberSyntax(at, number, null), raised], [Operator.Multiply]);
            case OperationSyntax product
                when product.Operators.All(sign => sign is Operator.Multiply or Operator.Divide):
                var factors = product.Operands.Select((factor, index) => Scaled(factor, index == 0 ? number : 1));
                ExpressionSyntax[] units = [.. factors.OfType<ExpressionSyntax>()];
                return units.Length < product.Operands.Length
                    ? null
                    : new OperationSyntax(at, units, product.Operators);
            default:
                return null;
        }
    }
}
