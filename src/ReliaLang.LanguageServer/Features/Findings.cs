using System.Text.RegularExpressions;
using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Features;

/// <summary>Diagnostics as an editor shows them, and the fixes that their advice spells out.</summary>
internal static partial class Findings
{
    /// <summary>One that stands in an imported file is shown at the imports, with a link to its place.</summary>
    public static Finding Of(Analysis analysis, Diagnostic diagnostic)
    {
        var (at, text, severity) = (
            diagnostic.At,
            $"{diagnostic.Message}\n{diagnostic.Help}",
            diagnostic.Severity == Severity.Error ? 1 : 2
        );
        if (at.Source.Path == analysis.Source.Path)
            return new Finding(at.ToRange(), severity, diagnostic.Code, text, null);
        var imports = analysis
            .Model?.Main.Tree.Declarations.Where(declaration => declaration.Kind == DeclarationKind.Import)
            .ToList()
            ?? [];
        var import = imports.Find(declaration =>
            Path.GetFileName(declaration.File!.Path.Value) == Path.GetFileName(at.Source.Path)
        ) ?? imports.FirstOrDefault();
        return new Finding(
            (import?.At ?? new Location(analysis.Source, 0, 0)).ToRange(),
            severity,
            diagnostic.Code,
            $"in {Path.GetFileName(at.Source.Path)}:{at.Line}: {text}",
            at.Source.IsStandard
                ? null
                :
                [
                    new RelatedInformation(
                        new FileRange(analysis.Project.UriOf(at.Source.Path), at.ToRange()),
                        diagnostic.Message
                    ),
                ]
        );
    }

    public static CodeAction[] Fixes(Analysis analysis, string uri, Protocol.Range asked) =>
        [
            .. from diagnostic in analysis.Diagnostics
            where
                diagnostic.At.Source == analysis.Source
                && diagnostic.At.ToRange() is var range
                && range.Start.Line <= asked.End.Line
                && range.End.Line >= asked.Start.Line
            from fix in FixesOf(analysis, diagnostic)
            select new CodeAction(
                fix.Title,
                [Of(analysis, diagnostic)],
                new WorkspaceEdit(new() { [uri] = [new TextEdit(fix.At.ToRange(), fix.Text)] })
            ),
        ];

    private static IEnumerable<(string Title, Location At, string Text)> FixesOf(
        Analysis analysis,
        Diagnostic diagnostic
    )
    {
        var at = diagnostic.At;
        if (
            Meant().Match(diagnostic.Help).Groups[1] is { Success: true, Value: var meant }
            && Misspelt(diagnostic, meant) is { } word
        )
            yield return (
                $"Change to '{meant}'",
                word,
                word.Start > 0 && at.Source.Text[word.Start - 1] is '`' or '"' or '/'
                || meant is "of" or "%"
                || diagnostic.At.Text.StartsWith('"')
                    ? meant
                    : Names.Written(meant)
            );
        if (Import().Match(diagnostic.Help).Groups[1] is { Success: true, Value: var line })
        {
            // Above the first declaration would cut it off from its comment.
            int end = analysis
                .Model!.Main.Tree.Declarations.LastOrDefault(declaration => declaration.Kind == DeclarationKind.Import)
                ?.At.End
                ?? 0;
            string newLine = at.Source.NewLine;
            yield return (
                $"Add {line}",
                at with
                {
                    Start = end,
                    End = end,
                },
                end == 0 ? line + newLine + newLine : newLine + line
            );
        }
        if (
            Rewrite().Match(diagnostic.Help).Groups[1] is { Success: true, Value: var whole }
            && whole.Contains(at.Text, StringComparison.Ordinal)
        )
            yield return ($"Write '{whole}'", at, whole);
    }

    /// <summary>The word that a message quotes, where it stands in the marked text. A message may mark a whole declaration, or its name, for a slip elsewhere.</summary>
    private static Location? Misspelt(Diagnostic diagnostic, string meant)
    {
        var (at, quoted) = (
            diagnostic.At,
            Quoted().Matches(diagnostic.Message).Select(match => match.Groups[1].Value).ToList()
        );
        string marked = at.Text.Trim('`', '"');
        string? word =
            quoted.LastOrDefault() == marked
                ? marked
                : quoted.Select(Path.GetFileName).LastOrDefault(each => Wording.Nearest(each!, [meant]) is not null);
        int start = word is null ? -1 : at.Text.IndexOf(word, StringComparison.Ordinal);
        return start < 0 || start != at.Text.LastIndexOf(word!, StringComparison.Ordinal)
            ? null
            : at with
            {
                Start = at.Start + start,
                End = at.Start + start + word!.Length,
            };
    }

    [GeneratedRegex("^did you mean '([^']+)'\\?")]
    private static partial Regex Meant();

    [GeneratedRegex("^add '(import \"[^\"]+\")'$")]
    private static partial Regex Import();

    [GeneratedRegex(@"^(?:invert it:|write(?= 'exponential\()) '([^']+)'$")]
    private static partial Regex Rewrite();

    [GeneratedRegex("'([^']+)'")]
    private static partial Regex Quoted();
}
