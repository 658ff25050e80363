using System.Diagnostics;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>Translates a dynamic fault tree in the Galileo format, with the meaning that Storm gives it.</summary>
internal sealed class GalileoImporter
{
    private readonly GalileoTree tree;
    private readonly DiagnosticBag diagnostics;
    private readonly FreshNames names = new(MefImporter.MissionTime, "unreliability", "mttf");
    private readonly TranslatedLines lines = new();
    private readonly SpareModules modules;
    private readonly GalileoRestrictions restrictions;

    /// <summary>What lies under a gate that sees the order of failures, or under a restriction.</summary>
    private readonly HashSet<GalileoElement> ordered;
    private readonly HashSet<GalileoElement> underSpareOfSpare;
    private readonly HashSet<GalileoElement> underTop;
    private readonly Dictionary<GalileoElement, string> heldBack = [];

    /// <summary>For each head of a module, the condition that it is active; null while that is being written.</summary>
    private readonly Dictionary<GalileoElement, string?> activations = [];

    private GalileoImporter(GalileoTree tree, DiagnosticBag diagnostics)
    {
        this.tree = tree;
        this.diagnostics = diagnostics;
        modules = new SpareModules(tree, diagnostics);
        SplitPhases();
        restrictions = new GalileoRestrictions(tree, DeclareFault);
        ordered = [.. GalileoElement.Under(tree.Elements.Where(element => element.IsDynamic)), .. restrictions.Bound];
        underTop = GalileoElement.Under([tree.Top]);
        var inSpares = GalileoElement.Under(tree.OfKind(GalileoKind.Spare).SelectMany(gate => gate.Children));
        underSpareOfSpare = GalileoElement.Under(inSpares.Where(element => element.Kind == GalileoKind.Spare));
        foreach (var element in tree.Elements)
            element.OwnName = names.Take(element.Name);
    }

    private IEnumerable<GalileoElement> Events => tree.OfKind(GalileoKind.Event);

    public static Translation? Translate(SourceText source, DiagnosticBag diagnostics) =>
        GalileoTree.Read(source, diagnostics) is { } tree ? new GalileoImporter(tree, diagnostics).Write(source) : null;

    private static string Listed(IEnumerable<GalileoElement> elements, string separator = ", ") =>
        string.Join(separator, elements.Select(element => element.Written));

    private static string Which(List<GalileoElement> elements) => Wording.FirstOf(elements[0].Name, elements.Count);

    private Translation Write(SourceText source)
    {
        var start = tree.Top.At;
        lines.AddAll(
            [
                $"# Translated from {Diagnostic.Printable(Path.GetFileName(source.Path))}. Its rates are taken to "
                    + "be per hour.",
                "",
                $"param {MefImporter.MissionTime} = 1 h",
                "",
            ],
            start
        );
        foreach (var gate in tree.Elements.Where(element => element.HasOutput && element.Kind != GalileoKind.Event))
            lines.Add(GateText(gate), gate.At);
        lines.Add("", start);
        foreach (var basic in Events)
            lines.Add(EventText(basic), basic.At);

        lines.Add("", start);
        WriteDormancy();
        WriteRestrictions();
        WriteDependencies();

        string top = tree.Top.Written;
        lines.AddAll(
            [
                "",
                $"report unreliability = unreliability({top}, at: {MefImporter.MissionTime})",
                $"report mttf = mttf({top})",
            ],
            start
        );
        return lines.ToTranslation(source.Path);
    }

    private string Fresh(string wish) => FreshNames.Written(names.Take(wish));

    private string DeclareFault(string wish, string formula, GalileoElement from)
    {
        string name = Fresh(wish);
        lines.Add($"fault {name} = {formula}", from.At);
        return name;
    }

    private void Warn(GalileoElement about, string message, string help) =>
        diagnostics.Report(DiagnosticKind.GalileoReading, about.At, message, help);

