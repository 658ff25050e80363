using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Files;
using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Features;

/// <summary>Definitions, references and the outline. The standard library has no files to go to.</summary>
internal static class Navigation
{
    public static FileRange[] Definition(Analysis analysis, BoundModel model, int offset)
    {
        if (Occurrences.At(model, offset) is var (_, symbol))
            return Occurrences.Declared(symbol) is { } declared ? Ranges(analysis.Project, [declared]) : [];
        var named = model
            .Main.Tree.Declarations.Select(declaration => declaration.File?.Path)
            .FirstOrDefault(path => path?.At.Start <= offset && offset < path.At.End);
        if (named is null)
            return [];
        try
        {
            string path = Workspace.Beside(analysis.Source.Path, named.Value);
            return File.Exists(path) ? Ranges(analysis.Project, [Location.StartOf(path)]) : [];
        }
        catch (ModelException)
        {
            return [];
        }
    }

    public static FileRange[] References(Analysis analysis, BoundModel model, int offset, bool withDeclaration)
    {
        if (Occurrences.At(model, offset) is not var (_, symbol))
            return [];
        if (Occurrences.Declared(symbol) is not { } declared)
        {
            var uses = Occurrences.All(model).Where(each => each.Symbol == symbol).Select(each => each.At);
            return Ranges(analysis.Project, Occurrences.Distinct(uses));
        }
        var models = Occurrences.ModelsHolding(analysis.Project, declared, analysis.Source.Path);
        var names = models.SelectMany(each => Occurrences.All(each.Model).Concat(Occurrences.Parts(each.Model)));
        var places = Occurrences.Distinct(Occurrences.Of(names, declared));
        if (!withDeclaration)
            places.RemoveAll(at => Occurrences.IsSamePlace(at, declared));
        return Ranges(analysis.Project, places);
    }

    public static DocumentSymbol[] Outline(BoundModel model) => [.. model.Main.Tree.Declarations.Select(OutlineEntry)];

    private static DocumentSymbol OutlineEntry(DeclarationSyntax declaration)
    {
        string title = declaration.Name?.Text ?? declaration.Value?.At.Text ?? declaration.File?.Path.Value ?? "";
        string shortTitle = Wording.Short(title).Trim();
        return new DocumentSymbol(
            shortTitle.Length > 0 ? shortTitle : declaration.Keyword,
            declaration.Keyword,
            KindOf(declaration.Kind),
            declaration.At.ToRange(),
            declaration.Head.ToRange()
        );
    }

    private static FileRange[] Ranges(Project project, IEnumerable<Location> places) =>
        [
            .. places
                .Where(at => !at.Source.IsStandard)
                .Select(at => new FileRange(project.UriOf(at.Source.Path), at.ToRange())),
        ];

    private static SymbolKind KindOf(DeclarationKind kind) =>
        kind switch
        {
            DeclarationKind.Import => SymbolKind.File,
            DeclarationKind.Param or DeclarationKind.Unit => SymbolKind.Constant,
            DeclarationKind.Function or DeclarationKind.Score => SymbolKind.Function,
            DeclarationKind.Require => SymbolKind.Boolean,
            DeclarationKind.Scenario => SymbolKind.Namespace,
            DeclarationKind.Component or DeclarationKind.Chain => SymbolKind.Object,
            DeclarationKind.Block or DeclarationKind.Fault => SymbolKind.Class,
            DeclarationKind.Event
            or DeclarationKind.Maintenance
            or DeclarationKind.Ccf
            or DeclarationKind.Stock
            or DeclarationKind.Stress
            or DeclarationKind.Trigger
            or DeclarationKind.EventTree => SymbolKind.Event,
            DeclarationKind.Table or DeclarationKind.Scale or DeclarationKind.Fmeca => SymbolKind.Array,
            DeclarationKind.Let or DeclarationKind.Report or DeclarationKind.Broken => SymbolKind.Variable,
        };
}
