namespace ReliaLang.Exchange;

/// <summary>
/// The definitions that mean something else on some paths of an event tree, and the copies written of them.
/// </summary>
internal sealed class MefVariants
{
    private readonly Dictionary<MefDefinition, HashSet<MefDefinition>> above = [];
    private readonly Dictionary<(MefDefinition Gate, string Settings), string> gates = [];

    /// <summary>
    /// The name of a gate as it is under the house events that a path has set; null if they leave it alone.
    /// </summary>
    /// <param name="declare">Writes the copy, and gives its name.</param>
    public string? Of(MefDefinition gate, MefPath path, Func<string> declare)
    {
        var settings = path
            .HouseEvents.Where(each => Above(each.Key).Contains(gate))
            .Select(each => $"{each.Key.Name}={each.Value}");
        var key = (gate, Settings: string.Join('\n', settings.Order(StringComparer.Ordinal)));
        if (key.Settings.Length == 0)
            return null;

        // A gate that lies under itself keeps its own name meanwhile, and the check of the model then names the cycle.
        if (gates.TryAdd(key, FreshNames.Written(gate.Name)))
            gates[key] = declare();
        return gates[key];
    }

    private HashSet<MefDefinition> Above(MefDefinition houseEvent)
    {
        if (!above.TryGetValue(houseEvent, out var found))
            above[houseEvent] = found = MefDefinition.WithUsers([houseEvent]);
        return found;
    }
}
