using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Finds the zones, makers and other tags that several members of one cut set share.</summary>
internal static class Couplings
{
    public static Builtin Function { get; } =
        Measure.OfLogic(
            "couplings",
            "The values of a tag that two members of one cut set share, or that defeat x: a table of tag, "
                + "members and defeats.",
            [new("by", ParameterType.Text, "The name of the tag.")],
            Find
        );

    private static Value Find(MeasureCall measure)
    {
        if (!measure.IsSolving)
        {
            bool areTagsKnown = measure.System is not null && !measure.Call.IsPending;
            var tag = areTagsKnown ? Pending.Like(Carriers(measure)[0].Tag) : Unknown.Value;
            return Pending.TableOf(
                ("tag", tag),
                ("members", Pending.ListOf(Pending.Text)),
                ("defeats", BooleanValue.Pending)
            );
        }

        var plant = measure.Plant;
        CauseFunctions.WarnOfTriggers(measure);
        var causes = new Causes(
            measure.Call.Evaluator.Planner.Context,
            plant.Keeping(placed => placed.Rule is not CommonCause)
        );
        var sets = causes.Sets(int.MaxValue);
        var mayHold = FlagsThatMayHold(plant);
        var rows = new List<(Value Tag, HashSet<int> Nodes, bool Defeats)>();
        foreach (var (tag, nodes) in Carriers(measure))
        {
            Work.Check();
            bool[] carries = [.. causes.Leaves.Select(nodes.Contains)];
            int mostInOneSet = sets.Fold(int.MinValue, 0, (variable, without, with) =>
                Math.Max(without, with + (carries[variable] ? 1 : 0))
            )[sets.Root];
            bool defeats = sets.BringsDown([
                .. causes.Leaves.Select(leaf => nodes.Contains(leaf) || mayHold.Contains(leaf)),
            ]);
            if (defeats || mostInOneSet >= 2)
                rows.Add((tag, nodes, defeats));
        }

        Value NamesOf(HashSet<int> nodes) =>
            ListValue.Of(
                nodes
                    .Select(node => plant.Nodes[node].Name)
                    .Order(CauseFunctions.ByName)
                    .Select(name => new TextValue(name))
            );
        measure.Call.Evaluator.Note(Methods.CutSets);
        return TableValue.Of(
            ("tag", rows.Select(row => row.Tag)),
            ("members", rows.Select(row => NamesOf(row.Nodes))),
            ("defeats", rows.Select(row => BooleanValue.Of(row.Defeats)))
        );
    }

    /// <summary>
    /// A hold runs out, a phase comes and any order may happen. What other flags do takes more than logic to tell.
    /// </summary>
    private static HashSet<int> FlagsThatMayHold(Plant plant)
    {
        var flags = plant.LeavesUnder(plant.Target).Where(plant.IsFlag).ToHashSet();
        var setters = plant.Rules.Where(placed =>
            placed.Rule is not (Hold or Phase or NotAfter) && flags.Overlaps(placed.Over)
        );
        foreach (var other in setters)
            throw new ModelException(
                DiagnosticKind.Unsolvable,
                $"'couplings' looks at logic alone, and cannot follow the {RuleWording.Noun(other.Rule)} rule of "
                    + $"'{other.Name}'",
                "ask for the couplings of a part without it, or read 'cut_sets'"
            );
        return flags;
    }

    /// <summary>Each value of the tag, in order, with the nodes that carry it.</summary>
    private static List<(Value Tag, HashSet<int> Nodes)> Carriers(MeasureCall measure)
    {
        var call = measure.Call;
        string key = call.Text("by")!;
        var keys = new List<string>();
        var carriers = new List<(Value Tag, int Node)>();
        foreach (int node in measure.Plant.LeavesUnder(measure.Plant.Target))
        {
            if (measure.System!.Expansion.Instances[node].Value is not ComponentValue { Tags: { } tags })
                continue;
            keys.AddRange(tags.Names);
            if (tags.Names.Contains(key))
                carriers.AddRange(
                    Arguments.Flatten(tags[key]).Where(tag => tag is not MissingValue).Select(tag => (tag, node))
                );
        }
        if (carriers.Count == 0)
            throw new ModelException(
                DiagnosticKind.Undefined,
                $"nothing under '{call["x"]}' has the tag '{key}'",
                Wording.Suggest(key, keys.Distinct(), "the tags there are"),
                call.Place("by")
            );

        // Compared once beforehand, because the sorter would wrap a mistake in an exception of its own.
        foreach (var (tag, _) in carriers)
            Comparison.Order(carriers[0].Tag, tag);
        var groups = carriers
            .GroupBy(each => each.Tag is Quantity number ? Wording.Exact(number.Number) : each.Tag.ToString())
            .ToList();
        if (
            groups.GroupBy(same => same.Key.Trim().ToUpperInvariant()).FirstOrDefault(alike => alike.Count() > 1) is
            { } twins
        )
            call.Warn(
                DiagnosticKind.Doubtful,
                "by",
                $"the tags {Wording.Quoted(twins.Select(same => same.Key), "and")} count as different",
                "if they are the same, spell them the same way"
            );

        var tagged = groups.Select(same => (same.First().Tag, same.Select(each => each.Node).ToHashSet()));
        return [.. tagged.OrderBy(each => each.Tag, Comparer<Value>.Create(Comparison.Order))];
    }
}
