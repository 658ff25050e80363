using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Binding;

/// <summary>One file and the names that it can see: its own, and those that its imports bring.</summary>
internal sealed class ModelFile(SyntaxTree tree)
{
    private readonly Dictionary<string, DeclarationSymbol> scenariosAndRequirements = [];

    public SyntaxTree Tree { get; } = tree;

    public Dictionary<string, DeclarationSymbol> Values { get; } = [];

    public Dictionary<string, DeclarationSymbol> Functions { get; } = [];

    public List<DeclarationSymbol> Declarations { get; } = [];

    /// <summary>Whether an import failed, so that an unknown name may well be declared there.</summary>
    public bool IsIncomplete { get; set; }

    public void Declare(DeclarationSymbol symbol, DiagnosticBag diagnostics)
    {
        Declarations.Add(symbol);
        IsIncomplete |= symbol.Syntax is { Kind: DeclarationKind.Broken, Keyword: "import" };
        if (symbol.Syntax.Name is not { } name)
            return;
        if (symbol.Kind == DeclarationKind.Scenario && name.Text == "base")
        {
            diagnostics.Report(
                DiagnosticKind.Duplicate,
                name.At,
                "the scenario 'base' always exists, with no param replaced",
                "change the params themselves, or choose another name"
            );
            symbol.IsBroken = true;
        }
        else if (symbol.Kind is DeclarationKind.Scenario or DeclarationKind.Require)
        {
            Add(scenariosAndRequirements, $"{symbol.Syntax.Keyword} {name.Text}", symbol, name.At, diagnostics);
        }
        else if (symbol.Kind == DeclarationKind.Broken)
        {
            if (symbol.Syntax.Keyword is "scenario" or "require")
                return;
            Values.TryAdd(name.Text, symbol);
            if (symbol.Syntax.Keyword is "let" or "score" || !SyntaxMistakes.Keywords.Contains(symbol.Syntax.Keyword))
                Functions.TryAdd(name.Text, symbol);
        }
        else
        {
            if (symbol.Kind != DeclarationKind.Function && !Add(Values, name.Text, symbol, name.At, diagnostics))
                return;
            if (symbol.Kind is DeclarationKind.Function or DeclarationKind.Score)
                Add(Functions, name.Text, symbol, name.At, diagnostics);
        }
    }

    public void Import(ModelFile other, Location at, DiagnosticBag diagnostics)
    {
        IsIncomplete |= other.IsIncomplete;
        foreach (var (name, symbol) in other.Values.Where(entry => entry.Value.Kind != DeclarationKind.Report))
            Add(Values, name, symbol, at, diagnostics);
        foreach (var (name, symbol) in other.Functions)
            Add(Functions, name, symbol, at, diagnostics);
    }

    private static bool Add(
        Dictionary<string, DeclarationSymbol> names,
        string key,
        DeclarationSymbol symbol,
        Location at,
        DiagnosticBag diagnostics
    )
    {
        if (
            !names.TryGetValue(key, out var earlier)
            || earlier.Kind == DeclarationKind.Broken
            || (IsStandard(earlier) && !IsStandard(symbol))
        )
        {
            names[key] = symbol;
            return true;
        }
        // A model's own names hide the library's, so that a new one there never breaks an old model.
        bool isSameBaseUnit =
            earlier.File != symbol.File
            && earlier.Syntax is { Kind: DeclarationKind.Unit, Value: null }
            && symbol.Syntax is { Kind: DeclarationKind.Unit, Value: null };
        if (
            earlier == symbol
            || isSameBaseUnit
            || symbol.Kind == DeclarationKind.Broken
            || (IsStandard(symbol) && !IsStandard(earlier))
        )
            return false;
        diagnostics.Report(
            DiagnosticKind.Duplicate,
            at,
            $"'{symbol.Name}' is already declared, at {earlier.Syntax.Head.From(at)}",
            "rename one of the two",
            symbol.Name
        );
        symbol.IsBroken |= at.Source == symbol.Syntax.At.Source;
        return false;
    }

    private static bool IsStandard(DeclarationSymbol symbol) => symbol.Syntax.At.Source.IsStandard;
}
