using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Report;

/// <summary>The lines by which a box in a diagram names the common-cause groups of what it stands for.</summary>
/// <param name="compiled">The system with its rules; null if it cannot be compiled.</param>
/// <param name="drawn">The system as it is drawn. Its nodes have other numbers, so items are matched by name.</param>
internal sealed class CommonCauseLabels(Plant? compiled, Plant drawn)
{
    private readonly ILookup<string, string> groupsByItem = (
        from shared in compiled?.RulesOf<CommonCause>() ?? []
        from member in shared.Placed.Over
        select (Item: compiled!.Nodes[member].Name, Group: shared.Placed.Name)
    ).ToLookup(each => each.Item, each => each.Group);

    public string[] Under(IEnumerable<int> nodes, int mostGroups = int.MaxValue)
    {
        var groups = nodes.SelectMany(drawn.LeavesUnder).SelectMany(leaf => groupsByItem[drawn.Nodes[leaf].Name]);
        return [.. groups.Distinct().Take(mostGroups).SelectMany(group => Svg.Wrap($"common cause: {group}", 200, 2))];
    }
}
