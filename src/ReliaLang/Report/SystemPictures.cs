using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>
/// Chooses the systems to draw: those that no other of their kind holds, and the parts that do not fit into these.
/// </summary>
internal sealed class SystemPictures(Study study)
{
    private readonly List<SystemValue> declared =
    [
        .. study
            .Values(DeclarationKind.Block, DeclarationKind.Fault, DeclarationKind.Chain)
            .SelectMany(each => Evaluating.Arguments.Flatten(each.Value))
            .OfType<SystemValue>()
            .Distinct(),
    ];

    /// <summary>Those that are yet to be drawn, the largest first.</summary>
    private List<SystemValue> Pending =>
        field ??= [.. TopsOf(isBlock: true).Concat(TopsOf(isBlock: false)).OrderByDescending(SizeOf)];

    private HashSet<SystemValue> Seen => field ??= [.. Pending];

    /// <summary>The system with the most items. The others then leave it out.</summary>
    public IEnumerable<Picture> Whole() => Diagrams(_ => true).Take(1);

    public IEnumerable<Picture> Blocks() => Diagrams(IsBlock);

    public IEnumerable<Picture> Faults() => Diagrams(system => !IsBlock(system));

    public IEnumerable<Picture> States() => StateDiagram.Of(CopySet.Tops(declared), PlantOf, study.InFirstScenario);

    private static Expansion Expand(SystemValue system) =>
        Expansion.Of(system) is { Instances.Count: <= PageLimits.Nodes } expansion
            ? expansion
            : throw Picture.LeftOut($"it has more than {PageLimits.Nodes:N0} items and gates");

    private static bool IsBlock(SystemValue system) => system is GateValue { IsBlock: true };

    private static int SizeOf(SystemValue system)
    {
        try
        {
            return Expansion.Of(system).ItemCount;
        }
        catch (ModelException)
        {
            // Its picture will say why it is too large.
            return 0;
        }
    }

    private IEnumerable<SystemValue> TopsOf(bool isBlock) =>
        CopySet.Tops([
            .. declared.Where(system =>
                system is GateValue { Form: null or { IsGate: true } } gate && gate.IsBlock == isBlock
            ),
        ]);

    private Plant? PlantOf(SystemValue system) =>
        study.Session.Enter(study.Scenarios[0], Evaluating.Mode.Solve)
            ? study.Session.Evaluator.Systems.PlantOf(system, null, system.At)
            : null;

    private static string RulesNotDrawn(Plant? plant)
    {
        string Sentence(string subject, Func<Rule, bool> isMeant)
        {
            string[] names =
            [
                .. plant?.Rules.Where(placed => isMeant(placed.Rule)).Select(placed => placed.Name) ?? [],
            ];
            return names.Length == 0
                ? ""
                : $" {subject} also apply, and are not drawn: {Text.Wording.Series(names, "and")}.";
        }
        return Sentence("Stocks", rule => rule is Stock)
            + Sentence("Stresses", rule => rule is Stress)
            + Sentence("Triggers", rule => rule is Trigger);
    }

    private IEnumerable<Picture> Diagrams(Predicate<SystemValue> isWanted)
    {
        while (Pending.Find(isWanted) is { } system)
        {
            Seen.Add(system);
            Pending.Remove(system);
            string title = $"{(IsBlock(system) ? "Block diagram" : "Fault tree")} of {system}";
            yield return new Picture(title, () => Draw(system, title));
        }
    }

    private (string, string) Draw(SystemValue system, string title)
    {
        void DrawApart(SystemValue part)
        {
            if (Seen.Add(part))
                Pending.Add(part);
        }

        var expansion = Expand(system);
        var plant = study.Compile(system)?.Plant;
        var causes = new CommonCauseLabels(plant, expansion.Plant);
        var shape = IsBlock(system)
            ? new BlockDiagram(expansion, causes, study.Units, DrawApart).Whole()
            : new FaultTree(expansion, causes, DrawApart).Whole();
        return (shape.Finish(title), Caption(system, RulesNotDrawn(plant)));
    }

    private string Caption(SystemValue system, string rules)
    {
        var declaration = study.Declarations.Find(symbol =>
            symbol.Name == system.Name?.Declared && symbol.Kind is DeclarationKind.Block or DeclarationKind.Fault
        );
        return (declaration?.Syntax.Description + rules + study.InFirstScenario).Trim();
    }
}
