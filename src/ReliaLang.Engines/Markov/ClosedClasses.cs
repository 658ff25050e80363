namespace ReliaLang.Engines.Markov;

/// <summary>The ends of a chain: the sets of states that reach one another and nothing else.</summary>
internal static class ClosedClasses
{
    /// <summary>Tarjan's algorithm with its own stack, since a chain can be a million states deep.</summary>
    public static List<int[]> Find(SparseMatrix rates)
    {
        int size = rates.Size,
            visited = 0;
        var (order, low, next) = (new int[size], new int[size], (int[])rates.RowStart.Clone());
        var (finished, leaves) = (new bool[size], new bool[size]);
        var (path, open, closed) = (new Stack<int>(), new Stack<int>(), new List<int[]>());

        void Enter(int state)
        {
            order[state] = low[state] = ++visited;
            path.Push(state);
            open.Push(state);
        }

        for (int root = 0; root < size; root++)
        {
            if (order[root] == 0)
                Enter(root);
            while (path.TryPeek(out int state))
            {
                if (next[state] < rates.RowStart[state + 1])
                {
                    int target = rates.Columns[next[state]];
                    if (order[target] == 0)
                    {
                        Enter(target);
                        continue;
                    }
                    if (finished[target])
                        leaves[state] = true;
                    else
                        low[state] = Math.Min(low[state], low[target]);
                    next[state]++;
                    continue;
                }

                path.Pop();
                if (low[state] != order[state])
                    continue;
                var members = new List<int>();
                do
                {
                    members.Add(open.Pop());
                    finished[members[^1]] = true;
                } while (members[^1] != state);
                if (members.Exists(member => leaves[member]))
                    continue;
                members.Sort();
                closed.Add([.. members]);
            }
        }
        return closed;
    }
}
