using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Measures;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The measures that say why something goes down.</summary>
internal static class CauseFunctions
{
    private static readonly Parameter Order = Parameter.Named(
        "order",
        ParameterType.PositiveCount,
        "The most members that a set may have."
    );
    private static readonly Parameter At = Parameter.Named(
        "at",
        ParameterType.Time,
        "The time; by default the steady state."
    );
    private static readonly Quantity SomeNumber = Quantity.Pending(Dimension.None);
    private static readonly TextValue SomeName = new("");
    private static readonly Value SomeNames = ListValue.Of([SomeName], isOpen: true);
    private static readonly Comparer<string> ByName = Comparer<string>.Create(Comparison.ByCodePoint);

    public static IEnumerable<Builtin> All() =>
        [
            Question.Measure(
                "cut_sets",
                "The minimal cut sets, as a table of members, order and probability; likeliest first, then by order and names.",
                [Order, Parameter.Named("top", ParameterType.PositiveCount, "The most sets to list."), At],
                q =>
                    Timed(
                        q,
                        TableValue.Open(("members", SomeNames), ("order", SomeNumber), ("probability", SomeNumber))
                    ),
                CutSets
            ),
            Question.Measure(
                "cut_set_count",
                "How many minimal cut sets there are, without listing them.",
                [Order],
                _ => SomeNumber,
                q =>
                    q.Result(
                        new Answer(
                            new Causes(q.Analyst, q.Plant, null).Sets(q.Call.Whole("order", int.MaxValue)).Count(),
                            Methods.CutSets
                        ),
                        Dimension.None
                    )
            ),
            Question.Measure(
                "importance",
                "How much each event matters, as a table of name, probability, birnbaum, fussell_vesely, raw and rrw, sorted by name.",
                [At],
                q =>
                    Timed(
                        q,
                        TableValue.Open(
                            ("name", SomeName),
                            ("probability", SomeNumber),
                            ("birnbaum", SomeNumber),
                            ("fussell_vesely", SomeNumber),
                            ("raw", SomeNumber),
                            ("rrw", SomeNumber)
                        )
                    ),
                Importance
            ),
            Question.Measure(
                "couplings",
                "The values of a tag that two members of one cut set share, or that defeat x: a table of tag, members and defeats.",
                [new("by", ParameterType.Text, "The name of the tag.")],
                q =>
                    TableValue.Open(
                        ("tag", Carriers(q)[0].Tag),
                        ("members", SomeNames),
                        ("defeats", BooleanValue.Pending)
                    ),
                Couplings
            ),
        ];

    private static Value Timed(Question q, Value pending)
    {
        if (!q.Call.Has("at"))
            q.CheckSteadyState("give the time with 'at: 1 year'");
        return pending;
    }

    private static Causes CausesOf(Question q)
    {
        var causes = new Causes(q.Analyst, q.Plant, q.Call.Has("at") ? q.Call.Number("at") : null);
        if (causes.DependentGroup is not { } group)
            return causes;
        q.Call.Evaluator.Note(Methods.TakenAsIndependent);
        q.Call.Evaluator.Report(
            DiagnosticKind.Approximate,
            q.Call.At,
            $"the events of '{group}' depend on one another through repair, tests or rules, so these figures are approximate: each event is taken as an independent item, with no standby, crews or stop",
            "use them to rank causes, and 'unavailability' for the exact figure"
        );
        return causes;
    }

    private static TableValue CutSets(Question q)
    {
        var causes = CausesOf(q);
        string[] names = [.. causes.Leaves.Select(leaf => causes.Plant.Nodes[leaf].Name)];
        int[] byName = [.. Enumerable.Range(0, names.Length).OrderBy(variable => names[variable], ByName)],
            rank = new int[names.Length];
        for (int place = 0; place < rank.Length; place++)
            rank[byName[place]] = place;

        int top = q.Call.Whole("top", int.MaxValue);
        // Probabilities that are equal on paper tie, whatever rounding did to them.
        var sets = causes
            .Likeliest(q.Call.Whole("order", int.MaxValue), top, rank)
            .Select(set => (Ranks: set.Members.Select(variable => rank[variable]).Order().ToArray(), set.Probability))
            .OrderByDescending(set => set.Probability)
            .ToList();
        var byOrderAndNames = Comparer<(int[] Ranks, double)>.Create(
            (a, b) =>
                a.Ranks.Length != b.Ranks.Length
                    ? a.Ranks.Length - b.Ranks.Length
                    : a.Ranks.AsSpan().SequenceCompareTo(b.Ranks)
        );
        for (int start = 0, end; start < sets.Count; start = end)
        {
            for (
                end = start + 1;
                end < sets.Count && Engines.Numerics.Precise.Coincide(sets[start].Probability, sets[end].Probability);

            )
                end++;
            sets.Sort(start, end - start, byOrderAndNames);
        }
        if (sets.Count > top)
            sets.RemoveRange(top, sets.Count - top);
        q.Call.Evaluator.Note(causes.Methods | Methods.CutSets);
        return TableValue.Of(
            (
                "members",
                new MemberLists(
                    sets.ConvertAll(set => set.Ranks),
                    [.. byName.Select(variable => new TextValue(names[variable]))]
                )
            ),
            ("order", sets.Select(set => Quantity.Plain(set.Ranks.Length))),
            ("probability", sets.Select(set => Quantity.Plain(set.Probability)))
        );
    }

