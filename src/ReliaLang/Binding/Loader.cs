using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Binding;

/// <summary>Parses a model and its imports, each once, and declares their names.</summary>
internal sealed class Loader(Workspace workspace, DiagnosticBag diagnostics, Func<SourceText, SyntaxTree>? parse)
{
    private readonly Dictionary<string, ModelFile?> byPath = [];
    private readonly List<(string Key, Location At)> underWay = [];

    public List<ModelFile> Files { get; } = [];

    public List<DeclarationSymbol> Declarations { get; } = [];

    public ModelFile Load(SourceText source)
    {
        string key = source.IsStandard ? source.Path : Workspace.RealPath(source.Path);
        byPath[key] = null;
        var file = new ModelFile(parse?.Invoke(source) ?? Parser.Parse(source, diagnostics));
        Files.Add(file);
        foreach (var declaration in file.Tree.Declarations)
        {
            if (declaration.Kind == DeclarationKind.Import)
            {
                underWay.Add((key, declaration.File!.Path.At));
                Import(file, declaration.File.Path);
                underWay.RemoveAt(underWay.Count - 1);
                continue;
            }
            Declarations.Add(new DeclarationSymbol(declaration, file, Declarations.Count));
            file.Declare(Declarations[^1], diagnostics);
        }
        return byPath[key] = file;
    }

    private void Import(ModelFile into, TextSyntax written)
    {
        try
        {
            if (underWay.Count > Limits.Nesting)
                throw ModelException.PastLimit(
                    "the nesting of imports",
                    Limits.Nesting,
                    "import the files from one place"
                );
            into.Import(Find(into, written.Value), written.At, diagnostics);
        }
        catch (ModelException mistake)
        {
            diagnostics.Report(mistake, written.At);
            into.IsIncomplete = true;
        }
    }

    private ModelFile Find(ModelFile from, string written)
    {
        if (written.StartsWith("std/", StringComparison.Ordinal))
        {
            string name = written.EndsWith(".rel", StringComparison.Ordinal) ? written[..^4] : written;
            return byPath.GetValueOrDefault(name)
                ?? Load(
                    Workspace.Standard(name)
                        ?? throw new ModelException(
                            DiagnosticKind.Unreadable,
                            $"the standard library has no '{written}'",
                            Wording.Suggest(name, Workspace.StandardNames(), "it has")
                        )
                );
        }

        string path = Workspace.Beside(from.Tree.Source.Path, written),
            key = Workspace.RealPath(path);
        if (!byPath.TryGetValue(key, out var known))
            return Load(Workspace.Decode(path, workspace.ReadInside(path, Limits.FileBytes)));
        if (known is not null)
            return known;
        var circle = underWay.SkipWhile(step => step.Key != key).Select(step => step.At).ToList();
        throw circle.Count == 0
            ? new ModelException(
                DiagnosticKind.Unreadable,
                $"'{path}' could not be read",
                "see the message about that file"
            )
            : new ModelException(
                DiagnosticKind.Cycle,
                $"these imports go round in a cycle: {string.Join(" -> ", circle.Append(circle[0]).Select(at => at.Source.Path))}",
                "move what the files share into a third one",
                circle[0]
            );
    }
}
