using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Binding;

/// <summary>Parses a model and its imports, each once, and declares their names.</summary>
internal sealed class Loader(Workspace workspace, DiagnosticBag diagnostics, Func<SourceText, SyntaxTree>? parse)
{
    private const string Extension = ".rel";

    /// <summary>Null for a file that is still being loaded, or could not be.</summary>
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
            var symbol = new DeclarationSymbol(declaration, file, Declarations.Count);
            Declarations.Add(symbol);
            file.Declare(symbol, diagnostics);
        }
        byPath[key] = file;
        return file;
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
            return FindStandard(written);

        string path = Workspace.Beside(from.Tree.Source.Path, written);
        string key = Workspace.RealPath(path);
        if (!byPath.TryGetValue(key, out var known))
            return Load(Workspace.Decode(path, workspace.ReadInside(path, Limits.FileBytes)));
        if (known is not null)
            return known;

        var cycle = underWay.SkipWhile(step => step.Key != key).Select(step => step.At).ToList();
        if (cycle.Count == 0)
            throw new ModelException(
                DiagnosticKind.Unreadable,
                $"'{path}' could not be read",
                "see the message about that file"
            );
        var paths = cycle.Append(cycle[0]).Select(at => at.Source.Path);
        throw new ModelException(
            DiagnosticKind.Cycle,
            $"these imports form a cycle: {string.Join(" -> ", paths)}",
            "move what the files share into a third one",
            cycle[0]
        );
    }

    private ModelFile FindStandard(string written)
    {
        string name = written.EndsWith(Extension, StringComparison.Ordinal) ? written[..^Extension.Length] : written;
        if (byPath.GetValueOrDefault(name) is { } known)
            return known;
        if (Workspace.Standard(name) is { } source)
            return Load(source);
        throw new ModelException(
            DiagnosticKind.Unreadable,
            $"the standard library has no '{written}'",
            Wording.Suggest(name, Workspace.StandardNames(), "it has")
        );
    }
}
