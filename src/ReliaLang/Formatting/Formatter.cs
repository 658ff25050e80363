using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Syntax.Generated;
using ReliaLang.Text;

namespace ReliaLang.Formatting;

internal static class Formatter
{
    /// <summary>
    /// The text in the one layout, with "\n" for line ends; null if it has a syntax error, which is reported.
    /// </summary>
    public static string? Format(SourceText source, DiagnosticBag diagnostics)
    {
        var found = new DiagnosticBag();
        var tree = Parser.Parse(source, found);
        diagnostics.AddAll(found);
        if (found.HasErrors)
            return null;

        string formatted = new Printer(source).File(new PieceReader(tree.Tokens).File());
        var again = Parser.Parse(new SourceText(source.Path, formatted), found);
        if (!found.HasErrors && Content(tree).SequenceEqual(Content(again)))
            return formatted;
        var changed = FirstChanged(tree.Declarations, again.Declarations);
        diagnostics.Report(
            DiagnosticKind.Internal,
            changed?.Head ?? Location.StartOf(source.Path),
            "formatting would change what this means or says, so the file is left alone",
            "this is a bug in relia, not in the model; please report it"
        );
        return null;
    }

    /// <summary>
    /// A sound expression on one line and without its comments, spaced the same however it was written.
    /// </summary>
    public static string OneLine(Location expression)
    {
        var tokens = Parser
            .Tokenize(new SourceText("", $"({expression.Text})"))
            .Where(token => token.Type != ReliaLexer.COMMENT);
        // The brackets keep the line ends inside from ending it.
        var bracketed = new PieceReader([.. tokens]).File()[0];
        return Printer.Flat(bracketed.Pieces)[1..^1];
    }

    private static DeclarationSyntax? FirstChanged(
        IReadOnlyList<DeclarationSyntax> before,
        IReadOnlyList<DeclarationSyntax> after
    )
    {
        for (int index = 0; index < before.Count; index++)
        {
            if (index >= after.Count || Meaning.Of(before[index]) != Meaning.Of(after[index]))
                return before[index];
        }
        return null;
    }

    /// <summary>The meaning and description of each declaration, and then every comment.</summary>
    private static IEnumerable<string> Content(SyntaxTree tree)
    {
        var meanings = tree.Declarations.Select(declaration => Meaning.Of(declaration) + declaration.Description);
        var comments = tree
            .Tokens.Where(token => token.Type == ReliaLexer.COMMENT)
            .Select(token => token.Text.TrimEnd());
        var rows = tree.Declarations.SelectMany(declaration => InlineRow.Split(declaration.Body?.Rows ?? []));
        return meanings.Concat(comments).Concat(rows.Select(row => row.Comment));
    }
}
