using Antlr4.Runtime;
using ReliaLang.Binding;
using ReliaLang.Syntax;
using ReliaLang.Text;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.LanguageServer.Analysing;

/// <summary>
/// What surrounds a place in the text. It is read from the tokens, because half-typed text has no syntax tree.
/// </summary>
internal sealed class Caret
{
    private readonly BoundModel model;

    /// <summary>
    /// The brackets that are open, outermost first: where each stands in <see cref="Before"/>, and where its entries
    /// start.
    /// </summary>
    private readonly List<(int Opener, List<int> Entries)> open = [];

    public Caret(BoundModel model, int offset)
    {
        this.model = model;
        var tree = model.Main.Tree;
        Touched = tree.Tokens.LastOrDefault(token => IsWord(token) && Touches(token, offset));
        Word = Touched is null ? new Location(tree.Source, offset, offset) : Syntax.Parser.Locate(tree.Source, Touched);
        var declaration = tree.Declarations.LastOrDefault(each => each.At.Start < Word.Start);
        int start = declaration?.At.Start ?? Word.Start;
        foreach (var token in tree.Tokens)
        {
            if (token.StartIndex >= start && token.StartIndex < Word.Start && token.Type != COMMENT)
                Take(token);
        }
    }

    /// <summary>The name, number, text, row or comment that the place is in or just after.</summary>
    public IToken? Touched { get; }

    /// <summary>Where that stands; empty if there is none.</summary>
    public Location Word { get; }

    /// <summary>The tokens of the declaration up to the word. None at the start of one.</summary>
    public List<IToken> Before { get; } = [];

    public int Previous => Before.Count == 0 ? TokenConstants.EOF : Before[^1].Type;

    public bool IsInBraces => open.Count > 0 && Before[open[^1].Opener].Type == OPEN_BRACE;

    /// <summary>Whether an argument or a property starts here.</summary>
    public bool StartsEntry => open.Count > 0 && open[^1].Entries[^1] == Before.Count;

    /// <summary>Whether the braces hold replacements of params.</summary>
    public bool IsInReplacements =>
        IsInBraces && (TypeAt(open[^1].Opener - 1) == WITH || (open.Count == 1 && Before[0].Type == SCENARIO));

    /// <summary>What the innermost brackets hold the arguments or properties of.</summary>
    public Signature? Signature
    {
        get
        {
            if (open.Count == 0 || IsInReplacements)
                return null;
            return IsInBraces ? Properties() : Function(open.Count - 1);
        }
    }

    /// <summary>The labels of the earlier entries; null for one that has none.</summary>
    public IEnumerable<string?> EarlierLabels => open.Count == 0 ? [] : open[^1].Entries.SkipLast(1).Select(LabelAt);

    /// <summary>The argument or property that the place is in.</summary>
    public Parameter? Parameter
    {
        get
        {
            if (Signature is not { } signature)
                return null;
            var entries = open[^1].Entries;
            if (LabelAt(entries[^1]) is { } label)
                return signature.Parameters.ElementAtOrDefault(signature.IndexOf(label));
            if (IsInBraces || EarlierLabels.Any(earlier => earlier is not null))
                return null;
            var takesRest = signature.Parameters.Take(entries.Count).FirstOrDefault(parameter => parameter.TakesRest);
            return takesRest ?? signature.Parameters.ElementAtOrDefault(entries.Count - 1);
        }
    }

    public static string NameOf(IToken token) => token.Text.Trim('`');

    /// <summary>A word may go on at its end, but a text has ended with its closing quote.</summary>
    private static bool Touches(IToken token, int offset)
    {
        int last = token.Type == STRING ? token.StopIndex : token.StopIndex + 1;
        return token.StartIndex <= offset && offset <= last;
    }

    private static bool IsWord(IToken token) =>
        Layout.IsName(token.Type)
        || Layout.IsReserved(token.Type)
        || token.Type is NUMBER or DATE or STRING or ROW or COMMENT;

    private int TypeAt(int index) => index >= 0 && index < Before.Count ? Before[index].Type : TokenConstants.EOF;

    private string? LabelAt(int index) => TypeAt(index + 1) == COLON ? NameOf(Before[index]) : null;

    private void Take(IToken token)
    {
        bool goesOn = Before.Count > 0 && Layout.IsOperator(Before[^1].Type);
        if (token.Type == NEWLINE && !(IsInBraces && !goesOn))
        {
            if (open.Count == 0 && !goesOn)
                Before.Clear();
            return;
        }
        bool wasAtStart = StartsEntry;
        Before.Add(token);
        if (Layout.IsOpener(token.Type))
            open.Add((Before.Count - 1, [Before.Count]));
        else if (Layout.IsCloser(token.Type) && open.Count > 0)
            open.RemoveAt(open.Count - 1);
        else if (token.Type is COMMA or NEWLINE && open.Count > 0 && wasAtStart)
            open[^1].Entries[^1] = Before.Count;
        else if (token.Type is COMMA or NEWLINE && open.Count > 0)
            open[^1].Entries.Add(Before.Count);
    }

    private Signature? Function(int level)
    {
        int opener = open[level].Opener;
        // In "let f(" and "score f(" the parameters are being declared.
        if (
            Before[opener].Type != OPEN_PAREN
            || !Layout.IsName(TypeAt(opener - 1))
            || (opener == 2 && Before[0].Type is LET or SCORE)
        )
            return null;
        string name = NameOf(Before[opener - 1]);
        return model.Main.Functions.GetValueOrDefault(name)?.Signature
            ?? model.Prelude.Functions.GetValueOrDefault(name)?.Signature;
    }

    /// <summary>Braces after an operator or a colon are a record, and have no fixed names.</summary>
    private Signature? Properties()
    {
        int before = TypeAt(open[^1].Opener - 1);
        if (Layout.IsOperator(before) || Layout.IsOpener(before) || before is COLON or COMMA)
            return null;
        if (open.Count > 1)
            return Binding.Properties.Block;
        return Binding.Properties.All.FirstOrDefault(signature => signature.Name == Before[0].Text);
    }
}
