using ReliaLang.Running;

namespace ReliaLang;

/// <summary>What a run of a model gave.</summary>
public sealed class RunResult
{
    internal RunResult(
        IReadOnlyList<Result> results,
        IReadOnlyList<Requirement> requirements,
        IReadOnlyList<Diagnostic> diagnostics
    )
    {
        Results = results;
        Requirements = requirements;
        Diagnostics = diagnostics;
    }

    /// <summary>Each report in each scenario. One that has an error is missing.</summary>
    public IReadOnlyList<Result> Results { get; }

    /// <summary>Each requirement in each scenario.</summary>
    public IReadOnlyList<Requirement> Requirements { get; }

    /// <summary>The errors and warnings.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal Engines.FastPath FastPaths { get; init; }

    /// <summary>Whether any diagnostic is an error.</summary>
    public bool HasErrors => FirstError is not null;

    private Diagnostic? FirstError => Diagnostics.FirstOrDefault(diagnostic => diagnostic.Severity == Severity.Error);

    /// <summary>The value of a report.</summary>
    /// <exception cref="KeyNotFoundException">There is no such result. The message holds any first error.</exception>
    public ResultValue this[string report, string scenario = Session.Base] =>
        Results.FirstOrDefault(result => result.Name == report && result.Scenario == scenario)?.Value
        ?? throw new KeyNotFoundException($"There is no result '{report}' in scenario '{scenario}'.\n{FirstError}");

    /// <summary>A run that gave nothing but messages.</summary>
    internal static RunResult Empty(IReadOnlyList<Diagnostic> diagnostics) => new([], [], diagnostics);
}
