using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class Optimisation
{
    private const int ScanSteps = 48;

    public static Builtin Minimize { get; } =
        new(
            "minimize",
            "The value of a param at which an expression is least, as {at, value}.",
            [
                new("expression", ParameterType.Formula, "What to make least."),
                new("vary", ParameterType.ParamName, "The param."),
                new("from", ParameterType.Amount, "The low end of its range."),
                new("to", ParameterType.Amount, "The high end."),
            ],
            Run
        )
        {
            IsJob = true,
        };

    private static Value Run(Arguments call)
    {
        if (call.Param("vary") is not { } param)
            return Unknown.Value;
        var (evaluator, dimension, from, to) = (
            call.Evaluator,
            call.SharedDimension("from", "to"),
            call.Number("from"),
            call.Number("to")
        );
        if (from > to)
            throw call.Wrong("to", $"the range runs backwards, from {call["from"]} to {call["to"]}", "swap the ends");
        if (
            evaluator.Guarded(call.Place("to"), () =>
                evaluator.Expressions.Replacing(param, new Quantity(to, dimension))
            ) is Unknown
        )
            return Unknown.Value;

        Quantity? At(double x)
        {
            var value = evaluator.With([(param, new Quantity(x, dimension))], () => call.Formula("expression"));
            return value as Quantity
                ?? (
                    value is Unknown
                        ? null
                        : throw new ModelException(
                            DiagnosticKind.WrongKind,
                            $"'minimize' needs a quantity, but this is {value.Kind}",
                            "give it one number to make least",
                            call.Place("expression")
                        )
                );
        }

        if (!evaluator.MaySolve())
            return At(from) is { } sample
                ? RecordValue.Of(("at", Quantity.Pending(dimension)), ("value", Quantity.Pending(sample.Dimension)))
                : Unknown.Value;
        bool hasFailed = false;
        double Objective(double x)
        {
            var value = hasFailed ? null : At(x);
            hasFailed = value is null;
            return value?.Number ?? 0;
        }

        var (best, least) = Minimizer.Search(Objective, from, to, ScanSteps);
        if (hasFailed || At(best) is not { } found)
            return Unknown.Value;
        evaluator.Note(Methods.Search);
        if (found.Error > 0)
            call.Warn(
                DiagnosticKind.Approximate,
                "expression",
                $"what is made least has an error, so the best '{param.Name}' is only a rough one, though it is shown without ±",
                "sweep the param, and see over what range the intervals overlap"
            );
        if (
            from < to
            && Math.Min(best - from, to - best) <= 1e-7 * (to - from)
            && (At(from)?.Number <= least || At(to)?.Number <= least)
        )
            call.Warn(
                DiagnosticKind.Doubtful,
                best - from < to - best ? "from" : "to",
                $"the least value lies at this end of the range, so a better '{param.Name}' may lie beyond it",
                "widen the range, unless this end is a real limit"
            );
        return RecordValue.Of(("at", new Quantity(best, dimension)), ("value", found));
    }
}
