using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>The elements of a Galileo file, linked and checked.</summary>
internal sealed class GalileoTree(List<GalileoElement> elements, GalileoElement top)
{
    private const int MostNamesToCompare = 20_000;

    public List<GalileoElement> Elements { get; } = elements;

    public GalileoElement Top { get; } = top;

    /// <summary>Null after a mistake, which has been reported.</summary>
    public static GalileoTree? Read(SourceText source, DiagnosticBag diagnostics)
    {
        var reader = new GalileoReader(source, diagnostics);
        reader.Read();
        if (diagnostics.HasErrors)
            return null;
        if (reader.Top is not { } topName)
            throw new GalileoWord("", new Location(source, 0, 0)).Bad(
                "the file names no top event",
                "add 'toplevel \"System\";'"
            );

        var byName = new Dictionary<string, GalileoElement>();
        foreach (var element in reader.Elements.Where(element => !byName.TryAdd(element.Name, element)))
            diagnostics.Report(
                DiagnosticKind.Duplicate,
                element.At,
                $"'{element.Name}' is already defined, at {byName[element.Name].At.From(element.At)}",
                "keep one"
            );

        GalileoElement Find(GalileoWord name)
        {
            if (byName.TryGetValue(name.Text, out var found))
                return found;
            var nearMiss =
                byName.Count < MostNamesToCompare && !diagnostics.IsFull
                    ? Wording.NearMiss(name.Text, byName.Keys)
                    : null;
            throw new ModelException(
                DiagnosticKind.UnknownName,
                $"'{Wording.Short(name.Text)}' is not defined",
                nearMiss ?? "define it, or check that the statement before it ends with ';'",
                name.At
            );
        }

        foreach (var element in reader.Elements.Where(element => element.Kind != GalileoKind.Event))
        {
            try
            {
                Link(element, element.Listed.ConvertAll(Find), diagnostics);
            }
            catch (ModelException mistake)
            {
                diagnostics.Report(mistake, element.At);
            }
        }

        var top = Find(topName);
        if (!top.HasOutput)
            throw topName.Bad(
                $"'{top.Name}' is a dependency or a restriction, which cannot fail",
                "name a gate or an event as the top"
            );
        CheckForCycles(reader.Elements);
        return diagnostics.HasErrors ? null : new GalileoTree(reader.Elements, top);
    }

    public IEnumerable<GalileoElement> OfKind(GalileoKind kind) => Elements.Where(element => element.Kind == kind);

    private static void Link(GalileoElement element, List<GalileoElement> listed, DiagnosticBag diagnostics)
    {
        foreach (var (word, child) in element.Listed.Zip(listed))
        {
            if (child.HasOutput)
                element.Children.Add(child);
            else if (child.Kind == GalileoKind.Dependency && element.HasOutput)
                diagnostics.Report(
                    DiagnosticKind.GalileoReading,
                    word.At,
                    $"the dependency '{child.Name}' has no output, so it is dropped from the children of "
                        + $"'{element.Name}'",
                    "it applies all the same; remove it from the list",
                    "dependency"
                );
            else
                throw word.Bad(
                    $"'{child.Name}' has no output, so it cannot be a child of '{element.Name}'",
                    "for a 'seq' that fails with its last child, as in DFTCalc, list an 'and' over the same children"
                );
        }

        int least = element.Kind == GalileoKind.Dependency ? 2 : Math.Max(1, element.Threshold);
        if (element.Children.Count < least)
            throw element.Bad(
                $"needs at least {least} {(least == 1 ? "child" : "children")}",
                "list them after its kind"
            );
        if (
            element.Kind == GalileoKind.Dependency
            && element.Children.Skip(1).FirstOrDefault(child => child.Kind != GalileoKind.Event) is { } gate
        )
            throw element.Bad(
                $"fails the gate '{gate.Name}', but only basic events can be dependents",
                "put an 'or' over that gate and a new event with 'lambda=0', and fail the event"
            );
        bool mustDiffer = element.Kind == GalileoKind.Spare || element.IsRestriction;
        if (
            mustDiffer
            && element.Children.CountBy(child => child).FirstOrDefault(each => each.Value > 1).Key is { } twice
        )
            throw element.Bad($"lists '{twice.Name}' twice", "keep one");

        foreach (var child in element.HasOutput ? element.Children : [])
            child.Parents.Add(element);
    }

    private static void CheckForCycles(List<GalileoElement> elements)
    {
        var open = elements
            .Where(element => element.HasOutput)
            .ToDictionary(element => element, element => element.Children.Count(child => child.Parents.Count > 0));
        var done = new Stack<GalileoElement>(open.Keys.Where(element => open[element] == 0));
        while (done.TryPop(out var element))
        {
            open.Remove(element);
            foreach (var parent in element.Parents.Where(parent => --open[parent] == 0))
                done.Push(parent);
        }

        // What is left lies on a cycle or above one, so a walk down through it must come round.
        var seen = new HashSet<GalileoElement>();
        var next = open.Keys.FirstOrDefault();
        while (next is not null && seen.Add(next))
            next = next.Children.Find(open.ContainsKey);
        if (next is not null)
            throw new ModelException(
                DiagnosticKind.Cycle,
                $"the gate '{next.Name}' lies under itself",
                "break the cycle; only dependencies may form one",
                next.At
            );
    }
}
