using System.CommandLine;
using ReliaLang.Diagnostics;
using ReliaLang.Output;
using ReliaLang.Running;
using ReliaLang.Values;

namespace ReliaLang.Cli.Commands;

internal sealed class CompileCommand : ModelCommand
{
    private readonly Argument<string> file;
    private readonly Option<string> target,
        format;
    private readonly Option<string?> scenario;

    public CompileCommand(Terminal terminal)
        : base("compile", "Shows or exports what the compiler makes of a part of the model.", terminal)
    {
        file = AddArgument<string>("FILE", "The model.");
        target = AddOption<string>("--target", "A component, block, fault, chain or score.", "X");
        target.Required = true;
        scenario = AddOption<string?>("--scenario", "The scenario; base by default.", "S");
        AddSettings();
        format = AddFormat("text", "json", "mtx", "dot", "prism", "mef");
    }

    protected override int Run(ParseResult call)
    {
        var options = new RunOptions
        {
            Scenarios = [call.GetValue(scenario) ?? Session.Base],
            Settings = Settings(call),
        };
        var diagnostics = Load(call, call.GetRequiredValue(file))
            .Use(
                options,
                session =>
                    Compile(
                        session,
                        options.Scenarios[0],
                        call.GetRequiredValue(target),
                        call.GetRequiredValue(format)
                    ),
                found => found,
                Terminal.Cancellation
            );
        Terminal.Show(diagnostics);
        return ExitStatus.Of(diagnostics);
    }

    private IReadOnlyList<Diagnostic> Compile(Session session, string chosen, string text, string form)
    {
        var evaluator = session.Evaluator;
        Working(_ =>
        {
            session.Check();
            return 0;
        });
        // A name such as PUMP-01 needs no backticks here, where a shell would run them.
        string written = session.Model.Main.Values.ContainsKey(text) ? Exchange.MefNames.Written(text) : text;
        if (
            session.Diagnostics.HasErrors
            || session.Bind("--target", written) is not { } expression
            || !session.Enter(chosen, Evaluating.Mode.Solve)
        )
            return session.Diagnostics.InOrder();

        evaluator.Guarded(expression.At, () =>
        {
            var value = evaluator.Expressions.Evaluate(expression, null);
            if (value is Scoring.Score score)
                new PipelineOutput(score, Terminal).Write(form);
            else if (value is not (SystemValue or Unknown))
                throw new ModelException(
                    DiagnosticKind.BadOption,
                    $"'{text}' is {value.Kind}, which is not compiled",
                    "name one component, block, fault, chain or score"
                );
            else if (value is SystemValue system && evaluator.Systems.PlantOf(system, null, expression.At) is { } plant)
                new CompiledOutput(system, plant, Terminal).Write(form);
            return value;
        });
        return session.Diagnostics.InOrder();
    }
}
