namespace ReliaLang.Engines.Diagrams;

/// <summary>What one diagram may take.</summary>
internal readonly record struct DiagramLimits(long Steps, int Nodes)
{
    public static DiagramLimits Usual => new(Limits.DiagramSteps, Limits.DiagramNodes);
}

/// <summary>A number of steps, which one core may lower while another works against it.</summary>
internal sealed class StepBudget(long steps)
{
    private readonly Lock gate = new();
    private long steps = steps;

    public long Steps => Volatile.Read(ref steps);

    public void LowerTo(long fewer)
    {
        lock (gate)
            steps = Math.Min(steps, fewer);
    }
}
