using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Planning;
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
        if (log.AsWritten.Find(each => IsOf(each.Measure, tree)) is not { IsQuick: true, Measure.Question: { } asked })
            return null;
        SystemValue[] conditions = [.. tree.Sequences.Select(sequence => sequence.Condition)];
        if (
            study.Compile(new GateValue(new PartOrigin(tree.Origin.At), AtLeastGate.Any, conditions)) is not { } system
            || CompiledSystem.Unquantified(system.Plant) is not null
        )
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

    private static bool IsOf(SolvedMeasure measure, EventTreeValue tree)
    {
        var subject = measure.Call["x"];
        var trees = subject is SummedOutcome sum ? sum.Trees : Arguments.Flatten(subject).OfType<EventTreeValue>();
        return measure.Question is not null
            && !measure.Call.Has("within")
            && trees.Any(each => each.Origin.Equals(tree.Origin));
    }
}
