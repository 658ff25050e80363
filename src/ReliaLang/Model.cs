using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Files;
using ReliaLang.Formatting;
using ReliaLang.Output;
using ReliaLang.Report;
using ReliaLang.Review;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang;

/// <summary>
/// A reliability model, read and ready to be checked or run. Mistakes in it come back as diagnostics, never as
/// exceptions.
/// </summary>
public sealed class Model
{
    private const string UsualPath = "model.rel";

    private readonly LoadedModel loaded;
    private readonly Lock gate = new();

    private Model(LoadedModel loaded) => this.loaded = loaded;

    /// <summary>
    /// The model's text; for Open-PSA and Galileo files, their translation. It is empty if nothing was read.
    /// </summary>
    public string Text => Bound?.Main.Tree.Source.Text ?? "";

    /// <summary>The params that a run can replace, those of imported files among them.</summary>
    public IReadOnlyList<ModelEntry> Params => field ??= [.. Entries(DeclarationKind.Param)];

    /// <summary>The scenarios, starting with <c>base</c>.</summary>
    public IReadOnlyList<ModelEntry> Scenarios =>
        field ??= [new ModelEntry(Session.Base, null, ""), .. Entries(DeclarationKind.Scenario)];

    /// <summary>The reports.</summary>
    public IReadOnlyList<ModelEntry> Reports => field ??= [.. Entries(DeclarationKind.Report)];

    /// <summary>The requirements.</summary>
    public IReadOnlyList<ModelEntry> Requirements => field ??= [.. Entries(DeclarationKind.Require)];

    /// <summary>Null if the file could not be read.</summary>
    internal BoundModel? Bound => loaded.Bound;

    /// <summary>Reads a model from a file.</summary>
    /// <param name="path">A <c>.rel</c> file, an Open-PSA <c>.xml</c> file or a Galileo <c>.dft</c> file.</param>
    /// <param name="root">A folder that the model may read from, beyond its git work tree.</param>
    public static Model Load(string path, string? root = null) =>
        IsTranslated(path) ? Import([path], root) : new(LoadedModel.FromFile(path, () => new ModelFiles(path, root)));

    /// <summary>
    /// Reads fault trees in the Open-PSA Model Exchange Format. Each top gate G gets a report <c>G_probability</c>.
    /// One <c>.dft</c> file is read in the Galileo format, with the reports <c>unreliability</c> and <c>mttf</c>.
    /// </summary>
    /// <param name="paths">The files that make up one model.</param>
    public static Model Import(IReadOnlyList<string> paths) => Import(paths, null);

    /// <inheritdoc cref="Import(IReadOnlyList{string})"/>
    /// <param name="paths">The files that make up one model.</param>
    /// <param name="root">A folder that the model may read from, beyond its git work tree.</param>
    public static Model Import(IReadOnlyList<string> paths, string? root) =>
        new(LoadedModel.FromOtherFormat(paths, () => new ModelFiles(paths[0], root)));

    /// <summary>Reads a model from text.</summary>
    /// <param name="text">The model.</param>
    /// <param name="path">The name that messages show, and that the model's own paths are relative to.</param>
    /// <param name="root">A folder that the model may read from, beyond its git work tree.</param>
    public static Model Parse(string text, string path = UsualPath, string? root = null) =>
        new(LoadedModel.FromText(new SourceText(path, text), () => new ModelFiles(path, root)));

    /// <summary>Puts a model's text in the one layout. Its comments and its kind of line end are kept.</summary>
    /// <param name="text">The model. Only its syntax must be right.</param>
    /// <param name="path">The name that messages show.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static TextResult Format(string text, string path = UsualPath, CancellationToken cancellation = default)
    {
        var diagnostics = new DiagnosticBag();
        string? formatted = FormatSource(new SourceText(path, text), diagnostics, cancellation);
        return new TextResult(formatted, diagnostics.InOrder());
    }

    /// <summary>Finds the errors and warnings in every scenario, without solving anything.</summary>
    public IReadOnlyList<Diagnostic> Check(CancellationToken cancellation = default) =>
        Diagnose(new RunOptions(), session => session.Check(), cancellation);

    /// <summary>Checks the model and, if it has no errors, works out its reports and requirements.</summary>
    public RunResult Run(RunOptions? options = null, CancellationToken cancellation = default) =>
        Use(options ?? new RunOptions(), session => session.Run(), RunResult.Empty, cancellation);

    /// <summary>Shows or exports what the compiler makes of a part of the model.</summary>
    /// <param name="target">A component, block, fault, chain or score, as it would be written in the model.</param>
    /// <param name="format">How to write it.</param>
    /// <param name="options">New values of params, and at most one scenario; <c>base</c> by default.</param>
    /// <param name="cancellation">Stops the work.</param>
    public TextResult Compile(
        string target,
        CompileFormat format = CompileFormat.Text,
        RunOptions? options = null,
        CancellationToken cancellation = default
    ) => TextResult.Capture(output => CompileTo(() => output, target, format, options ?? new(), cancellation));

    /// <summary>Shows how a result came about: its inputs, assumptions, methods and sensitivities.</summary>
    /// <param name="name">A report or a named requirement.</param>
    /// <param name="format">How to write it.</param>
    /// <param name="options">New values of params, and at most one scenario; <c>base</c> by default.</param>
    /// <param name="cancellation">Stops the work.</param>
    public TextResult Explain(
        string name,
        ExplainFormat format = ExplainFormat.Text,
        RunOptions? options = null,
        CancellationToken cancellation = default
    ) => TextResult.Capture(output => ExplainTo(() => output, name, format, options ?? new(), cancellation));

