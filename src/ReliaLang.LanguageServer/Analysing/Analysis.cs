using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Running;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.LanguageServer.Analysing;

/// <summary>One version of a document, checked as 'relia check' would.</summary>
internal sealed class Analysis
{
    private readonly Lock gate = new();
    private readonly Session? session;

    public Analysis(Project project, SourceText source, CancellationToken cancellation)
    {
        Project = project;
        Source = source;
        (session, Diagnostics) = DeepStack.Run(
            () =>
                ReliaLang
                    .Model.Parse(source, project.Files(source.Path))
                    .Use<(Session?, IReadOnlyList<Diagnostic>)>(
                        new RunOptions(),
                        checking =>
                        {
                            checking.Check();
                            return (checking, checking.Diagnostics.InOrder());
                        },
                        diagnostics => (null, diagnostics),
                        cancellation
                    ),
            cancellation
        );
    }

    public Project Project { get; }

    public SourceText Source { get; }

    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>Null if the text is past a limit.</summary>
    public BoundModel? Model => session?.Model;

    /// <summary>
    /// The same model for another thread, since one serves a single thread at a time. It must have no errors.
    /// </summary>
    public Model Copy() => ReliaLang.Model.Parse(Source, Project.Files(Source.Path), Model?.Main.Tree);

    /// <summary>In the base scenario. What rests on a measure is pending.</summary>
    public Value ValueOf(DeclarationSymbol symbol)
    {
        lock (gate)
            return session is not null && session.Enter(Session.Base, Mode.Check)
                ? session.Evaluator.Evaluate(symbol).Value
                : Unknown.Value;
    }
}