    /// <summary>
    /// An event of several phases that anything else acts on becomes a sequence of events, as in Storm.
    /// </summary>
    private void SplitPhases()
    {
        var actedOn = GalileoElement.Under(tree.Elements.Where(element => element.IsRestriction));
        var dependents = tree.OfKind(GalileoKind.Dependency)
            .SelectMany(dependency => dependency.Children.Skip(1))
            .ToHashSet();
        foreach (
            var last in Events
                .Where(basic => basic.HasHazard && basic.Attributes.GetValueOrDefault("phases") > 1)
                .ToList()
        )
        {
            if (!actedOn.Contains(last) && !dependents.Contains(last) && !IsDormantAtFirst(last))
                continue;

            GalileoElement Added(string suffix, GalileoKind kind) =>
                new(last.Word with { Text = $"{last.Name}_{suffix}" }, kind)
                {
                    Attributes = { ["lambda"] = last.Attributes["lambda"] },
                };
            var phases = Enumerable
                .Range(1, (int)last.Attributes["phases"] - 1)
                .Select(phase => Added($"phase_{phase}", GalileoKind.Event))
                .ToList();
            var sequence = Added("phases", GalileoKind.Sequence);
            sequence.Children.AddRange([.. phases, last]);
            tree.Elements.AddRange([.. phases, sequence]);
            last.Attributes.Remove("phases");
            Warn(
                last,
                $"dormancy, dependencies and restrictions act only on the last phase of '{last.Name}', as in Storm",
                "write the phases as a chain in the .rel model if they should act on all"
            );
        }
    }

    private bool IsDormantAtFirst(GalileoElement basic) =>
        basic.HasHazard && basic.Dormancy != 1 && modules.HeadOver(basic) is not null;

    /// <summary>Whether it is a spare all by itself, of gates under the top that no other spare gate is over.</summary>
    private bool TakesDormancy(GalileoElement basic) =>
        basic.Kind == GalileoKind.Event
        && IsDormantAtFirst(basic)
        && !underSpareOfSpare.Contains(basic)
        && basic.Parents.TrueForAll(gate =>
            gate.Kind == GalileoKind.Spare && underTop.Contains(gate) && modules.HeadOver(gate) is null
        );

    /// <summary>Its chance of failing at time 0, if a trigger must place that among the other failures.</summary>
    private double ChanceAtStart(GalileoElement basic) =>
        ordered.Contains(basic) ? basic.Attributes.GetValueOrDefault("prob") : 0;

    private string GateText(GalileoElement gate)
    {
        string Fault(string formula) => $"fault {gate.Written} = {formula}";
        return gate.Kind switch
        {
            GalileoKind.And => Fault(Listed(gate.Children, " and ")),
            GalileoKind.Or => Fault(Listed(gate.Children, " or ")),
            GalileoKind.Vote => Fault($"at_least({gate.Threshold}, {Listed(gate.Children)})"),
            GalileoKind.PriorityAnd => Fault($"in_order({Listed(gate.Children)})"),
            GalileoKind.PriorityOr => Fault($"before({Listed(gate.Children)})"),
            GalileoKind.Spare => $"block {gate.Written} = parallel({Listed(gate.Children)}){SpareRule(gate)}",
            GalileoKind.Event or GalileoKind.Dependency or GalileoKind.Sequence or GalileoKind.Mutex =>
                throw new UnreachableException($"'{gate.Name}' is no gate."),
        };
    }

    private string SpareRule(GalileoElement gate)
    {
        if (gate.Children.Exists(child => SpareModules.UsersOf(child).Count() > 1))
            return " { spares: exclusive }";
        return gate.Children.Exists(TakesDormancy) ? " { standby: hot }" : "";
    }

