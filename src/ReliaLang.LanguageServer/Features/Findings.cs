using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Features;

/// <summary>Diagnostics as an editor shows them.</summary>
internal static class Findings
{
    public const int ProtocolError = 1;
    private const int ProtocolWarning = 2;

    /// <summary>One that stands in an imported file is shown at the imports, with a link to its place.</summary>
    public static Finding Of(Analysis analysis, Diagnostic diagnostic)
    {
        var at = diagnostic.At;
        string text = $"{diagnostic.Message}\n{diagnostic.Help}";
        int severity = diagnostic.Severity switch
        {
            Severity.Error => ProtocolError,
            Severity.Warning => ProtocolWarning,
        };
        if (at.Source.Path == analysis.Source.Path)
            return new Finding(at.ToRange(), severity, diagnostic.Code, text, null);

        string fileName = Path.GetFileName(at.Source.Path);
        RelatedInformation[]? link = null;
        if (!at.Source.IsStandard)
        {
            var place = new FileRange(analysis.Project.UriOf(at.Source.Path), at.ToRange());
            link = [new RelatedInformation(place, diagnostic.Message)];
        }
        var shownAt = ImportOf(analysis, fileName).ToRange();
        return new Finding(shownAt, severity, diagnostic.Code, $"in {fileName}:{at.Line}: {text}", link);
    }

    /// <summary>The import that names a file or, if it comes through another file, the first import.</summary>
    private static Location ImportOf(Analysis analysis, string fileName)
    {
        var declarations = analysis.Model?.Main.Tree.Declarations ?? [];
        var imports = declarations.Where(declaration => declaration.Kind == DeclarationKind.Import).ToList();
        var import = imports.Find(each => Path.GetFileName(each.File!.Path.Value) == fileName)
            ?? imports.FirstOrDefault();
        return import?.At ?? new Location(analysis.Source, 0, 0);
    }
}
