using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang;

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

    internal bool HasFailed => !Passed && !Undecided;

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