    private string EventText(GalileoElement basic)
    {
        if (basic.Attributes.TryGetValue("prob", out double chance) && ChanceAtStart(basic) == 0)
            return $"event {basic.Written} = {Wording.Exact(chance)}";
        if (basic.Ages && (IsDormantAtFirst(basic) || restrictions.Bound.Contains(basic)))
            throw basic.Bad(
                "ages, and the format does not say whether its age runs while it waits",
                "import it with 'lambda=', and give it its distribution and 'ages:' in the .rel model"
            );

        string dormancy = TakesDormancy(basic) ? $", dormancy: {Wording.Exact(basic.Dormancy)}" : "";
        return $"component {basic.Written} {{ failure: {FailureOf(basic)}{dormancy} }}";
    }

    private string FailureOf(GalileoElement basic)
    {
        string Number(string attribute) => Wording.Exact(basic.Attributes.GetValueOrDefault(attribute));
        if (basic.Attributes.ContainsKey("shape"))
        {
            diagnostics.Report(
                DiagnosticKind.GalileoReading,
                basic.At,
                $"the 'rate' of '{basic.Name}' is read as the scale of a Weibull distribution, in hours, as Storm does",
                "if it is a rate, give its inverse",
                "weibull"
            );
            return $"weibull(shape: {Number("shape")}, scale: {Number("rate")} h)";
        }
        if (basic.Attributes.ContainsKey("stddev"))
            return $"lognormal(median: exp({Number("mean")}) * 1 h, sigma: {Number("stddev")})";
        return basic.HasHazard && basic.Attributes.GetValueOrDefault("phases") > 1
            ? $"gamma(shape: {Number("phases")}, scale: 1 h / {Number("lambda")})"
            : $"exponential(rate: {Number("lambda")} / h)";
    }

    private void WriteDormancy()
    {
        if (
            Events
                .Where(basic =>
                    basic.HasHazard && !basic.Attributes.ContainsKey("dorm") && modules.HeadOver(basic) is not null
                )
                .ToList()
            is [_, ..] silent
        )
            Warn(
                silent[0],
                $"no 'dorm' is given for {Which(silent)}, so it is 1, as in Storm: a spare fails as often as in use",
                "give it; DFTCalc would take 0, and 'csp' and 'hsp' mean nothing in either tool"
            );

        if (Events.Where(basic => IsDormantAtFirst(basic) && basic.Dormancy > 1).ToList() is [_, ..] eager)
            Warn(
                eager[0],
                $"'dorm' is above 1 for {Which(eager)}, so a spare fails faster than in use",
                "check the number"
            );

        var dormant = Events.Where(basic => IsDormantAtFirst(basic) && !TakesDormancy(basic));
        foreach (var same in dormant.GroupBy(basic => (Head: modules.HeadOver(basic)!, basic.Dormancy)))
        {
            var (head, factor) = same.Key;
            string active = Activation(head);
            lines.Add(
                $"stress {Fresh($"{head.OwnName}_dormant")} "
                    + $"{{ of: [{Listed(same)}], when: not {active}, factor: {Wording.Exact(factor)} }}",
                head.At
            );
        }
    }

    /// <summary>A module becomes active when an active gate uses it, and stays so.</summary>
    private string Activation(GalileoElement head)
    {
        if (activations.TryGetValue(head, out string? known))
            return known
                ?? throw head.Bad(
                    "is in a ring of spare modules that each hold the gate of the next",
                    "take the spare gates out of the modules"
                );
        if (StackGuard.IsLow)
            return StackGuard.OnFreshStack(() => Activation(head));

        activations[head] = null;
        var uses = new List<string>();
        foreach (var gate in SpareModules.UsersOf(head))
        {
            string use = $"in_use({head.Written}, by: {gate.Written})";
            if (modules.HeadOver(gate) is not { } outer)
                uses.Add(use);
            else if (outer != head)
                uses.Add($"({Activation(outer)} and {use})");
            else
                Warn(
                    head,
                    $"the module of '{head.Name}' holds its own spare gate '{gate.Name}', which therefore never "
                        + "activates it",
                    "list it under no other gate, and use an 'fdep' in its place"
                );
        }

        string formula = uses.Count == 0 ? "false" : $"ever({string.Join(" or ", uses)})";
        return activations[head] = DeclareFault($"{head.OwnName}_active", formula, head);
    }

