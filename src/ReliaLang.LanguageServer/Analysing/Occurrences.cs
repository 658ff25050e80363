using ReliaLang.Binding;
using ReliaLang.Files;
using ReliaLang.Syntax;
using ReliaLang.Syntax.Generated;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Analysing;

/// <summary>Which symbol a name stands for, and where else it is written.</summary>
internal static class Occurrences
{
    /// <summary>The name at a place in the main file.</summary>
    public static (Location At, Symbol Symbol)? At(BoundModel model, int offset)
    {
        bool Holds(Location at) => at.Source == model.Main.Tree.Source && at.Start <= offset && offset <= at.End;
        var found = All(model)
            .Where(each => Holds(each.At))
            .Concat(Parts(model).Where(each => Holds(each.At)))
            .ToList();
        return found.Count > 0 ? found.MaxBy(each => each.At.Start) : null;
    }

    /// <summary>Null for what is built in.</summary>
    public static Location? Declared(Symbol symbol) =>
        (symbol as DeclarationSymbol)?.Syntax.Name?.At ?? (symbol as LocalSymbol)?.Declared.At;

    /// <summary>
    /// Every name that the binder resolved, every declaration's own, and the labels in calls of the model's functions.
    /// </summary>
    public static IEnumerable<(Location At, Symbol Symbol)> All(BoundModel model)
    {
        foreach (var (name, symbol) in model.Symbols)
            yield return (name.At, symbol);
        foreach (var declaration in model.Declarations)
        {
            if (declaration.Syntax.Name is { } name)
                yield return (name.At, declaration);
        }
        foreach (var call in model.Arguments.Keys.OfType<CallSyntax>())
        {
            if (model.Symbols.GetValueOrDefault(call.Function) is not DeclarationSymbol function)
                continue;
            foreach (var label in call.Arguments.Select(argument => argument.Label).OfType<NameSyntax>())
            {
                foreach (var parameter in function.Locals.Where(local => local.Name == label.Text))
                    yield return (label.At, parameter);
            }
        }
    }

    /// <summary>
    /// Fields that may name a part of a copy, as in "trains[2].pump". Only evaluation can tell them from the fields of
    /// records.
    /// </summary>
    public static IEnumerable<(Location At, Symbol Symbol)> Parts(BoundModel model)
    {
        foreach (var file in model.Files)
        {
            var tokens = file.Tree.Tokens;
            foreach (var (before, field) in tokens.Zip(tokens.Skip(1)))
            {
                if (before.Type != ReliaLexer.DOT || !Layout.IsName(field.Type))
                    continue;
                if (file.Values.TryGetValue(Caret.NameOf(field), out var symbol) && CanBePart(symbol.Kind))
                    yield return (Parser.Locate(file.Tree.Source, field), symbol);
            }
        }
    }

    /// <summary>
    /// Every model that holds the file of a declaration. Each has its own symbols, so they are told by where they are
    /// declared.
    /// </summary>
    public static List<(string Path, BoundModel Model)> ModelsHolding(Project project, Location declared, string own)
    {
        string declaringFile = FileOf(declared.Source);
        var models = new List<(string Path, BoundModel Model)>();
        foreach (string path in project.ModelsAround(declared.Source.IsStandard ? own : declared.Source.Path))
        {
            var model = project.Load(path).Bound;
            if (model is not null && model.Files.Any(file => FileOf(file.Tree.Source) == declaringFile))
                models.Add((path, model));
        }
        return models;
    }

    public static IEnumerable<Location> Of(IEnumerable<(Location At, Symbol Symbol)> names, Location declared) =>
        names.Where(each => Declared(each.Symbol) is { } other && IsSamePlace(other, declared)).Select(each => each.At);

    /// <summary>Compares places from different models, each of which has read the file for itself.</summary>
    public static bool IsSamePlace(Location a, Location b) =>
        a.Start == b.Start && FileOf(a.Source) == FileOf(b.Source);

    public static List<Location> Distinct(IEnumerable<Location> places) =>
        [
            .. places
                .DistinctBy(at => (FileOf(at.Source), at.Start))
                .OrderBy(at => FileOf(at.Source), StringComparer.Ordinal)
                .ThenBy(at => at.Start),
        ];

    public static string FileOf(SourceText source) => source.IsStandard ? source.Path : Workspace.RealPath(source.Path);

    private static bool CanBePart(DeclarationKind kind) =>
        kind
            is DeclarationKind.Component
                or DeclarationKind.Event
                or DeclarationKind.Block
                or DeclarationKind.Fault
                or DeclarationKind.Chain;
}
