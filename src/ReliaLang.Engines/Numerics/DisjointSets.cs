namespace ReliaLang.Engines.Numerics;

/// <summary>Union-find with path halving.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parent = [.. Enumerable.Range(0, count)];

    /// <summary>The least member of the set.</summary>
    public int Find(int member)
    {
        while (parent[member] != member)
        {
            parent[member] = parent[parent[member]];
            member = parent[member];
        }
        return member;
    }

    public void Join(int a, int b)
    {
        int first = Find(a);
        int second = Find(b);
        parent[Math.Max(first, second)] = Math.Min(first, second);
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
