using System.Text;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Exchange;
using ReliaLang.Files;
using ReliaLang.Library;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Running;

/// <summary>A model as it was read and bound, once, for any number of sessions.</summary>
internal sealed class LoadedModel
{
    private readonly Dictionary<string, byte[]> modelFiles = [];
    private ModelFiles? disk;
    private SourceText? givenText;

    private LoadedModel(string path) => Path = path;

    public string Path { get; }

    /// <summary>Null if the file could not be read.</summary>
    public BoundModel? Bound { get; private set; }

    public DiagnosticBag Diagnostics { get; } = new();

    /// <summary>For a model that was translated from other files: where in those a place came from.</summary>
    public Func<Location, Location>? Origin { get; private set; }

    public static bool IsGalileo(string path) => path.EndsWith(".dft", StringComparison.OrdinalIgnoreCase);

    public static LoadedModel FromFile(string path, Func<Workspace> open)
    {
        var model = new LoadedModel(path);
        model.Load(open, workspace => workspace.ReadModel(path));
        return model;
    }

    public static LoadedModel FromOtherFormat(IReadOnlyList<string> paths, Func<Workspace> open)
    {
        var model = new LoadedModel(paths[0]);
        model.Load(open, workspace => model.Translate(paths, workspace));
        return model;
    }

    /// <param name="parsed">The text's tree, if that is known to have no mistake.</param>
    public static LoadedModel FromText(SourceText source, Func<Workspace> open, SyntaxTree? parsed = null)
    {
        var model = new LoadedModel(source.Path) { givenText = source };
        model.Load(open, _ => source, parsed);
        return model;
    }

    /// <summary>The model's files as they were loaded. Each data file that is read from now on is added.</summary>
    public IReadOnlyDictionary<string, byte[]> StartRecording()
    {
        if (disk is null)
            throw new InvalidOperationException("Only the files on disk can be recorded.");
        disk.Record = new Dictionary<string, byte[]>(modelFiles);
        if (givenText is not null)
            disk.Record[Path] = Encoding.UTF8.GetBytes(givenText.Text);
        return disk.Record;
    }

    public void StopRecording() => disk?.Record = null;

    /// <param name="open">Makes the workspace, which a circle of links can prevent.</param>
    private void Load(Func<Workspace> open, Func<Workspace, SourceText?> read, SyntaxTree? parsed = null)
    {
        Bound = DeepStack.Run(Bind, CancellationToken.None);
        StopRecording();

        BoundModel? Bind()
        {
            try
            {
                var workspace = open();
                disk = workspace as ModelFiles;
                disk?.Record = modelFiles;
                if (read(workspace) is not { } source)
                    return null;
                return new BoundModel(source, workspace, Builtins.Prelude, Diagnostics, Parse);
            }
            catch (ModelException mistake)
            {
                Diagnostics.Report(mistake, Location.StartOf(Path));
                return null;
            }
        }

        SyntaxTree Parse(SourceText text) => text == parsed?.Source ? parsed : Parser.Parse(text, Diagnostics);
    }

    private SourceText? Translate(IReadOnlyList<string> paths, Workspace workspace)
    {
        bool isGalileo = paths.Any(IsGalileo);
        if (isGalileo && paths.Count > 1)
            throw new ModelException(
                DiagnosticKind.BadOption,
                "a Galileo file is a whole model, and cannot be given together with other files",
                "give one .dft file"
            );

        var translation = isGalileo
            ? GalileoImporter.Translate(workspace.ReadModel(paths[0]), Diagnostics)
            : MefImporter.Translate(paths, workspace, Diagnostics);
        if (translation is null)
            return null;
        Origin = translation.Origin;
        return translation.Source;
    }
}
