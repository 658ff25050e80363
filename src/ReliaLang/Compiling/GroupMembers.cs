using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>Works out who belongs to a common-cause group, which depends on how what it names is copied.</summary>
/// <param name="sets">Every copy set that counts, those inside patterns too.</param>
internal sealed class GroupMembers(IReadOnlyList<CopySet> sets)
{
    /// <summary>
    /// A pattern, or a part of one, stands for all its copies. But a group that names several parts of one pattern, and
    /// nothing else, is copied with it: those copy sets are its scopes.
    /// </summary>
    public (Instance[] Members, CopySet[] Scopes) Of(SystemValue[] named)
    {
        var places = Array.ConvertAll(named, part => PlacesOf(part is CopyValue copy ? copy.Path.Outermost.Set : part));
        var shared =
            named.Length < 2
                ? []
                : sets.Where(set => Array.TrueForAll(places, paths => LeadsThrough(paths, set))).ToList();
        CopySet[] scopes = [.. shared.Where(set => !shared.Exists(inner => LeadsThrough(PlacesOf(inner), set)))];

        var members = new List<Instance>();
        foreach (var (part, paths) in named.Zip(places))
        {
            foreach (var path in scopes.Length == 0 ? paths : InsideOneCopy(paths, scopes[0]))
            {
                if (members.Count > Limits.Items)
                    break;
                members.AddRange(
                    Expansion
                        .Of(part)
                        .Components.Select(member => member with { Path = CopyPath.Join(path, member.Path) })
                );
            }
        }
        return ([.. members.Distinct()], scopes);
    }

    private static bool LeadsThrough(List<CopyPath?> paths, CopySet set) =>
        paths.Exists(path => CopyPath.SetsOn(path).Contains(set));

    private static IEnumerable<CopyPath?> InsideOneCopy(List<CopyPath?> paths, CopySet scope) =>
        paths
            .SelectMany(path => CopyPath.Cuts(path).Where(cut => scope.Equals(cut.Outer?.Set)).Take(1))
            .Select(cut => cut.Inner)
            .Distinct();

    /// <summary>Every copy that holds a part; or just the model itself, if nothing copies it.</summary>
    private List<CopyPath?> PlacesOf(object part)
    {
        var places = new List<CopyPath?>();
        foreach (var set in sets.Where(set => set.Parts.Contains(part)))
        {
            foreach (var outer in PlacesOf(set))
            {
                places.AddRange(Enumerable.Range(1, set.Count).Select(position => new CopyPath(outer, set, position)));
                if (places.Count > Limits.Items)
                    throw ModelException.PastLimit("the number of members of this group", Limits.Items, "name fewer");
            }
        }
        return places.Count == 0 ? [null] : places;
    }
}
