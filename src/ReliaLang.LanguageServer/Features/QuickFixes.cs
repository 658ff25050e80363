using System.Diagnostics;
using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Features;

/// <summary>Turns the fixes that diagnostics carry into edits of the open document.</summary>
internal static class QuickFixes
{
    public static CodeAction[] In(Analysis analysis, string uri, Protocol.Range asked)
    {
        var actions = new List<CodeAction>();
        foreach (var diagnostic in analysis.Diagnostics.Where(each => each.At.Source == analysis.Source))
        {
            var range = diagnostic.At.ToRange();
            bool isOnAskedLines = range.Start.Line <= asked.End.Line && range.End.Line >= asked.Start.Line;
            if (!isOnAskedLines || EditFor(analysis, diagnostic) is not { } edit)
                continue;
            var change = new WorkspaceEdit(new() { [uri] = [new TextEdit(edit.At.ToRange(), edit.Text)] });
            actions.Add(new CodeAction(edit.Title, [Findings.Of(analysis, diagnostic)], change));
        }
        return [.. actions];
    }

    private static Edit? EditFor(Analysis analysis, Diagnostic diagnostic) =>
        diagnostic.Advice.Fix switch
        {
            null => null,
            QuickFix.Respell fix => Respell(fix, diagnostic.At),
            QuickFix.Replace fix => Replace(fix, diagnostic.At),
            QuickFix.AddImport fix => AddImport(fix, analysis.Model!.Main.Tree),
            var fix => throw new UnreachableException($"No edit for {fix.GetType().Name}."),
        };

    /// <summary>
    /// A diagnostic may mark more than the word, or another place. The word must stand there just once.
    /// </summary>
    private static Edit? Respell(QuickFix.Respell fix, Location marked)
    {
        int offset = marked.Text.IndexOf(fix.Written, StringComparison.Ordinal);
        if (offset < 0 || offset != marked.Text.LastIndexOf(fix.Written, StringComparison.Ordinal))
            return null;
        int start = marked.Start + offset;
        var word = marked with { Start = start, End = start + fix.Written.Length };

        bool isInQuotes = marked.Text.StartsWith('"') || (start > 0 && marked.Source.Text[start - 1] is '`' or '"');
        // The label 'of' and the unit '%' are written bare, though neither is a plain name.
        bool isName = !isInQuotes && fix.Meant is not ("of" or "%");
        return new Edit($"Change to '{fix.Meant}'", word, isName ? Names.Written(fix.Meant) : fix.Meant);
    }

    /// <summary>
    /// A mistake inside a function is shown at its call, and then the function is not what needs changing.
    /// </summary>
    private static Edit? Replace(QuickFix.Replace fix, Location marked) =>
        fix.At == marked ? new Edit($"Write '{Wording.Short(fix.Text)}'", fix.At, fix.Text) : null;

    /// <summary>
    /// It goes after the last import or at the very top, so that no declaration is cut off from its comment.
    /// </summary>
    private static Edit AddImport(QuickFix.AddImport fix, SyntaxTree tree)
    {
        string line = $"import \"{fix.Path}\"";
        string newLine = tree.Source.NewLine;
        var lastImport = tree.Declarations.LastOrDefault(declaration => declaration.Kind == DeclarationKind.Import);
        int place = lastImport?.At.End ?? 0;
        string text = lastImport is null ? line + newLine + newLine : newLine + line;
        return new Edit($"Add {line}", new Location(tree.Source, place, place), text);
    }

    private sealed record Edit(string Title, Location At, string Text);
}
