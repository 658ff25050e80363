using System.CommandLine;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Output;
using ReliaLang.Review;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Cli.Commands;

internal sealed class ExplainCommand : ModelCommand
{
    private readonly Argument<string[]> words;
    private readonly Option<string?> scenario;
    private readonly Option<string> format;

    public ExplainCommand(Terminal terminal)
        : base("explain", "Shows how a result came about, or what a message's code means.", terminal)
    {
        words = AddArgument<string[]>(
            "FILE R | CODE",
            "A model and one of its reports or named requirements; or a code such as REL0212.",
            new ArgumentArity(1, 2)
        );
        scenario = AddOption<string?>("--scenario", "The scenario; base by default.", "S");
        AddSettings();
        format = AddFormat("text", "markdown");
    }

    protected override int Run(ParseResult call)
    {
        if (call.GetRequiredValue(words) is not [var path, var name])
            return ExplainCode(call.GetRequiredValue(words)[0]);
        var options = new RunOptions
        {
            Scenarios = [call.GetValue(scenario) ?? Session.Base],
            Settings = Settings(call),
        };
        var (diagnostics, sections) = Working(_ =>
            Load(call, path)
                .Use(
                    options,
                    session => Explain(session, options.Scenarios[0], name),
                    found => (found, []),
                    Terminal.Cancellation
                )
        );
        Terminal.Show(diagnostics);
        if (call.GetValue(format) == "text")
            TextOutput.Write(sections, Terminal);
        else
            MarkdownOutput.Write(sections, Terminal.Out);
        return ExitStatus.Of(diagnostics);
    }

    private static (IReadOnlyList<Diagnostic>, List<Section>) Explain(Session session, string chosen, string name)
    {
        session.Check();
        var known = session
            .Model.Main.Declarations.Where(symbol =>
                symbol is { Kind: DeclarationKind.Report or DeclarationKind.Require, Syntax.Name: not null }
            )
            .OrderBy(symbol => symbol.Kind)
            .ToList();
        var subject = known.Find(symbol => symbol.Name == name.Trim('`'));
        if (subject is null && !session.Diagnostics.HasErrors)
            session.Diagnostics.Report(
                DiagnosticKind.BadOption,
                Location.StartOf(session.Model.Main.Tree.Source.Path),
                $"the model has no report '{name}'",
                Wording.Suggest(name, known.Select(symbol => symbol.Name), "its reports are")
            );
        var explanation =
            session.Diagnostics.HasErrors || !session.Enter(chosen, Mode.Solve)
                ? null
                : new Explanation(session, subject!);
        return (
            session.Diagnostics.InOrder(),
            explanation is null || session.Diagnostics.HasErrors
                ? []
                : [.. new ExplanationOutput(explanation, chosen).Sections()]
        );
    }

    private int ExplainCode(string word)
    {
        string code = int.TryParse(
            word.StartsWith("REL", StringComparison.OrdinalIgnoreCase) ? word[3..] : word,
            out int number
        )
            ? $"REL{number:D4}"
            : "";
        if (code.Length == 0)
            return Terminal.Refuse(
                $"'{word}' is not a code such as REL0212; to explain a result, give the model and the report: relia explain FILE R"
            );
        if (MessageCatalogue.Find(code) is not var (title, text))
            return Terminal.Refuse($"there is no message {code}");
        Terminal.Out.WriteLine($"{code}: {title}\n\n{text}");
        return ExitStatus.Success;
    }
}
