using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Syntax;

namespace ReliaLang.Binding;

/// <summary>
/// Looks at which declaration uses which: for cycles, for what is unused, and for traits that are handed on.
/// </summary>
internal static class Dependencies
{
    public static void Analyse(BoundModel model, DiagnosticBag diagnostics)
    {
        // A depth-first search with its own stack, since a chain of declarations can be of any length.
        var state = new Visit[model.Declarations.Count];
        var next = new int[model.Declarations.Count];
        var path = new List<DeclarationSymbol>();
        foreach (var root in model.Declarations.Where(root => state[root.Order] == Visit.New))
        {
            path.Add(root);
            while (path.Count > 0)
            {
                var symbol = path[^1];
                state[symbol.Order] = Visit.Open;
                if (next[symbol.Order] == symbol.Uses.Count)
                {
                    symbol.Measures |= symbol.Uses.Exists(used => used.Measures);
                    symbol.Copies |= symbol.Uses.Exists(used => used.Copies && used.Kind != DeclarationKind.Ccf);
                    // A declared block answers for itself, but a function's blocks belong to its callers.
                    symbol.SharesSpares |= symbol.Uses.Exists(used =>
                        used is { SharesSpares: true, Kind: DeclarationKind.Function }
                    );
                    state[symbol.Order] = Visit.Done;
                    path.RemoveAt(path.Count - 1);
                    continue;
                }
                var used = symbol.Uses[next[symbol.Order]];
                next[symbol.Order]++;
                if (state[used.Order] == Visit.New)
                    path.Add(used);
                else if (state[used.Order] == Visit.Open && !used.IsBroken)
                    ReportCycle(path[path.LastIndexOf(used)..], diagnostics);
            }
        }
        if (!diagnostics.HasErrors)
            WarnOfUnused(model, diagnostics);
    }

    /// <summary>
    /// Some declarations and all that they use, directly or not, without looking inside those that fail a test.
    /// </summary>
    public static HashSet<DeclarationSymbol> Reach(
        IEnumerable<DeclarationSymbol> from,
        Func<DeclarationSymbol, bool>? looksInside = null
    ) => Graph.Reach(from, symbol => looksInside?.Invoke(symbol) == false ? [] : symbol.Uses);

    private static void ReportCycle(List<DeclarationSymbol> cycle, DiagnosticBag diagnostics)
    {
        bool isKnown = cycle.Exists(symbol => symbol.IsBroken);
        foreach (var symbol in cycle)
            symbol.IsBroken = true;
        if (isKnown)
            return;
        int first = cycle.IndexOf(cycle.MinBy(symbol => symbol.Order)!);
        string[] names = [.. cycle[first..].Concat(cycle[..(first + 1)]).Select(symbol => symbol.Name)];
        const int MostNamesShown = 12;
        if (names.Length > MostNamesShown)
            names = [.. names[..(MostNamesShown - 2)], "...", names[^1]];
        diagnostics.Report(
            DiagnosticKind.Cycle,
            cycle[first].Syntax.Head,
            $"'{names[0]}' is defined through itself, in the cycle {string.Join(" -> ", names)}",
            cycle[first].Kind == DeclarationKind.Function
                ? "there is no recursion: use a comprehension with 'sum' or 'product'"
                : "break the cycle: nothing can contain or depend on itself"
        );
    }

    private static void WarnOfUnused(BoundModel model, DiagnosticBag diagnostics)
    {
        // A file that asks for nothing is a catalogue for others to import.
        if (!model.OfKind(DeclarationKind.Report).Any() && !model.OfKind(DeclarationKind.Require).Any())
            return;
        var used = model
            .Declarations.Where(symbol => symbol.Kind != DeclarationKind.Maintenance)
            .SelectMany(symbol => symbol.Uses)
            .ToHashSet();
        foreach (var symbol in model.Main.Declarations.Where(symbol => !used.Contains(symbol)))
        {
            if (symbol.Kind is DeclarationKind.Component or DeclarationKind.Event or DeclarationKind.Chain)
                diagnostics.Report(
                    DiagnosticKind.Unused,
                    symbol.Syntax.Head,
                    $"nothing uses the {symbol.Syntax.Keyword} '{symbol.Name}', so it is in no result",
                    "add it to a block or a fault, or remove it"
                );
            else if (symbol.Kind == DeclarationKind.EventTree)
                diagnostics.Report(
                    DiagnosticKind.Unused,
                    symbol.Syntax.Head,
                    $"nothing uses the event tree '{symbol.Name}', so it is in no result",
                    "ask for its 'outcomes', or name it as the outcome of a row"
                );
            else if (
                symbol.Kind == DeclarationKind.Param
                && !model.Declarations.Any(other => other.Uses.Contains(symbol))
            )
                diagnostics.Report(
                    DiagnosticKind.Unused,
                    symbol.Syntax.Head,
                    $"nothing uses the param '{symbol.Name}', so replacing it changes nothing",
                    "use it in place of the number it stands for, or remove it"
                );
        }
    }

    private enum Visit
    {
        New,
        Open,
        Done,
    }
}
