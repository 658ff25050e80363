using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Exchange;
using ReliaLang.Running;
using ReliaLang.Scoring;
using ReliaLang.Values;

namespace ReliaLang.Output;

/// <summary>Finds the part of a model that the caller names, and writes what it compiles to.</summary>
internal static class CompiledTarget
{
    public static void Write(Session session, string target, CompileFormat format, Func<OutputWriter> open)
    {
        string scenario = session.CheckForOneScenario();
        if (session.Diagnostics.HasErrors)
            return;
        // A name such as PUMP-01 needs no backticks here, where a shell would run them.
        string written = session.Model.Main.Values.ContainsKey(target) ? FreshNames.Written(target) : target;
        var expression = new OptionBinder(session.Model, session.Diagnostics).BindExpression("--target", written);
        if (expression is null || !session.Enter(scenario, Mode.Solve))
            return;

        var evaluator = session.Evaluator;
        evaluator.Guarded(expression.At, () =>
        {
            var value = evaluator.Expressions.Evaluate(expression, null);
            switch (value)
            {
                case Unknown:
                    break;
                case Score score:
                    new PipelineOutput(score, open()).Write(format);
                    break;
                case SystemValue system:
                    if (
                        system is PendingSystem
                        || evaluator.Systems.Compile(system, null, expression.At) is not { IsPending: false } compiled
                    )
                        break;
                    CompiledSystem.CheckQuantified(compiled.Plant, "'compile'");
                    new CompiledOutput(system, compiled).Prepare(format).Invoke(open());
                    break;
                default:
                    throw new ModelException(
                        DiagnosticKind.BadOption,
                        $"'{target}' is {value.Kind}, which is not compiled",
                        "name one component, block, fault, chain or score"
                    );
            }
            return value;
        });
    }
}
