using ReliaLang.Engines;
using ReliaLang.Evaluating;
using ReliaLang.Review;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Output;

internal sealed class ExplanationOutput(Explanation explanation, string scenario)
{
    private const int MostInputs = 80;
    private const int MostRows = 12;

    public IEnumerable<Section> Sections()
    {
        yield return Heading();
        if (explanation.Inputs.Count > 0)
            yield return Inputs();
        foreach (var (measure, times) in explanation.Measures.Take(Explanation.MostMeasures))
        {
            foreach (var section in Measure(measure, times))
                yield return section;
        }
        int hidden = explanation.Measures.Count - Explanation.MostMeasures;
        if (hidden > 0)
            yield return new Section(null, null, $"{hidden} more measures are not shown.");

        var tried = explanation.Sensitivities().ToList();
        if (tried.Count == 0)
            yield break;
        string[] notes =
            tried.Count == Explanation.MostTried ? [$"Only the first {tried.Count} params are tried."] : [];
        var value = Explanation.Shown(explanation.Result.Value);
        yield return new Section(
            "Sensitivity to each param",
            WhatIfTable.Of("param", value, tried, int.MaxValue),
            notes
        );
    }

    private Section Heading()
    {
        var syntax = explanation.Subject.Syntax;
        var notes = new List<string>();
        if (syntax.Description is { } description)
            notes.Add(description);
        notes.Add($"{syntax.Head}: {Parser.OneLine(syntax.At)}");
        if (explanation.Result.Trace.Methods.Describe() is { } method)
            notes.Add($"Method: {method}");
        return new Section($"{explanation.Subject.Name} = {Outcome()}, in scenario {scenario}", null, [.. notes]);
    }

    private string Outcome()
    {
        if (explanation.Result.Value is not Verdict verdict)
            return WhatIfTable.Brief(explanation.Result.Value);
        var requirement = new Requirement(scenario, explanation.Subject, verdict);
        return $"{VerdictWording.Word(requirement)} {VerdictWording.Comparison(requirement)}";
    }

    private Section Inputs()
    {
        var grid = new Grid("input", "at", "as written", "value");
        foreach (var input in explanation.Inputs.Take(MostInputs))
        {
            var syntax = input.Syntax;
            string value = input.Kind
                is DeclarationKind.Param
                    or DeclarationKind.Let
                    or DeclarationKind.Report
                    or DeclarationKind.Table
                    or DeclarationKind.Fmeca
                ? Wording.Short(WhatIfTable.Brief(explanation.ValueOf(input)))
                : "";
            int end = syntax.Body is { Entries.Length: > 1 } or { Rows.Length: > 0 }
                ? syntax.Body.At.Start
                : syntax.At.End;
            grid.Add(
                $"{syntax.Keyword} {input.Name}",
                Place(syntax.Head),
                Wording.Short(
                    Parser.OneLine(syntax.At with { Start = syntax.Head.End, End = end }).TrimStart('=', ' ')
                ),
                value
            );
            foreach (var entry in end == syntax.At.End ? [] : syntax.Body!.Entries.Take(MostRows))
                grid.Add("", Place(entry.At), Wording.Short(Parser.OneLine(entry.At)), "");
        }
        return new Section(
            "Inputs",
            grid,
            explanation.Inputs.Count > MostInputs
                ? [$"{explanation.Inputs.Count - MostInputs:N0} more are not shown."]
                : []
        );
    }

    private static string Place(Location at) =>
        $"{(at.Source.IsStandard ? at.Source.Path : Path.GetFileName(at.Source.Path))}:{at.Line}";

    private IEnumerable<Section> Measure(SolvedMeasure measure, int times)
    {
        string call = Wording.Short(Parser.OneLine(measure.Call.At));
        var (assumptions, more) = Assumptions.Of(measure.Plant);
        string repeats = times > 1 ? $", the first of {times:N0} times that it is solved" : "";
        yield return new Section(
            $"Assumptions in {call}{repeats}",
            null,
            more is null ? assumptions : [.. assumptions, more]
        );
        var modules = ModuleSummary.Of(measure);
        var grid = new Grid("module", "items", "states", "transitions", "method");
        foreach (var module in modules.Take(MostRows))
            grid.Add(
                module.Name,
                Cell.Count(module.Items),
                module.States is { } states ? Cell.Count(states) : "-",
                module.States is null ? "-" : Cell.Count(module.Transitions),
                module.Method
            );
        string joined = modules.Count > 1 ? ", independent, and joined by a decision diagram" : "";
        if (modules.Count > 0)
            yield return new Section(
                $"Modules: {modules.Count:N0}{joined}",
                grid,
                modules.Count > MostRows ? [$"{modules.Count - MostRows:N0} more are not shown; none is larger."] : []
            );
        if (measure.Result.Value is TableValue)
            yield break;
        var (tried, note) = explanation.ContributorsTo(measure);
        if (tried.Count > 0 || note is not null)
            yield return new Section(
                $"Largest contributors to {call} = {WhatIfTable.Brief(measure.Result.Value)}",
                WhatIfTable.Of("item", measure.Result.Value, tried, MostRows),
                note is null ? [] : [note]
            );
    }
}
