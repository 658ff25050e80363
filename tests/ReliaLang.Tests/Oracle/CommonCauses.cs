using System.Numerics;

namespace ReliaLang.Tests.Oracle;

/// <summary>
/// An independent event that fails <paramref name="Items"/>, sized as a share of its part's rate or probability.
/// </summary>
internal sealed record Cause(int Items, Part Part, double Share)
{
    public bool IsCommon => BitOperations.PopCount((uint)Items) > 1;
}

/// <summary>Splits each item's rate or probability among its own event and those of its CCF group.</summary>
internal static class CommonCauses
{
    public static List<Cause> Split(Layout layout)
    {
        var causes = new List<Cause>();
        foreach (var group in layout.Plant.CcfGroups)
        {
            foreach (var members in MemberSets(layout, group.Of))
            {
                var size = BitOperations.PopCount((uint)members);
                var part = layout.Parts[BitOperations.TrailingZeroCount(members)];
                for (var subset = members; subset != 0; subset = (subset - 1) & members)
                    causes.Add(new Cause(subset, part, Share(group, BitOperations.PopCount((uint)subset), size)));
            }
        }

        var grouped = causes.Aggregate(0, (items, cause) => items | cause.Items);
        return
        [
            .. causes,
            .. layout
                .Parts.Select((part, item) => new Cause(1 << item, part, 1))
                .Where(own => (own.Items & grouped) == 0),
        ];
    }

    /// <summary>One set of items, or one per copy when the group names several parts of one pattern.</summary>
    public static List<int> MemberSets(Layout layout, IReadOnlyList<string> partNames)
    {
        var members = layout.Named(partNames).ToList();
        var firstCopies = members
            .DistinctBy(member => member.Source.Name)
            .Select(member => member.EnclosingCopies.AsEnumerable());
        var sharedDepth = partNames.Count == 1 ? 0 : firstCopies.Aggregate(Enumerable.Intersect).Count();
        return
        [
            .. members
                .GroupBy(member => sharedDepth == 0 ? "" : member.EnclosingCopies[sharedDepth - 1])
                .Select(copy => copy.Sum(member => member.Items)),
        ];
    }

    private static double Share(CcfGroup group, int k, int m)
    {
        var factors = group.Factors;
        var shareOfAllSuchSets = group.Model switch
        {
            CcfModel.Beta => k == 1 ? 1 - factors[0]
            : k == m ? factors[0]
            : 0,
            CcfModel.Mgl => factors.Take(k - 1).Aggregate(1.0, (a, b) => a * b) * (k == m ? 1 : 1 - factors[k - 1]),
            CcfModel.AlphaStaggered => factors[k - 1],
            _ => k * factors[k - 1] / factors.Select((alpha, i) => (i + 1) * alpha).Sum(),
        };
        return shareOfAllSuchSets / Choose(m - 1, k - 1);
    }

    private static double Choose(int n, int k) => k == 0 ? 1 : Choose(n - 1, k - 1) * n / k;
}
