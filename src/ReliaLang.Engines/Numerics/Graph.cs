namespace ReliaLang.Engines.Numerics;

internal static class Graph
{
    /// <summary>Some nodes, and all that can be reached from them. It takes no recursion.</summary>
    public static HashSet<T> Reach<T>(IEnumerable<T> from, Func<T, IEnumerable<T>> next)
    {
        var found = from.ToHashSet();
        var pending = new Stack<T>(found);
        while (pending.TryPop(out var node))
        {
            foreach (var other in next(node).Where(found.Add))
                pending.Push(other);
        }
        return found;
    }
}
