using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Planning;

/// <summary>One item's figures, each with its interval.</summary>
/// <param name="IfUp">The chance that the target is down while the item is held up.</param>
internal readonly record struct HeldItem(int Leaf, Estimate Own, Estimate IfUp, Estimate IfDown);

/// <summary>
/// Importance for a plant with no exact solution. Each item is held up and held down in turn, and each of those plants
/// is bounded or simulated, all within the budget of a few measures.
/// </summary>
internal sealed class HeldImportance(Planner planner, Causes causes, Question question)
{
    /// <summary>How many measures' budgets all the items share.</summary>
    private const double Budgets = 8;

    public Methods Methods { get; private set; }

    public (Estimate Top, List<HeldItem> Items) Find()
    {
        var plant = causes.Plant;
        var leaves = plant.LeavesUnder(plant.Target);
        if (leaves.Count > Limits.DependentItems)
            throw new RefusalException(RefusalKind.TooManyDependentItems, leaves.Count);

        var top = Solve(question with { Plant = plant });
        var each = question with { BudgetShare = question.BudgetShare * Math.Min(1, Budgets / (3 * leaves.Count)) };
        HeldItem Hold(int leaf) =>
            new(
                leaf,
                Solve(each with { Plant = plant with { Target = leaf } }),
                Solve(each with { Plant = causes.Held(leaf, isDown: false) }),
                Solve(each with { Plant = causes.Held(leaf, isDown: true) })
            );
        return (top, leaves.ConvertAll(Hold));
    }

    private Estimate Solve(Question asked)
    {
        var answer = planner.Solve(asked with { WantsExact = false });
        Methods |= answer.Methods;
        return answer.Figures[0];
    }
}
