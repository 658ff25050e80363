using Antlr4.Runtime;
using ReliaLang.Text;

namespace ReliaLang.Syntax;

internal enum DeclarationKind
{
    /// <summary>It has a syntax error. Its name is still known, so that its uses raise no more.</summary>
    Broken,
    Import,
    Unit,
    Param,
    Let,
    Function,
    Report,
    Require,
    Scenario,
    Component,
    Event,
    Block,
    Fault,
    Chain,
    Maintenance,
    Ccf,
    Stock,
    Stress,
    Trigger,
    EventTree,
    Table,
    Scale,
    Score,
    Fmeca,
}

/// <summary>A function's parameter with its default, or a score's input with its scale.</summary>
internal sealed record ParameterSyntax(NameSyntax Name, ExpressionSyntax? Value);

internal sealed record FileSyntax(TextSyntax Path, TextSyntax? Sheet = null, TextSyntax? Encoding = null);

/// <summary>A declaration of any kind, with the parts that its kind has.</summary>
internal sealed record DeclarationSyntax(Location At, DeclarationKind Kind, string Keyword, NameSyntax? Name)
{
    /// <summary>The comment lines right above it.</summary>
    public string? Description { get; init; }

    /// <summary>What follows "=", or a requirement's condition.</summary>
    public ExpressionSyntax? Value { get; init; }

    /// <summary>What follows "~".</summary>
    public ExpressionSyntax? Distribution { get; init; }

    public ParameterSyntax[] Parameters { get; init; } = [];

    public ClauseSyntax? Family { get; init; }

    public BodySyntax? Body { get; init; }

    public FileSyntax? File { get; init; }

    /// <summary>Where a message about the whole declaration points.</summary>
    public Location Head => Name?.At ?? At;
}

/// <param name="Tokens">Every token but spaces, comments and line ends among them.</param>
internal sealed record SyntaxTree(
    SourceText Source,
    IReadOnlyList<DeclarationSyntax> Declarations,
    IList<IToken> Tokens
);