    private void WriteRestrictions()
    {
        foreach (var basic in Events)
        {
            if (restrictions.HoldingBack(basic) is not { } condition)
                continue;
            heldBack[basic] = condition;
            if (basic.HasHazard)
                lines.Add(
                    $"stress {Fresh($"{basic.OwnName}_held_back")} "
                        + $"{{ of: [{basic.Written}], when: {condition}, factor: 0 }}",
                    basic.At
                );
        }
    }

    private void WriteDependencies()
    {
        List<Dependency> all =
        [
            .. Events
                .Where(basic => ChanceAtStart(basic) > 0)
                .Select(basic => new Dependency(
                    basic,
                    Fresh($"{basic.OwnName}_at_start"),
                    "true",
                    ChanceAtStart(basic),
                    [basic]
                )),
            .. tree.OfKind(GalileoKind.Dependency)
                .Select(each => new Dependency(
                    each,
                    each.Written,
                    each.Children[0].Written,
                    each.Probability,
                    each.Children[1..]
                )),
        ];
        var dependents = all.SelectMany(dependency => dependency.Dependents).Distinct().ToList();
        WarnOfOrder(dependents);
        if (dependents.Exists(heldBack.ContainsKey))
        {
            WriteInTurn(all);
            return;
        }

        foreach (var (source, name, trigger, chance, items) in all)
        {
            string probability = chance < 1 ? $", probability: {Wording.Exact(chance)}" : "";
            lines.Add($"trigger {name} {{ of: [{Listed(items)}], when: {trigger}{probability} }}", source.At);
        }
    }

    /// <summary>
    /// A dependent failure that a restriction forbids stays due, so each is looked at only when its turn comes.
    /// </summary>
    private void WriteInTurn(List<Dependency> dependencies)
    {
        string? earlier = null;
        foreach (var (source, name, trigger, chance, items) in dependencies)
        {
            if (chance < 1)
                lines.Add($"event {name} = {Wording.Exact(chance)}", source.At);
            foreach (var item in items)
            {
                string?[] needs =
                [
                    trigger == "true" ? null : trigger,
                    chance < 1 ? name : null,
                    $"not {item.Written}",
                    heldBack.TryGetValue(item, out string? held) ? $"not ({held})" : null,
                ];
                string due = DeclareFault($"{item.OwnName}_due", string.Join(" and ", needs.OfType<string>()), source);
                string turn = earlier is null ? due : $"{due} and not {earlier}";
                lines.Add(
                    $"trigger {Fresh($"{item.OwnName}_follows")} {{ of: [{item.Written}], when: {turn} }}",
                    source.At
                );
                earlier = earlier is null ? due : DeclareFault("any_due", $"{earlier} or {due}", source);
            }
        }
    }

    private void WarnOfOrder(List<GalileoElement> dependents)
    {
        var triggersOf = tree.OfKind(GalileoKind.Dependency)
            .SelectMany(each => each.Children.Skip(1).Select(item => (item, Trigger: each.Children[0])))
            .ToLookup(each => each.item, each => each.Trigger);
        var seen = Graph.Reach(ordered, element => element.Children.Concat(triggersOf[element]));
        if (dependents.FindAll(seen.Contains) is [_, _, ..] racing)
            Warn(
                racing[0],
                $"the dependent failures of {Which(racing)} come in the order of the file, which a priority gate, "
                    + "a spare gate or a restriction may see",
                "Storm tries every order and reports the least result; if that differs, list them in the order "
                    + "that is meant"
            );
    }

    /// <param name="Name">As it is written.</param>
    /// <param name="Trigger">As it is written.</param>
    private sealed record Dependency(
        GalileoElement Source,
        string Name,
        string Trigger,
        double Chance,
        List<GalileoElement> Dependents
    );
}
