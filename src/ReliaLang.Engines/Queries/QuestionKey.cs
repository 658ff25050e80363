using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Queries;

/// <summary>Equal for questions that must get the same answer from a solver that takes no samples.</summary>
internal sealed record QuestionKey(
    ValueArray<(object Content, ValueArray<int> Children)> Nodes,
    int Target,
    ValueArray<(Rule Rule, ValueArray<int> Over, ValueArray<int> Conditions)> Rules,
    Query Query,
    MethodChoice Method,
    double? Precision,
    bool WantsExact,
    double BudgetShare
)
{
    public static QuestionKey Of(Question question)
    {
        var plant = question.Plant;
        return new QuestionKey(
            [.. plant.Nodes.Select(node => (ContentOf(node), new ValueArray<int>(node.Children)))],
            plant.Target,
            [
                .. plant.Rules.Select(placed =>
                    (placed.Rule, new ValueArray<int>(placed.Over), new ValueArray<int>(placed.Conditions))
                ),
            ],
            question.Query,
            question.Method,
            question.Precision,
            question.WantsExact,
            question.BudgetShare
        );
    }

    private static object ContentOf(Node node) => node.Behaviour ?? node.Chain?.Unnamed ?? (object)node.Gate!;
}