    /// <summary>Runs the model, and writes the results with pictures, inputs and methods as one HTML page.</summary>
    public HtmlReport Report(RunOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new RunOptions();
        var log = new MeasureLog(options.Progress);
        var logged = new RunOptions(options) { Progress = log };
        var (page, run, files) = Present(logged, log.Run, study => new ReportPage(study, log).Write(), cancellation);
        return new HtmlReport(page, run, files);
    }

    /// <summary>
    /// Runs the model, and writes the results, the scored worksheets and the equipment as a workbook.
    /// </summary>
    public WorkbookReport Workbook(RunOptions? options = null, CancellationToken cancellation = default)
    {
        var (bytes, run, files) = Present(
            options ?? new RunOptions(),
            session => session.Run(),
            study => new ResultWorkbook(study).Write(),
            cancellation
        );
        return new WorkbookReport(bytes, run, files);
    }

    /// <summary>Reads a text that an editor holds, with its tree if that is known to have no mistake.</summary>
    internal static Model Parse(SourceText source, Workspace files, SyntaxTree? parsed = null) =>
        new(LoadedModel.FromText(source, () => files, parsed));

    /// <summary>Reads a model through files of the caller's choosing, such as those of a git revision.</summary>
    internal static Model Load(IReadOnlyList<string> paths, Workspace files) =>
        new(
            IsTranslated(paths[0])
                ? LoadedModel.FromOtherFormat(paths, () => files)
                : LoadedModel.FromFile(paths[0], () => files)
        );

    internal static bool IsTranslated(string path) => IsXml(path) || LoadedModel.IsGalileo(path);

    internal static bool IsXml(string path) => path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    /// <summary>Null if the text has a syntax error, which is reported.</summary>
    internal static string? FormatSource(SourceText source, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        string? formatted = DeepStack.Run(() => Formatter.Format(source, diagnostics), cancellation);
        return formatted?.Replace("\n", source.NewLine);
    }

    /// <summary>Compiles straight to a stream, since a large chain need not fit in a string.</summary>
    /// <param name="open">Called when the long work is over and the writing starts.</param>
    internal IReadOnlyList<Diagnostic> CompileTo(
        Func<OutputWriter> open,
        string target,
        CompileFormat format,
        RunOptions options,
        CancellationToken cancellation
    ) => Diagnose(options, session => CompiledTarget.Write(session, target, format, open), cancellation);

    /// <param name="open">Called when the long work is over and the writing starts.</param>
    internal IReadOnlyList<Diagnostic> ExplainTo(
        Func<OutputWriter> open,
        string name,
        ExplainFormat format,
        RunOptions options,
        CancellationToken cancellation
    ) => Diagnose(options, session => ExplainedResult.Write(session, name, format, open), cancellation);

    /// <summary>Checks the model and, if it has no errors, does one shard's share of the work.</summary>
    internal IReadOnlyList<Diagnostic> Share(
        Sharing.ShardWork work,
        RunOptions options,
        CancellationToken cancellation
    ) => Diagnose(options, session => session.Share(work, place => work.Scenario = place), cancellation);

    /// <summary>Runs two models, and compares them.</summary>
    /// <param name="old">Null for a model that is new.</param>
    /// <param name="now">Null for a model that is deleted.</param>
    internal static ModelDiff Diff(Model? old, Model? now, RunOptions options, CancellationToken cancellation)
    {
        return DeepStack.Run(() => ModelDiff.Compare(SideOf(old), SideOf(now), options), cancellation);

        ModelDiff.Side SideOf(Model? model) => model?.Use(options, Ran, Unread, cancellation) ?? Unread([]);
        static ModelDiff.Side Ran(Session session) => new(session, session.Run());
        static ModelDiff.Side Unread(IReadOnlyList<Diagnostic> diagnostics) => new(null, RunResult.Empty(diagnostics));
    }

    /// <summary>Gives some work a fresh session.</summary>
    /// <param name="otherwise">Makes the result if the model could not be read.</param>
    internal T Use<T>(
        RunOptions options,
        Func<Session, T> use,
        Func<IReadOnlyList<Diagnostic>, T> otherwise,
        CancellationToken cancellation
    )
    {
        if (Bound is null)
            return otherwise(loaded.Diagnostics.InOrder());
        var diagnostics = new DiagnosticBag { Origin = loaded.Origin };
        diagnostics.AddAll(loaded.Diagnostics);
        lock (gate)
            return DeepStack.Run(() => use(new Session(Bound, options, diagnostics)), cancellation);
    }

    private IReadOnlyList<Diagnostic> Diagnose(RunOptions options, Action<Session> work, CancellationToken cancellation)
    {
        return Use(options, Diagnosed, diagnostics => diagnostics, cancellation);

        IReadOnlyList<Diagnostic> Diagnosed(Session session)
        {
            work(session);
            return session.Diagnostics.InOrder();
        }
    }

    /// <returns>What was written, or null after an error; with the files that the model read.</returns>
    private (T? Written, RunResult Run, IEnumerable<string> Files) Present<T>(
        RunOptions options,
        Func<Session, RunResult> solve,
        Func<Study, T> write,
        CancellationToken cancellation
    )
        where T : class
    {
        return Use(options, RunAndWrite, diagnostics => (null, RunResult.Empty(diagnostics), []), cancellation);

        (T?, RunResult, IEnumerable<string>) RunAndWrite(Session session)
        {
            var files = loaded.StartRecording();
            try
            {
                var run = solve(session);
                var written = run.HasErrors ? null : write(new Study(loaded.Path, session, options, run, files));
                return (written, run, files.Keys);
            }
            finally
            {
                loaded.StopRecording();
            }
        }
    }

    private IEnumerable<ModelEntry> Entries(DeclarationKind kind) => Bound?.OfKind(kind).Select(ModelEntry.Of) ?? [];
}
