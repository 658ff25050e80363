using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Planning;
using ReliaLang.Engines.Queries;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>
/// The table of importance for a system that is bounded or simulated, with an interval on each figure.
/// </summary>
internal static class EstimatedImportance
{
    public static ModelException NeverDown(MeasureCall measure) =>
        new(
            DiagnosticKind.Undefined,
            $"'{measure.Call["x"]}' cannot be down then, so no event has a share in it",
            "ask at a time when it can, and not just after maintenance"
        );

    public static TableValue Of(MeasureCall measure, Causes causes)
    {
        var evaluator = measure.Call.Evaluator;
        var importance = new HeldImportance(evaluator.Planner, causes, measure.Asked!);
        var (whole, items) = importance.Find();
        evaluator.Note(importance.Methods);
        if (whole.Caveat is { Kind: CaveatKind.NothingSeen } unseen)
            throw new RefusalException(RefusalKind.NoFailureInHistories, unseen.Count);
        if (whole.Value == 0)
            throw NeverDown(measure);

        // Each item has only a share of the budget, and its interval shows what that gave.
        Quantity Shown(Estimate figure) =>
            measure.Shown(
                figure.Caveat?.Kind is CaveatKind.BudgetEnded or CaveatKind.BoundsStayedApart
                    ? figure with
                    {
                        Caveat = null,
                    }
                    : figure,
                Dimension.None
            );
        static Quantity Less(Quantity first, Quantity second) => Arithmetic.Apply(Operator.Subtract, first, second);
        static Quantity Over(Quantity first, Quantity second) =>
            second.Number == 0
                ? Quantity.Of(
                    double.PositiveInfinity,
                    Dimension.None,
                    second.HasError ? double.PositiveInfinity : 0,
                    second.ErrorKind
                )
                : Arithmetic.Apply(Operator.Divide, first, second);

        var top = measure.Shown(whole, Dimension.None);
        string NameOf(HeldItem item) => causes.Plant.Nodes[item.Leaf].Name;
        items = [.. items.OrderBy(NameOf, CauseFunctions.ByName)];
        return TableValue.Of(
            ("name", items.ConvertAll(item => new TextValue(NameOf(item)))),
            ("probability", items.ConvertAll(item => Shown(item.Own))),
            ("birnbaum", items.ConvertAll(item => Less(Shown(item.IfDown), Shown(item.IfUp)))),
            ("fussell_vesely", items.ConvertAll(item => Less(Quantity.Plain(1), Over(Shown(item.IfUp), top)))),
            ("raw", items.ConvertAll(item => Over(Shown(item.IfDown), top))),
            ("rrw", items.ConvertAll(item => Over(top, Shown(item.IfUp))))
        );
    }
}