    private static TableValue Importance(Question q)
    {
        var causes = CausesOf(q);
        var (top, events) = causes.Importances();
        if (top == 0)
            throw new ModelException(
                DiagnosticKind.Undefined,
                $"'{q.Call["x"]}' cannot be down then, so no event has a share in it",
                "ask at a time when it can, and not just after maintenance"
            );
        q.Call.Evaluator.Note(causes.Methods);
        events = [.. events.OrderBy(each => causes.Plant.Nodes[each.Leaf].Name, ByName)];
        if (
            events.FindAll(each =>
                !each.IsIndependent
                && (
                    AreClose(each.Top.IfTrue, each.Top.IfFalse)
                    || (each.Probability > 0 && AreClose(top, each.Top.IfFalse))
                )
            )
            is [var faint, ..] all
        )
        {
            q.Call.Evaluator.Report(
                DiagnosticKind.Approximate,
                q.Call.At,
                $"'{causes.Plant.Nodes[faint.Leaf].Name}'{(all.Count > 1 ? $" and {all.Count - 1:N0} more change" : " changes")} the result by less than rounding can show, so 'birnbaum' and 'fussell_vesely' there may have no right digit",
                "an item under standby, crews or stop is ranked by the difference of two solutions; ask for the importance within its own block"
            );
        }
        IEnumerable<Value> Column(Func<Importance, double> figure) =>
            events.Select(each => Quantity.Plain(figure(each) + 0.0));
        return TableValue.Of(
            ("name", events.Select(each => new TextValue(causes.Plant.Nodes[each.Leaf].Name))),
            ("probability", Column(each => each.Probability)),
            ("birnbaum", Column(each => each.Top.Difference)),
            (
                "fussell_vesely",
                Column(each =>
                    (each.IsIndependent ? each.Probability * each.Top.Difference : top - each.Top.IfFalse) / top
                )
            ),
            ("raw", Column(each => each.Top.IfTrue / top)),
            ("rrw", Column(each => top / each.Top.IfFalse))
        );
    }

    /// <summary>Whether the difference would have fewer than the six digits that are promised.</summary>
    private static bool AreClose(double a, double b) => Math.Abs(a - b) < 1e-9 * Math.Max(a, b);

    /// <summary>Each value of the tag, in order, with the nodes that carry it.</summary>
    private static List<(Value Tag, HashSet<int> Nodes)> Carriers(Question q)
    {
        string key = q.Call.Text("by")!;
        var instances = PlantCompiler.Expand(q.Call.Get<SystemValue>(q.Call.Has("within") ? "within" : "x")).Instances;
        bool[] under = q.Plant.Reach(q.Plant.Target);
        var tagged = instances
            .Select((instance, node) => (Node: node, (instance.Value as ComponentValue)?.Tags))
            .Where(each => under[each.Node] && each.Tags is not null)
            .ToList();
        var carriers = tagged
            .Where(each => each.Tags!.Names.Contains(key))
            .SelectMany(each =>
                Arguments
                    .Flatten(each.Tags![key])
                    .Where(tag => tag is not MissingValue)
                    .Select(tag => (Tag: tag, each.Node))
            )
            .ToList();
        if (carriers.Count == 0)
            throw new ModelException(
                DiagnosticKind.Undefined,
                $"nothing under '{q.Call["x"]}' has the tag '{key}'",
                Wording.Suggest(key, tagged.SelectMany(each => each.Tags!.Names).Distinct(), "the tags there are"),
                q.Call.Place("by")
            );
        foreach (var (tag, _) in carriers)
            Comparison.Order(carriers[0].Tag, tag);
        var groups = carriers
            .GroupBy(each => each.Tag is Quantity number ? Wording.Exact(number.Number) : each.Tag.ToString())
            .ToList();
        if (
            groups.GroupBy(same => same.Key.Trim().ToUpperInvariant()).FirstOrDefault(alike => alike.Count() > 1) is
            { } twins
        )
            q.Call.Warn(
                DiagnosticKind.Doubtful,
                "by",
                $"the tags {Wording.Quoted(twins.Select(same => same.Key), "and")} count as different",
                "spell them alike if they are one"
            );
        return
        [
            .. groups
                .Select(same => (same.First().Tag, same.Select(each => each.Node).ToHashSet()))
                .OrderBy(each => each.Tag, Comparer<Value>.Create(Comparison.Order)),
        ];
    }

    private static TableValue Couplings(Question q)
    {
        var causes = new Causes(q.Analyst, q.Plant with { Groups = [] }, null);
        CutSetDiagram sets = causes.Sets(int.MaxValue);
        var rows = Carriers(q)
            .Select(each =>
            {
                Work.Check();
                bool[] carries = [.. causes.Leaves.Select(each.Nodes.Contains)];
                int most = sets.Fold(int.MinValue, 0, (variable, without, with) =>
                    Math.Max(without, with + (carries[variable] ? 1 : 0))
                )[sets.Root];
                bool defeats = sets.BringsDown(carries);
                return (each.Tag, each.Nodes, Defeats: defeats, Matters: defeats || most >= 2);
            })
            .Where(row => row.Matters)
            .ToList();
        q.Call.Evaluator.Note(Methods.CutSets);
        return TableValue.Of(
            ("tag", rows.Select(row => row.Tag)),
            (
                "members",
                rows.Select(row =>
                    ListValue.Of(
                        row.Nodes.Select(node => q.Plant.Nodes[node].Name)
                            .Order(ByName)
                            .Select(name => new TextValue(name))
                    )
                )
            ),
            ("defeats", rows.Select(row => BooleanValue.Of(row.Defeats)))
        );
    }

    /// <summary>A column of lists of names, made only as they are read.</summary>
    private sealed class MemberLists(List<int[]> sets, TextValue[] names) : ListValue
    {
        public override int Count => sets.Count;

        public override int Depth => 2;

        public override Value this[int index] => Of(sets[index].Select(member => names[member]));
    }
}
