using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Exchange;

/// <summary>
/// Which parts of a Galileo tree are dormant until a spare gate uses them. A child of a spare gate heads a module: all
/// that is joined to it through other gates.
/// </summary>
internal sealed class SpareModules
{
    private readonly Dictionary<GalileoElement, int> numbers;
    private readonly DisjointSets sets;

    /// <summary>For each module that is not active from the start.</summary>
    private readonly Dictionary<int, GalileoElement> heads = [];

    public SpareModules(GalileoTree tree, DiagnosticBag diagnostics)
    {
        numbers = tree.Elements.Index().ToDictionary(each => each.Item, each => each.Index);
        sets = new DisjointSets(numbers.Count);
        foreach (var gate in tree.Elements.Where(element => element.HasOutput && element.Kind != GalileoKind.Spare))
            sets.JoinAll(gate.Children.Append(gate).Select(element => numbers[element]));

        var gates = tree.OfKind(GalileoKind.Spare).ToList();
        foreach (var sharing in gates.GroupBy(gate => gate.Children[0]).Where(same => same.Count() > 1))
            throw sharing
                .Last()
                .Bad(
                    $"and '{sharing.First().Name}' both start with '{sharing.Key.Name}'",
                    "give each spare gate a first child of its own"
                );
        foreach (var head in gates.SelectMany(gate => gate.Children).Distinct())
            AddHead(head, tree.Top, diagnostics);

        // An active gate uses its first child from the start.
        var gatesIn = gates.ToLookup(ModuleOf);
        var active = Graph.Reach(gates.Where(gate => HeadOver(gate) is null), gate =>
            gatesIn[ModuleOf(gate.Children[0])]
        );
        foreach (var gate in active)
            heads.Remove(ModuleOf(gate.Children[0]));
    }

    public static IEnumerable<GalileoElement> UsersOf(GalileoElement head) =>
        head.Parents.Where(gate => gate.Kind == GalileoKind.Spare);

    /// <summary>The head of an element's module; null if that is active from the start.</summary>
    public GalileoElement? HeadOver(GalileoElement element) =>
        numbers.ContainsKey(element) ? heads.GetValueOrDefault(ModuleOf(element)) : null;

    private int ModuleOf(GalileoElement element) => sets.Find(numbers[element]);

    private void AddHead(GalileoElement head, GalileoElement top, DiagnosticBag diagnostics)
    {
        if (ModuleOf(head) != ModuleOf(top))
        {
            if (!heads.TryAdd(ModuleOf(head), head))
                throw head.Bad(
                    $"and '{heads[ModuleOf(head)].Name}' are children of spare gates and share a part, which "
                        + "would be dormant and active at once",
                    "give each its own copy of the part, and fail both with an 'fdep'"
                );
            return;
        }

        if (UsersOf(head).Any(gate => gate.Children[0] != head))
            diagnostics.Report(
                DiagnosticKind.GalileoReading,
                head.At,
                $"the spare '{head.Name}' is also joined to the top by other gates, so it is active from the start",
                "if it should be dormant, let only spare gates list it"
            );
    }
}
