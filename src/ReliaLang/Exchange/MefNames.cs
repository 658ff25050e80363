using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>Something that an Open-PSA file defines, in the container that holds it.</summary>
/// <param name="kind">"gate", "basic-event", "house-event", "parameter" or "CCF-group".</param>
/// <param name="container">The path of its fault tree and components, such as "plant.train"; empty at the top.</param>
internal sealed class MefDefinition(Element element, string kind, string container, bool isPrivate)
{
    public Element Element { get; } = element;

    public string Kind { get; } = kind;

    public string Container { get; } = container;

    public string FullName { get; } =
        container.Length == 0 ? element.Required("name") : $"{container}.{element.Required("name")}";

    /// <summary>The name by which the whole model knows it.</summary>
    public string Id => isPrivate ? FullName : Element.Required("name");

    /// <summary>Its name in the .rel model, which differs only where two kinds of thing share one.</summary>
    public string Name { get; set; } = "";

    /// <summary>The definitions that refer to it.</summary>
    public List<MefDefinition> Users { get; } = [];

    /// <summary>Whether it holds a test of an event, itself or through a parameter.</summary>
    public bool HasTest { get; set; }

    /// <summary>Some definitions, and all that refer to them, directly or not.</summary>
    public static HashSet<MefDefinition> WithUsers(IEnumerable<MefDefinition> some) =>
        Graph.Reach(some, each => each.Users);
}

/// <summary>Resolves references as the format does, and hands out names that are unique in one .rel model.</summary>
internal sealed class MefNames
{
    private const int MostNamesToCompare = 20_000;

    private readonly Dictionary<(string Space, string Name), MefDefinition> byId = [];
    private readonly Dictionary<(string Space, string Name), MefDefinition> byPath = [];
    private readonly FreshNames fresh = new(MefImporter.MissionTime);

    public List<MefDefinition> All { get; } = [];

    public MefDefinition Define(MefDefinition definition)
    {
        if (!FreshNames.CanHold(definition.Id))
            throw definition.Element.Bad(
                "has a name with a character that no name can hold",
                "use letters, digits, '_' and '-'"
            );
        string space = SpaceOf(definition.Kind);
        var earlier = byId.GetValueOrDefault((space, definition.Id))
            ?? byPath.GetValueOrDefault((space, definition.FullName));
        if (earlier is not null)
            throw new ModelException(
                DiagnosticKind.Duplicate,
                $"'{definition.Id}' is already defined, at {earlier.Element.At.From(definition.Element.At)}",
                "keep one",
                definition.Element.At
            );
        byId[(space, definition.Id)] = definition;
        byPath[(space, definition.FullName)] = definition;
        All.Add(definition);
        return definition;
    }

    /// <summary>Events have first claim to a name, because results show theirs.</summary>
    public void AssignNames()
    {
        foreach (var definition in All.OrderBy(each => SpaceOf(each.Kind) != "event"))
            definition.Name = Fresh(definition.Id);
    }

    public string Fresh(string wish) => fresh.Take(wish);

    /// <summary>A fresh name as it must be written in a model.</summary>
    public string FreshWritten(string wish) => FreshNames.Written(Fresh(wish));

    /// <summary>
    /// Looks in the container of the reference, then among the public names and full paths, and only then in the
    /// containers round it.
    /// </summary>
    public MefDefinition Resolve(Element reference, MefDefinition user, DiagnosticBag diagnostics, string? kind = null)
    {
        string container = user.Container;
        kind ??= reference.Name == "event" ? reference["type"] ?? "event" : reference.Name;
        string space = SpaceOf(kind);
        string name = reference.Required("name");
        var local = byPath.GetValueOrDefault((space, $"{container}.{name}"));
        var nearest = local ?? FindOutwards(space, container, name);
        var found = local
            ?? byId.GetValueOrDefault((space, name))
            ?? byPath.GetValueOrDefault((space, name))
            ?? nearest;
        if (found is null)
            throw new ModelException(
                DiagnosticKind.UnknownName,
                $"the {kind} '{name}' is not defined",
                AdviceForUnknown(space, name),
                reference.At
            );
        if (kind != "event" && found.Kind != kind)
            throw reference.Bad($"names '{name}', which is a {found.Kind}", $"refer to it with <{found.Kind}>");
        if (nearest is not null && nearest != found)
        {
            diagnostics.Report(
                DiagnosticKind.MefReading,
                reference.At,
                $"'{name}' is read as the public {found.Kind} of that name, as SCRAM does, "
                    + $"and not as '{nearest.FullName}' of an enclosing container",
                $"write '{nearest.FullName}' if that one is meant, and otherwise rename one of them"
            );
        }
        found.Users.Add(user);
        return found;
    }

    /// <summary>Gates, basic events and house events share one space of names.</summary>
    private static string SpaceOf(string kind) => kind is "parameter" or "CCF-group" ? kind : "event";

    private MefDefinition? FindOutwards(string space, string container, string name)
    {
        string scope = container;
        while (scope.Length > 0)
        {
            if (byPath.TryGetValue((space, $"{scope}.{name}"), out var found))
                return found;
            scope = scope[..Math.Max(0, scope.LastIndexOf('.'))];
        }
        return null;
    }

    private Advice AdviceForUnknown(string space, string name)
    {
        var candidates = All.Where(each => SpaceOf(each.Kind) == space).Select(each => each.Id);
        var nearMiss = All.Count < MostNamesToCompare ? Wording.NearMiss(name, candidates) : null;
        return nearMiss ?? "define it, or give the file that does together with this one";
    }
}
