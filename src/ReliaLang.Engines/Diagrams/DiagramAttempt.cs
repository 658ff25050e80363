namespace ReliaLang.Engines.Diagrams;

/// <summary>Makes an input's function, given its node in the formula and the first variable of its block.</summary>
internal delegate int InputFunction(Bdd bdd, int origin, int firstVariable);

/// <summary>Builds a circuit's diagram under one order of its blocks, and can be stopped and taken up again.</summary>
internal sealed class DiagramAttempt(Circuit circuit, VariableOrder order, InputFunction input)
{
    private readonly Bdd bdd = new();
    private readonly int[] firstVariable = circuit.FirstVariables(order.Blocks);
    private readonly int[] functions = new int[circuit.Nodes.Count];

    /// <summary>For each node that is done, the steps that had been taken by then.</summary>
    private readonly long[] stepsTo = new long[circuit.Nodes.Count];
    private int done;
    private int collectAt = 1 << 20;

    public int[] Order => order.Blocks;

    /// <summary>Whether an early lead says so little that it must never take both cores from the others.</summary>
    public bool IsLongShot => order.IsInterleaved;

    public long Steps => bdd.Steps;

    public bool IsFinished => done == functions.Length;

    public bool IsTooLarge { get; private set; }

    public Diagram Result => bdd.Extract(functions[^1]);

    /// <summary>
    /// How far it had come after some steps. Less is better: the gates still to do, and then the steps for the others.
    /// </summary>
    public (int Left, long Steps) StandingAfter(long steps)
    {
        int reached = done;
        while (reached > 0 && stepsTo[reached - 1] > steps)
            reached--;
        long stepsTaken = reached == 0 ? 0 : stepsTo[reached - 1];
        return (functions.Length - reached, stepsTaken);
    }

    /// <summary>Goes on until it has finished, or has taken the steps that the budget allows in all.</summary>
    public void Advance(StepBudget budget, int mostNodes)
    {
        bdd.Budget = budget;
        bdd.NodeLimit = mostNodes;
        IsTooLarge = false;
        bool hasJustCollected = false;
        while (!IsFinished)
        {
            if (TryNextNode())
            {
                hasJustCollected = !IsFinished && bdd.Count > collectAt;
                if (hasJustCollected)
                    CollectGarbage();
                continue;
            }
            if (bdd.Steps >= budget.Steps)
                return;

            // The nodes ran out. The gate gets one more try, with the garbage gone.
            if (hasJustCollected)
            {
                IsTooLarge = true;
                return;
            }
            CollectGarbage();
            hasJustCollected = true;
        }
    }

    private bool TryNextNode()
    {
        var node = circuit.Nodes[done];
        int function =
            node.Kind == LogicKind.Input
                ? input(bdd, circuit.Origins[done], firstVariable[node.Threshold])
                : bdd.Gate(node, functions);
        if (bdd.HasStopped)
        {
            bdd.HasStopped = false;
            return false;
        }
        stepsTo[done] = bdd.Steps;
        functions[done] = function;
        done++;
        return true;
    }

    private void CollectGarbage()
    {
        for (int earlier = 0; earlier < done; earlier++)
        {
            if (circuit.LastUse[earlier] < done)
                functions[earlier] = Bdd.False;
        }
        bdd.KeepOnly(functions.AsSpan(0, done));
        collectAt = Math.Max(collectAt, 3 * bdd.Count);
    }
}
