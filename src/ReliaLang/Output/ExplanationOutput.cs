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
        yield return WhatIfs("Sensitivity to each param", "param", value, tried, notes);
    }

    private static string Brief(Value value)
    {
        if (value.Weight <= 8)
            return Figures.WithUnit(new ResultValue(value));
        return value is ListValue list ? $"{list.Kind} of {Wording.Count(list.Count, "row")}" : value.Kind;
    }

    /// <summary>The figure of a result that moves most, which for a single number is the number.</summary>
    private static Movement? Largest(Value before, Value? after)
    {
        static List<Figure> Leaves(Value value) =>
            [
                .. new ResultValue(value)
                    .Leaves("")
                    .Select(leaf =>
                        leaf.Value.Kind == ResultKind.Number
                            ? new Figure("", leaf.Path, null, leaf.Value.Number, leaf.Value.Unit, leaf.Value.Error ?? 0)
                            : new Figure("", leaf.Path, leaf.Value.ToString())
                    ),
            ];
        return after is null
            ? null
            : Movement.Between(Leaves(before), Leaves(after), 1e-12).MaxBy(each => Math.Abs(each.Relative ?? 0));
    }

    private static Section WhatIfs(string heading, string subject, Value before, List<WhatIf> tried, string[] notes)
    {
        var grid = new Grid(subject, "if", "the result is", "change");
        var rows = tried
            .Select(each => (each, Moved: Largest(before, each.Result)))
            .OrderByDescending(row => Math.Abs(row.Moved?.Relative ?? 0))
            .Take(subject == "param" ? int.MaxValue : MostRows);
        foreach (var (each, moved) in rows)
        {
            if (each.Result is null)
                grid.Add(each.Subject, each.Change, "not tried", "");
            else if (each.Result is Quantity || moved is null)
                grid.Add(each.Subject, each.Change, Brief(each.Result), moved?.Change() ?? "0");
            else
                grid.Add(each.Subject, each.Change, $"{moved.Either.Name} {moved.New?.Spelling(5)}", moved.Change());
        }
        return new Section(heading, grid, notes);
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
            return Brief(explanation.Result.Value);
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
                ? Wording.Short(Brief(explanation.ValueOf(input)))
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
        yield return new Section(
            $"Assumptions in {call}{(times > 1 ? $", the first of {times:N0} times that it is solved" : "")}",
            null,
            [.. Assumptions.Of(measure.Plant).Take(40)]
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
        if (measure.Result.Value is not TableValue && explanation.Contributors(measure) is { Count: > 0 } tried)
            yield return WhatIfs(
                $"Largest contributors to {call} = {Brief(measure.Result.Value)}",
                "item",
                measure.Result.Value,
                tried,
                []
            );
    }
}
