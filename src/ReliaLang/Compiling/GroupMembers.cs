using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>Works out who belongs to a common-cause group, which depends on how the whole model copies what it names.</summary>
internal sealed class GroupMembers
{
    private readonly List<CopySet> sets = [];

    public GroupMembers(IEnumerable<SystemValue> systems)
    {
        sets.AddRange(CopySet.PartsOf(systems).OfType<CopySet>());
        for (int i = 0; i < sets.Count; i++)
            sets.AddRange([.. sets[i].Parts.OfType<CopySet>().Where(inner => !sets.Contains(inner))]);
    }

    public (Instance[] Members, CopySet[] Scopes) Of(SystemValue[] named)
    {
        var places = named.Select(part => Places(part is CopyValue copy ? copy.Path.Outermost.Set : part)).ToList();
        static IEnumerable<CopySet> SetsOn(CopyPath? path) =>
            CopyPath.Cuts(path).Select(cut => cut.Outer?.Set).OfType<CopySet>();
        var shared =
            named.Length < 2
                ? []
                : sets.Where(set => places.TrueForAll(paths => paths.Exists(path => SetsOn(path).Contains(set))))
                    .ToList();
        CopySet[] scopes =
        [
            .. shared.Where(set => !shared.Exists(inner => Places(inner).Exists(path => SetsOn(path).Contains(set)))),
        ];

        IEnumerable<CopyPath?> Inside(List<CopyPath?> paths) =>
            scopes.Length == 0
                ? paths
                : paths
                    .SelectMany(path => CopyPath.Cuts(path).Where(cut => cut.Outer?.Set == scopes[0]).Take(1))
                    .Select(cut => cut.Inner)
                    .Distinct();
        return (
            [
                .. named
                    .SelectMany(
                        (part, index) =>
                            Inside(places[index])
                                .SelectMany(path =>
                                    PlantCompiler
                                        .Expand(part)
                                        .Components.Select(member =>
                                            member with
                                            {
                                                Path = CopyPath.Join(path, member.Path),
                                            }
                                        )
                                )
                    )
                    .Distinct()
                    .Take(Limits.Items),
            ],
            scopes
        );
    }

    /// <summary>Every copy that holds a part; or just the model itself, if nothing copies it.</summary>
    private List<CopyPath?> Places(object part)
    {
        List<CopyPath?> places =
        [
            .. sets.Where(set => set.Parts.Contains(part))
                .SelectMany(set =>
                    Places(set)
                        .SelectMany(outer =>
                            Enumerable.Range(1, set.Count).Select(position => new CopyPath(outer, set, position))
                        )
                )
                .Take(Limits.Items + 1),
        ];
        if (places.Count > Limits.Items)
            throw ModelException.PastLimit("the number of members of this group", Limits.Items, "name fewer");
        return places.Count == 0 ? [null] : places;
    }
}
