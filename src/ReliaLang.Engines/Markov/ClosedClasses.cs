namespace ReliaLang.Engines.Markov;

/// <summary>
/// The ends of a chain: the sets of states that reach one another and nothing else. This is Tarjan's algorithm for
/// strong components, with its own stack, since a chain can be a million states deep.
/// </summary>
internal sealed class ClosedClasses
{
    private const int Unvisited = 0;

    private readonly SparseMatrix rates;
    private readonly int[] visitOrder;
    private readonly int[] lowLink;
    private readonly int[] nextEntry;
    private readonly bool[] isInComponent;
    private readonly bool[] leavesComponent;
    private readonly Stack<int> path = new();
    private readonly Stack<int> unassigned = new();
    private readonly List<int[]> closed = [];
    private int visited;

    private ClosedClasses(SparseMatrix rates)
    {
        this.rates = rates;
        visitOrder = new int[rates.Size];
        lowLink = new int[rates.Size];
        nextEntry = (int[])rates.RowStart.Clone();
        isInComponent = new bool[rates.Size];
        leavesComponent = new bool[rates.Size];
    }

    public static List<int[]> Find(SparseMatrix rates)
    {
        var search = new ClosedClasses(rates);
        for (int root = 0; root < rates.Size; root++)
        {
            if (search.visitOrder[root] == Unvisited)
                search.WalkFrom(root);
        }
        return search.closed;
    }

    private void WalkFrom(int root)
    {
        Enter(root);
        while (path.TryPeek(out int state))
        {
            if (nextEntry[state] == rates.RowStart[state + 1])
            {
                path.Pop();
                if (lowLink[state] == visitOrder[state])
                    TakeComponent(state);
                continue;
            }

            int target = rates.Columns[nextEntry[state]];
            if (visitOrder[target] == Unvisited)
            {
                // The same entry is looked at again when the walk comes back.
                Enter(target);
                continue;
            }
            if (isInComponent[target])
                leavesComponent[state] = true;
            else
                lowLink[state] = Math.Min(lowLink[state], lowLink[target]);
            nextEntry[state]++;
        }
    }

    private void Enter(int state)
    {
        visited++;
        visitOrder[state] = visited;
        lowLink[state] = visited;
        path.Push(state);
        unassigned.Push(state);
    }

    private void TakeComponent(int first)
    {
        var members = new List<int>();
        while (!isInComponent[first])
        {
            int member = unassigned.Pop();
            members.Add(member);
            isInComponent[member] = true;
        }
        if (members.Exists(member => leavesComponent[member]))
            return;
        members.Sort();
        closed.Add([.. members]);
    }
}
