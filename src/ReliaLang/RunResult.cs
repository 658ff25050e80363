using ReliaLang.Binding;
using ReliaLang.Engines;
using ReliaLang.Evaluating;
using ReliaLang.Running;
using ReliaLang.Values;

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

/// <summary>One report in one scenario.</summary>
public sealed class Result
{
    internal Result(string scenario, DeclarationSymbol report, Value value, Methods methods)
    {
        Scenario = scenario;
        Report = report;
        Value = new ResultValue(value);
        Methods = methods;
    }

    /// <summary>The name of the scenario.</summary>
    public string Scenario { get; }

    /// <summary>The name of the report.</summary>
    public string Name => Report.Name;

    /// <summary>Its value.</summary>
    public ResultValue Value { get; }

    /// <summary>How it was solved, if it depends on a measure.</summary>
    public string? Method => Methods.Describe();

    internal Methods Methods { get; }

    internal DeclarationSymbol Report { get; }
}

/// <summary>One requirement in one scenario.</summary>
public sealed class Requirement
{
    internal Requirement(string scenario, DeclarationSymbol declaration, Verdict verdict)
    {
        Scenario = scenario;
        Declaration = declaration;
        Verdict = verdict;
    }

    /// <summary>The name of the scenario.</summary>
    public string Scenario { get; }

    /// <summary>Its name or, if it has none, its condition.</summary>
    public string Name => Declaration.Syntax.Name?.Text ?? Condition;

    /// <summary>Whether it holds.</summary>
    public bool Passed => Verdict.Outcome.IsTrue;

    /// <summary>Whether its limit lies within the error of a figure. It has then not passed.</summary>
    public bool Undecided => Verdict.Outcome == BooleanValue.Undecided;

    /// <summary>The word for the verdict in files, which stays the same between releases.</summary>
    internal string Outcome =>
        this switch
        {
            { Passed: true } => "passed",
            { Undecided: true } => "undecided",
            _ => "failed",
        };

    /// <summary>On one line, with single spaces and no comments.</summary>
    internal string Condition => Syntax.Parser.OneLine(Declaration.Syntax.Value!.At);

    internal DeclarationSymbol Declaration { get; }

    internal Verdict Verdict { get; }
}
