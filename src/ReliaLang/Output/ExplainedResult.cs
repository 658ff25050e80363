using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Review;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Output;

/// <summary>Finds the report or requirement that the caller names, and writes how it came about.</summary>
internal static class ExplainedResult
{
    public static void Write(Session session, string name, ExplainFormat format, Func<OutputWriter> open)
    {
        string scenario = session.CheckForOneScenario();
        if (session.Diagnostics.HasErrors || Find(session, name) is not { } subject)
            return;
        if (!session.Enter(scenario, Mode.Solve))
            return;
        var explanation = new Explanation(session, subject);
        if (session.Diagnostics.HasErrors)
            return;

        List<Section> sections = [.. new ExplanationOutput(explanation, scenario).Sections()];
        Action<OutputWriter> write = format switch
        {
            ExplainFormat.Text => output => TextOutput.Write(sections, output),
            ExplainFormat.Markdown => output => MarkdownOutput.Write(sections, output.Out),
        };
        write(open());
    }

    private static DeclarationSymbol? Find(Session session, string name)
    {
        var known = session
            .Model.Main.Declarations.Where(symbol => symbol.Kind is DeclarationKind.Report or DeclarationKind.Require)
            .Where(symbol => symbol.Syntax.Name is not null)
            .OrderBy(symbol => symbol.Kind)
            .ToList();
        if (known.Find(symbol => symbol.Name == name.Trim('`')) is { } subject)
            return subject;
        var help = Wording.Suggest(name, known.Select(symbol => symbol.Name), "its reports are");
        session.ReportBadOption($"the model has no report '{name}'", help);
        return null;
    }
}
