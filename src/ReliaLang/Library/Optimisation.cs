using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>One call of 'minimize'.</summary>
internal sealed class Optimisation(Arguments call, DeclarationSymbol param)
{
    /// <summary>A place within this share of the range from an end is at that end.</summary>
    private const double EndShare = 1e-7;

    private readonly Evaluator evaluator = call.Evaluator;
    private readonly Dimension dimension = call.SharedDimension("from", "to");
    private readonly double from = call.Number("from");
    private readonly double to = call.Number("to");
    private bool hasFailed;
    private bool hasMetError;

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
            call => call.Param("vary") is { } param ? new Optimisation(call, param).Run() : Unknown.Value
        )
        {
            IsJob = true,
            TakesPending = true,
        };

    private Value Run()
    {
        if (from > to)
            throw call.Wrong("to", $"the range runs backwards, from {call["from"]} to {call["to"]}", "swap the ends");
        var end = new Quantity(to, dimension);
        if (evaluator.Guarded(call.Place("to"), () => evaluator.Replacements.Fitted(param, end)) is Unknown)
            return Unknown.Value;
        if (call.IsPending || !evaluator.MaySolve())
            return PendingResult();

        var best = Minimizer.Search(Objective, from, to);
        // The noise of a simulated cost looks like teeth, and no finer search would resolve it.
        if (!best.IsCertain && !hasMetError && !hasFailed)
            best = ToothSearch.Improve(Objective, from, to, best);
        if (hasFailed || CostAt(best.At) is not { } cost)
            return Unknown.Value;
        evaluator.Note(Methods.Search);
        WarnIfUncertain(best);
        WarnIfAtEnd(best);
        return RecordValue.Of(("at", new Quantity(best.At, dimension)), ("value", cost));
    }

    private Value PendingResult()
    {
        if (CostAt(call.HasPending("from") ? to : from) is not { } sample)
            return Unknown.Value;
        return RecordValue.Of(("at", Quantity.Pending(dimension)), ("value", Pending.Like(sample)));
    }

    /// <summary>Null after a mistake, which has been reported.</summary>
    private Quantity? CostAt(double x)
    {
        var value = evaluator.With(param, new Quantity(x, dimension), () => call.Formula("expression"));
        return value switch
        {
            Quantity cost => cost,
            Unknown => null,
            _ => throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'minimize' needs a quantity, but this is {value.Kind}",
                "give it one number to minimise",
                call.Place("expression")
            ),
        };
    }

    /// <summary>After a mistake it evaluates nothing more, so that the search ends quickly.</summary>
    private double Objective(double x)
    {
        if (!hasFailed && CostAt(x) is { } cost)
        {
            hasMetError |= cost.HasError;
            return cost.Number;
        }
        hasFailed = true;
        return 0;
    }

    private void WarnIfUncertain(Minimum best)
    {
        if (hasMetError)
        {
            call.Warn(
                DiagnosticKind.Approximate,
                "expression",
                $"the quantity that is minimised has an error, so the best '{param.Name}' is only a rough one, "
                    + "though it is shown without ±",
                "sweep the param, and see over what range the intervals overlap"
            );
        }
        else if (!best.IsCertain)
        {
            call.Warn(
                DiagnosticKind.Doubtful,
                "expression",
                $"this has more jumps or local minima than {ToothSearch.Budget:N0} evaluations resolve, "
                    + $"so a better '{param.Name}' may lie elsewhere in the range",
                "narrow the range, or sweep the values that can really be chosen"
            );
        }
    }

    private void WarnIfAtEnd(Minimum best)
    {
        double aboveStart = best.At - from;
        double belowEnd = to - best.At;
        if (from == to || Math.Min(aboveStart, belowEnd) > EndShare * (to - from))
            return;
        if (CostAt(from)?.Number <= best.Value || CostAt(to)?.Number <= best.Value)
        {
            call.Warn(
                DiagnosticKind.Doubtful,
                aboveStart < belowEnd ? "from" : "to",
                $"the minimum lies at this end of the range, so a better '{param.Name}' may lie beyond it",
                "widen the range, unless this end is a real limit"
            );
        }
    }
}
