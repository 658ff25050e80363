namespace ReliaLang.Engines.Numerics;

internal sealed class DisjointSets(int count)
{
    private readonly int[] parent = [.. Enumerable.Range(0, count)];

    /// <summary>The least member of the set.</summary>
    public int Find(int member)
    {
        while (parent[member] != member)
            member = parent[member] = parent[parent[member]];
        return member;
    }

    public void Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        parent[Math.Max(a, b)] = Math.Min(a, b);
    }

    public void JoinAll(IEnumerable<int> members)
    {
        int first = -1;
        foreach (int member in members)
        {
            if (first < 0)
                first = member;
            Join(first, member);
        }
    }
}
