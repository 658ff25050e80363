using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Numerics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The table of minimal cut sets, of one system or of an outcome of several event trees.</summary>
internal static class CutSetTable
{
    /// <summary>The table in a check.</summary>
    public static TableValue Open(bool isSum)
    {
        (string, Value)[] columns =
        [
            ("members", Pending.ListOf(Pending.Text)),
            ("order", Pending.Number),
            ("probability", Pending.Number),
        ];
        return TableValue.Open(
            isSum ? [("tree", Pending.Text), .. columns, ("frequency", Quantity.Pending(Dimension.Rate))] : columns
        );
    }

    public static TableValue Of(MeasureCall measure, List<(EventTreeValue? Tree, Causes Causes)> parts)
    {
        var call = measure.Call;
        var nodes = parts[0].Causes.Plant.Nodes;
        int[] byName =
        [
            .. Enumerable
                .Range(0, nodes.Length)
                .Where(node => nodes[node].IsLeaf)
                .OrderBy(leaf => nodes[leaf].Name, CauseFunctions.ByName),
        ];
        var rank = new int[nodes.Length];
        foreach (var (place, leaf) in byName.Index())
            rank[leaf] = place;
        int? top = call.Has("top") ? call.Whole("top") : null;
        bool isQuantified = CompiledSystem.Unquantified(measure.Plant) is null;
        var limits = call.Evaluator.Planner.Context.Options.DiagramLimits;

        var rows = new List<Row>();
        foreach (var (tree, causes) in parts)
        {
            var (sets, cutOff) = new CutSetFinder(causes, limits, call.Whole("order", int.MaxValue), top, rank).Find(
                isQuantified
            );
            CauseFunctions.NoteMethods(measure, causes.Methods);
            if (cutOff is { } probability)
                WarnOfCutOff(call, tree, probability);
            rows.AddRange(
                sets.Select(set => new Row(
                    tree,
                    [.. set.Members.Select(leaf => rank[leaf]).Order()],
                    set.Order,
                    isQuantified ? set.Probability : 0
                ))
            );
        }
        call.Evaluator.Note(Methods.CutSets);
        rows = InOrder(rows);
        if (rows.Count > top)
            rows.RemoveRange(top.Value, rows.Count - top.Value);

        IEnumerable<Value> IfKnown(Func<Row, Value> figure) =>
            rows.Select(row => isQuantified ? figure(row) : new MissingValue(null));
        (string, IEnumerable<Value>)[] columns =
        [
            ("members", new MemberLists(rows, [.. byName.Select(leaf => new TextValue(nodes[leaf].Name))])),
            ("order", rows.Select(row => Quantity.Plain(row.Order))),
            ("probability", IfKnown(row => Quantity.Plain(row.Probability))),
        ];
        if (parts[0].Tree is null)
            return TableValue.Of(columns);
        var frequencies = IfKnown(row => Arithmetic.Times(row.Tree!.Frequency!, Quantity.Plain(row.Probability)));
        return TableValue.Of([
            ("tree", rows.Select(row => new TextValue($"{row.Tree}"))),
            .. columns,
            ("frequency", frequencies),
        ]);
    }

    private static void WarnOfCutOff(Arguments call, EventTreeValue? tree, double cutOff)
    {
        call.Evaluator.Note(Methods.LikeliestSets);
        string which = tree is null ? "this tree" : $"'{tree}'";
        call.Evaluator.Report(
            DiagnosticKind.OnlyBounds,
            call.At,
            $"{which} is too large to find all its cut sets; those that are left out have a probability of at "
                + $"most {Wording.Number(cutOff * (1 + 1e-4))} each",
            "those listed are minimal and their probabilities exact; 'top:' says how many to look for"
        );
    }

    /// <summary>Figures that are equal on paper tie, whatever rounding did to them.</summary>
    private static List<Row> InOrder(List<Row> unordered)
    {
        var byOrderAndNames = Comparer<Row>.Create(
            (first, second) =>
                first.Ranks.Length != second.Ranks.Length
                    ? first.Ranks.Length - second.Ranks.Length
                    : first.Ranks.AsSpan().SequenceCompareTo(second.Ranks)
        );
        var rows = unordered.OrderByDescending(row => row.Weight).ToList();
        for (int start = 0; start < rows.Count; )
        {
            int end = start + 1;
            while (end < rows.Count && Precise.Coincide(rows[start].Weight, rows[end].Weight))
                end++;
            rows.Sort(start, end - start, byOrderAndNames);
            start = end;
        }
        return rows;
    }

    /// <param name="Ranks">The places of its members in the order of names, rising.</param>
    private readonly record struct Row(EventTreeValue? Tree, int[] Ranks, int Order, double Probability)
    {
        public double Weight => Probability * (Tree?.Frequency!.Number ?? 1);
    }

    /// <summary>A column of lists of names, made only as they are read.</summary>
    private sealed class MemberLists(List<Row> rows, TextValue[] names) : ListValue
    {
        public override int Count => rows.Count;

        public override int Depth => 2;

        public override Value this[int index] => Of(rows[index].Ranks.Select(member => names[member]));
    }
}
