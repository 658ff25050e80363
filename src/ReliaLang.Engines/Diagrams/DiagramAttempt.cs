namespace ReliaLang.Engines.Diagrams;

/// <summary>Makes the function of an input, given its node in the formula and the first variable of its block.</summary>
internal delegate int InputFunction(Bdd bdd, int origin, int firstVariable);

/// <summary>Builds a circuit's diagram under one order of its blocks, and can be stopped and taken up again.</summary>
internal sealed class DiagramAttempt(Circuit circuit, int[] order, InputFunction input)
{
    private readonly int[] firstVariable = circuit.FirstVariables(order),
        functions = new int[circuit.Nodes.Count];
    private readonly long[] stepsTo = new long[circuit.Nodes.Count];
    private readonly Bdd bdd = new();
    private int done,
        collectAt = 1 << 20;

    public int[] Order { get; } = order;

    /// <summary>Whether an early lead says so little that it must never take both cores from the others.</summary>
    public bool IsLongShot { get; init; }

    public long Steps => bdd.Steps;

    public bool IsFinished => done == functions.Length;

    public bool IsTooLarge { get; private set; }

    public Diagram Result => bdd.Extract(functions[^1]);

    /// <summary>How far it had come after some steps. Less is better: the gates still to do, and then the steps for the others.</summary>
    public (int Left, long Steps) StandingAfter(long steps)
    {
        int reached = done;
        while (reached > 0 && stepsTo[reached - 1] > steps)
            reached--;
        return (functions.Length - reached, reached == 0 ? 0 : stepsTo[reached - 1]);
    }

    /// <summary>Goes on until it has finished, or has taken the steps that the budget allows in all.</summary>
    public void Advance(StepBudget budget, int mostNodes)
    {
        (bdd.Budget, bdd.NodeLimit, IsTooLarge) = (budget, mostNodes, false);
        for (bool hasJustCollected = false; !IsFinished; )
        {
            var node = circuit.Nodes[done];
            int function =
                node.Kind == LogicKind.Input
                    ? input(bdd, circuit.Origins[done], firstVariable[node.Threshold])
                    : bdd.Gate(node, functions);
            if (bdd.HasStopped && (bdd.Steps >= budget.Steps || (IsTooLarge = hasJustCollected)))
            {
                bdd.HasStopped = false;
                return;
            }
            if (!bdd.HasStopped)
                (stepsTo[done], functions[done++]) = (bdd.Steps, function);
            hasJustCollected = !IsFinished && (bdd.HasStopped || bdd.Count > collectAt);
            if (!hasJustCollected)
                continue;
            for (int earlier = 0; earlier < done; earlier++)
                functions[earlier] = circuit.LastUse[earlier] >= done ? functions[earlier] : Bdd.False;
            bdd.KeepOnly(functions.AsSpan(0, done));
            bdd.HasStopped = false;
            collectAt = Math.Max(collectAt, 3 * bdd.Count);
        }
    }
}
