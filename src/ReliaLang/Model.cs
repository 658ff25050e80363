using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Exchange;
using ReliaLang.Files;
using ReliaLang.Library;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang;

/// <summary>A reliability model, read and ready to be checked or run. Mistakes in it come back as diagnostics, never as exceptions.</summary>
public sealed class Model
{
    private readonly DiagnosticBag reading = new();
    private readonly Lock gate = new();
    private MefTranslation? imported;

    private Model(
        string path,
        string? root,
        Func<Model, Workspace, SourceText?> read,
        Workspace? files = null,
        SyntaxTree? parsed = null
    )
    {
        Path = path;
        Bound = DeepStack.Run(
            () =>
            {
                try
                {
                    var workspace = files ?? new Workspace(path, root);
                    return read(this, workspace) is { } source
                        ? new BoundModel(source, workspace, Builtins.Prelude, reading, text =>
                            text == parsed?.Source ? parsed : Parser.Parse(text, reading)
                        )
                        : null;
                }
                catch (ModelException mistake)
                {
                    reading.Report(mistake, Location.StartOf(path));
                    return null;
                }
            },
            default
        );
    }

    internal string Path { get; }

    /// <summary>Null if the file could not be read.</summary>
    internal BoundModel? Bound { get; }

    /// <summary>Reads a model from a file.</summary>
    /// <param name="path">A <c>.rel</c> file, or an <c>.xml</c> file in the Open-PSA format.</param>
    /// <param name="root">A folder that the model may read from, beyond its git work tree.</param>
    public static Model Load(string path, string? root = null) =>
        IsXml(path) ? Import([path]) : new(path, root, (_, workspace) => workspace.ReadModel(path));

    /// <summary>Reads fault trees in the Open-PSA Model Exchange Format. Each top gate G gets a report <c>G_probability</c>.</summary>
    /// <param name="paths">The files that make up one model.</param>
    public static Model Import(IReadOnlyList<string> paths) =>
        new(paths[0], null, (model, workspace) => model.Translate(paths, workspace));

    /// <summary>Reads a model from text.</summary>
    /// <param name="text">The model.</param>
    /// <param name="path">The name that messages show, and that the model's own paths are relative to.</param>
    /// <param name="root">A folder that the model may read from, beyond its git work tree.</param>
    public static Model Parse(string text, string path = "model.rel", string? root = null) =>
        new(path, root, (_, _) => new SourceText(path, text));

    /// <summary>Reads a text that an editor holds, with its tree if that is known to have no mistake.</summary>
    internal static Model Parse(SourceText source, Workspace files, SyntaxTree? parsed = null) =>
        new(source.Path, null, (_, _) => source, files, parsed);

    /// <summary>Finds the errors and warnings in every scenario, without solving anything.</summary>
    public IReadOnlyList<Diagnostic> Check(CancellationToken cancellation = default) =>
        Use(
            new RunOptions(),
            session =>
            {
                session.Check();
                return session.Diagnostics.InOrder();
            },
            diagnostics => diagnostics,
            cancellation
        );

    /// <summary>Checks the model and, if it has no errors, works out its reports and requirements.</summary>
    public RunResult Run(RunOptions? options = null, CancellationToken cancellation = default) =>
        Use(
            options ?? new RunOptions(),
            session => session.Run(),
            diagnostics => new RunResult([], [], diagnostics),
            cancellation
        );

    /// <summary>Reads a model through files of the caller's choosing, such as those of a git revision.</summary>
    internal static Model Load(IReadOnlyList<string> paths, Workspace files) =>
        new(
            paths[0],
            null,
            (model, workspace) => IsXml(paths[0]) ? model.Translate(paths, workspace) : workspace.ReadModel(paths[0]),
            files
        );

    internal static bool IsXml(string path) => path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    internal T Use<T>(
        RunOptions options,
        Func<Session, T> use,
        Func<IReadOnlyList<Diagnostic>, T> otherwise,
        CancellationToken cancellation
    )
    {
        if (Bound is null)
            return otherwise(reading.InOrder());
        var diagnostics = new DiagnosticBag { Origin = imported is null ? null : imported.Origin };
        diagnostics.AddAll(reading);
        lock (gate)
            return DeepStack.Run(() => use(new Session(Bound, options, diagnostics)), cancellation);
    }

    private SourceText? Translate(IReadOnlyList<string> paths, Workspace workspace) =>
        (imported = MefImporter.Translate(paths, workspace, reading))?.Source;
}
