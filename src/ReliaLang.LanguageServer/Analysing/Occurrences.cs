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

    /// <summary>Every name that the binder resolved, every declaration's own, and the labels in calls of the model's functions.</summary>
    public static IEnumerable<(Location At, Symbol Symbol)> All(BoundModel model) =>
        model
            .Symbols.Select(entry => (entry.Key.At, entry.Value))
            .Concat(
                model
                    .Declarations.Where(symbol => symbol.Syntax.Name is not null)
                    .Select(symbol => (symbol.Syntax.Name!.At, (Symbol)symbol))
            )
            .Concat(
                model
                    .Arguments.Keys.OfType<CallSyntax>()
                    .SelectMany(call =>
                        model.Symbols.GetValueOrDefault(call.Function) is not DeclarationSymbol function
                            ? []
                            : call.Arguments.SelectMany(argument =>
                                function
                                    .Locals.Where(local => local.Name == argument.Label?.Text)
                                    .Select(local => (argument.Label!.At, (Symbol)local))
                            )
                    )
            );

    /// <summary>Fields that may name a part of a copy, as in "trains[2].pump". Only evaluation can tell them from the fields of records.</summary>
    public static IEnumerable<(Location At, Symbol Symbol)> Parts(BoundModel model) =>
        model.Files.SelectMany(file =>
            file.Tree.Tokens.Zip(file.Tree.Tokens.Skip(1))
                .Where(pair => pair.First.Type == ReliaLexer.DOT && Layout.IsName(pair.Second.Type))
                .Select(pair =>
                    (
                        At: Parser.Locate(file.Tree.Source, pair.Second),
                        Symbol: file.Values.GetValueOrDefault(Caret.NameOf(pair.Second))
                    )
                )
                .Where(each =>
                    each.Symbol?.Kind
                        is DeclarationKind.Component
                            or DeclarationKind.Event
                            or DeclarationKind.Block
                            or DeclarationKind.Fault
                            or DeclarationKind.Chain
                )
                .Select(each => (each.At, (Symbol)each.Symbol!))
        );

    /// <summary>Every model that holds the file of a declaration. Each has its own symbols, so they are told by where they are declared.</summary>
    public static List<(string Path, BoundModel Model)> ModelsHolding(Project project, Location declared, string own) =>
        [
            .. project
                .ModelsAround(declared.Source.IsStandard ? own : declared.Source.Path)
                .Select(path => (Path: path, project.Load(path).Bound))
                .Where(each =>
                    each.Bound?.Files.Any(file => FileOf(file.Tree.Source) == FileOf(declared.Source)) == true
                )
                .Select(each => (each.Path, each.Bound!)),
        ];

    public static IEnumerable<Location> Of(IEnumerable<(Location At, Symbol Symbol)> names, Location declared) =>
        names
            .Where(each =>
                Declared(each.Symbol) is { } other
                && other.Start == declared.Start
                && FileOf(other.Source) == FileOf(declared.Source)
            )
            .Select(each => each.At);

    public static List<Location> Distinct(IEnumerable<Location> places) =>
        [
            .. places
                .DistinctBy(at => (FileOf(at.Source), at.Start))
                .OrderBy(at => FileOf(at.Source), StringComparer.Ordinal)
                .ThenBy(at => at.Start),
        ];

    public static string FileOf(SourceText source) => source.IsStandard ? source.Path : Workspace.RealPath(source.Path);
}
