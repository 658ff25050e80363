using ReliaLang.Engines.Planning;
using ReliaLang.Engines.Plants;
using ReliaLang.Evaluating;
using ReliaLang.Library;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>The frequency of each row of an event tree, or its probability if the tree has no frequency.</summary>
/// <param name="When">The time that they are for, which is that of the model's first measure of the tree.</param>
internal sealed record BranchFigures(string[] Rows, string When)
{
    /// <summary>Null unless the model measures the tree itself, and that is quick and exact.</summary>
    public static BranchFigures? Of(Study study, MeasureLog log, EventTreeValue tree)
    {
        var logged = log.AsWritten.Find(each => TreesOf(each.Measure).Any(other => other.Origin.Equals(tree.Origin)));
        if (logged is not { IsQuick: true, Measure.Question: { } asked } || logged.Measure.Call.Has("within"))
            return null;

        // Trees that are measured together share their standby and crews, so they are compiled together here too.
        SystemValue[] conditions = [.. tree.Sequences.Select(sequence => sequence.Condition)];
        var others = TreesOf(logged.Measure)
            .Where(other => !other.Origin.Equals(tree.Origin))
            .SelectMany(other => other.Sequences)
            .Select(sequence => sequence.Condition);
        var system = study.CompileTogether([.. conditions, .. others]);
        if (
            system is null
            || system.Plant.Nodes.Length > PageLimits.Nodes
            || CompiledSystem.Unquantified(system.Plant) is not null
        )
            return null;
        if (!BlockRulesOf(system.Plant).SetEquals(BlockRulesOf(asked.Plant)))
            return null;

        int[] targets = Array.ConvertAll(conditions, each => system.Expansion.Find(Instance.Of(null, each))!.Value);
        var question = asked with { Plant = system.Plant };
        var sequences = new SequenceSolver(study.Session.Evaluator.Planner).Solve(question, targets).Figures;
        if (Array.Exists(sequences, figure => figure.Error > 0))
            return null;

        var start = tree.Frequency ?? Quantity.Plain(1);
        var rows = new List<string>();
        int first = 0;
        foreach (int count in tree.Branches.Select(branch => branch.Transfer?.Sequences.Length ?? 1))
        {
            double probability = sequences[first..(first + count)].Sum(figure => figure.Value);
            rows.Add(study.Units.Written(Arithmetic.Times(start, Quantity.Plain(probability))));
            first += count;
        }
        return new BranchFigures([.. rows], CauseFunctions.TimeInWords(asked.Query));
    }

    private static HashSet<string> BlockRulesOf(Plant plant) =>
        [.. plant.Rules.Where(placed => !plant.Nodes[placed.Over[0]].IsLeaf).Select(placed => placed.Name)];

    private static IEnumerable<EventTreeValue> TreesOf(SolvedMeasure measure) =>
        measure.Call["x"] is SummedOutcome sum
            ? sum.Trees
            : Arguments.Flatten(measure.Call["x"]).OfType<EventTreeValue>();
}
