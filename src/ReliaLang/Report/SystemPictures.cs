using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>
/// Chooses the systems to draw: those that no other of their kind holds, and the parts that do not fit into these.
/// </summary>
internal sealed class SystemPictures(Study study)
{
    private const int MostNodes = 2000;

    private readonly List<SystemValue> declared =
    [
        .. study
            .Values(DeclarationKind.Block, DeclarationKind.Fault, DeclarationKind.Chain)
            .SelectMany(each => Evaluating.Arguments.Flatten(each.Value))
            .OfType<SystemValue>()
            .Distinct(),
    ];

    public IEnumerable<Picture> Blocks() => Diagrams(isBlock: true);

    public IEnumerable<Picture> Faults() => Diagrams(isBlock: false);

    public IEnumerable<Picture> States() => StateDiagram.Of(Tops(declared), PlantOf, study.InFirstScenario);

    private static IEnumerable<SystemValue> Tops(List<SystemValue> systems)
    {
        var held = CopySet.PartsOf(systems.OfType<GateValue>().SelectMany(gate => gate.Members));
        var patterns = new Queue<CopySet>(held.OfType<CopySet>());
        while (patterns.TryDequeue(out var copies))
        {
            foreach (var inner in copies.Parts.Where(held.Add).OfType<CopySet>())
                patterns.Enqueue(inner);
        }
        return systems.Where(system => !held.Contains(system));
    }

    private static Expansion Expand(SystemValue system) =>
        Expansion.Of(system) is { Instances.Count: <= MostNodes } expansion
            ? expansion
            : throw Picture.LeftOut($"it has more than {MostNodes:N0} items and gates");

    private Plant? PlantOf(SystemValue system) =>
        study.Session.Enter(study.Scenarios[0], Evaluating.Mode.Solve)
            ? study.Session.Evaluator.Systems.PlantOf(system, null, system.At)
            : null;

    private string RulesNotDrawn(SystemValue system)
    {
        try
        {
            if (PlantOf(system) is not { } plant || CompiledSystem.Unquantified(plant) is not null)
                return "";
            string Sentence(string subject, Func<Rule, bool> isMeant)
            {
                string[] names = [.. plant.Rules.Where(placed => isMeant(placed.Rule)).Select(placed => placed.Name)];
                return names.Length == 0
                    ? ""
                    : $" {subject} also apply, and are not drawn: {Text.Wording.Series(names, "and")}.";
            }

            return Sentence("Common causes", rule => rule is CommonCause)
                + Sentence("Stocks", rule => rule is Stock)
                + Sentence("Stresses", rule => rule is Stress)
                + Sentence("Triggers", rule => rule is Trigger);
        }
        catch (ModelException)
        {
            // A system that cannot be measured as a whole can still be drawn.
            return "";
        }
    }

    private IEnumerable<Picture> Diagrams(bool isBlock)
    {
        var pending = new Queue<SystemValue>(
            Tops([
                .. declared.Where(system =>
                    system is GateValue { Form: null or { IsGate: true } } gate && gate.IsBlock == isBlock
                ),
            ])
        );
        var seen = pending.ToHashSet();
        void DrawApart(SystemValue part)
        {
            if (seen.Add(part))
                pending.Enqueue(part);
        }
        while (pending.TryDequeue(out var system))
        {
            string title = $"{(isBlock ? "Block diagram" : "Fault tree")} of {system}";
            yield return new Picture(title, () =>
            {
                var expansion = Expand(system);
                var shape = isBlock
                    ? new BlockDiagram(expansion, DrawApart).Whole()
                    : new FaultTree(expansion, DrawApart).Whole();
                return (shape.Finish(title), Caption(system));
            });
        }
    }

    private string Caption(SystemValue system)
    {
        var declaration = study.Declarations.Find(symbol =>
            symbol.Name == system.Name?.Declared && symbol.Kind is DeclarationKind.Block or DeclarationKind.Fault
        );
        return (declaration?.Syntax.Description + RulesNotDrawn(system) + study.InFirstScenario).Trim();
    }
}
