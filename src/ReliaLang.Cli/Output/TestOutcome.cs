using ReliaLang.Review;

namespace ReliaLang.Cli.Output;

/// <summary>How one model stood against its snapshot.</summary>
internal sealed record TestOutcome(string Path, IReadOnlyList<Diagnostic> Diagnostics)
{
    public int Figures { get; init; }

    public bool LacksSnapshot { get; init; }

    public bool WasWritten { get; init; }

    /// <summary>How many figures were compared within their intervals, as other random numbers gave them.</summary>
    public int ByInterval { get; init; }

    public List<Movement> Moved { get; init; } = [];

    public List<Requirement> Unmet { get; init; } = [];

    public bool HasErrors => ExitStatus.Of(Diagnostics) == ExitStatus.Error;

    public bool HasFailed => LacksSnapshot || Moved.Count > 0 || Unmet.Count > 0;

    public bool HasPassed => !HasErrors && !HasFailed;
}
