using System.Text.Json;
using ReliaLang.Output;
using ReliaLang.Review;
using ReliaLang.Running;
using ReliaLang.Text;

namespace ReliaLang.Cli.Output;

/// <summary>Writes a diff, with what a reviewer must see first at the top.</summary>
internal sealed class DiffOutput(ModelDiff diff, string title)
{
    private const int MostRows = 40;

    public static Section Moved(string? heading, List<Movement> moved)
    {
        var grid = new Grid("result", "scenario", "old", "new", "change");
        foreach (var each in moved.Take(MostRows))
        {
            int digits = DigitsToShow(each);
            Cell Side(Figure? figure) =>
                figure is null
                    ? new Cell("-", Tone.Faint)
                    : new Cell(Wording.Short(figure.Spelling(digits)), IsNumber: figure.Text is null);
            grid.Add(each.Title, each.Either.Scenario, Side(each.Old), Side(each.New), each.Change());
        }
        return new Section(heading, grid, More(moved.Count));
    }

    public IEnumerable<Section> Sections()
    {
        yield return new Section(title, null, Summary());
        if (diff.Requirements.Count > 0)
            yield return Requirements();
        if (diff.Inputs.Count > 0)
            yield return Inputs();
        if (diff.Results.Count > 0)
            yield return Moved("Results that moved, largest first", diff.Results);
        if (diff.Alone.Count > 0)
            yield return Alone();
        else if (diff.Results.Count > 0 && diff.Inputs.Count(change => change.Acts) > ModelDiff.MostChangesTakenAlone)
            yield return new Section(
                null,
                null,
                $"More than {ModelDiff.MostChangesTakenAlone} inputs changed, so they are not taken one by one."
            );
    }

    public void WriteJson(Utf8JsonWriter json, IEnumerable<Diagnostic> diagnostics)
    {
        json.WriteNumber("schema", 1);
        WriteChanges(json);
        JsonOutput.WriteDiagnostics(diagnostics, json);
    }

    public void WriteChanges(Utf8JsonWriter json)
    {
        void Value(string name, Figure? figure)
        {
            json.WritePropertyName(name);
            if (figure is null or { Text: "missing" })
                json.WriteNullValue();
            else if (figure.Text is null)
                JsonOutput.WriteNumber(json, figure.Number);
            else if (figure.Text is "true" or "false" or ['"', ..])
                json.WriteRawValue(figure.Text);
            else
                json.WriteStringValue(figure.Text);
            if (figure is { Error: > 0 })
                Value(name + "_error", figure with { Number = figure.Error, Error = 0 });
        }
        void Change(Movement movement)
        {
            Value("relative_change", movement.Relative is { } change ? new Figure("", "", null, change) : null);
            if (movement.OfComplement?.Relative is { } ofComplement)
                Value("complement_change", new Figure("", "", null, ofComplement));
        }

        json.WriteObjects("inputs", diff.Inputs, change =>
        {
            json.WriteString("name", change.Subject);
            json.WriteString("old", change.Old);
            json.WriteString("new", change.New);
            json.WriteString("file", change.At.Source.Path);
            json.WriteNumber("line", change.At.Line);
            json.WriteObjects("rows", change.Details, row => json.WriteString(row[..3], row[5..]));
        });
        json.WriteObjects("results", diff.Results, each =>
        {
            json.WriteString("scenario", each.Either.Scenario);
            json.WriteString("name", each.Either.Name);
            Value("old", each.Old);
            Value("new", each.New);
            json.WriteString("unit", each.Either.Unit);
            Change(each);
            json.WriteObjects("alone", diff.Alone, alone =>
            {
                var moved = each with { New = alone.Figures?.GetValueOrDefault(each.Either.Key) };
                json.WriteString("input", alone.Change.Subject);
                Value("value", moved.New);
                Change(moved);
            });
        });
        json.WriteObjects("requirements", diff.Requirements, each =>
        {
            json.WriteString("scenario", each.Either.Scenario);
            json.WriteString("name", RequirementName(each));
            Value("old", each.Old);
            Value("new", each.New);
        });
    }

    private static string[] More(int count) => count > MostRows ? [$"{count - MostRows:N0} more are not shown."] : [];

    /// <summary>Enough digits for the change to show. A figure just under 1 gets them after its nines.</summary>
    private static int DigitsToShow(Movement movement)
    {
        const int MostDigits = 16;
        int digits = 5;
        if ((movement.OfComplement ?? movement).Relative is not { } change)
            return digits;
        while (digits < 10 && Math.Abs(change) < 10 * Math.Pow(10, 1 - digits))
            digits++;
        int nines = movement.OfComplement is null
            ? 0
            : Math.Max(Complement.Nines(movement.Old!), Complement.Nines(movement.New!));
        return Math.Min(digits + nines, MostDigits);
    }

    private static string RequirementName(Movement each)
    {
        string name = each.Either.Name["require ".Length..];
        return name[0] == '"' ? JsonDocument.Parse(name).RootElement.GetString()! : name.Trim('`');
    }

    /// <param name="alone">The figure with one change alone; null if that makes no sound model.</param>
    private static Cell Effect(Movement movement, Figure? alone)
    {
        if (alone is null)
            return new Cell("?", Tone.Faint);
        if (alone.Agrees(movement.Old!, Figure.UsualTolerance))
            return new Cell("0", Tone.Faint);
        return (movement with { New = alone }).Change();
    }

    private string[] Summary()
    {
        int unmet = diff.New.Requirements.Count(requirement => !requirement.Passed);
        if (diff is { Inputs: [], Results: [], Requirements: [] } && unmet == 0)
            return ["No change in meaning, and no result moved."];
        int flipped = diff.Requirements.Count(each => each is { Old: not null, New: not null });
        string counts =
            $"{Wording.Count(diff.Inputs.Count, "input")} changed, "
            + $"{Wording.Count(diff.Results.Count, "result")} moved, "
            + $"{Wording.Count(flipped, "requirement")} flipped.";
        if (unmet == 0)
            return [counts];
        string verb = unmet == 1 ? "is" : "are";
        return [counts, $"{Wording.Count(unmet, "requirement")} {verb} not met now, counting each scenario."];
    }

    private Section Requirements()
    {
        var grid = new Grid("requirement", "scenario", "old", "new", "found");
        foreach (var each in diff.Requirements.OrderBy(each => each.New?.Text is "passed" or null).Take(MostRows))
        {
            var now = diff.New.Requirements.FirstOrDefault(requirement =>
                requirement.Scenario == each.Either.Scenario && Figure.NameOf(requirement) == each.Either.Name
            );
            grid.Add(
                Wording.Short(RequirementName(each)),
                each.Either.Scenario,
                each.Old?.Text ?? "-",
                now is null ? "removed" : Cells.Verdict(now),
                now is null ? "" : VerdictWording.Comparison(now)
            );
        }
        return new Section("Requirements that changed", grid, More(diff.Requirements.Count));
    }

    private Section Inputs()
    {
        var grid = new Grid("input", "old", "new", "at");
        var shown = diff.Inputs.Take(MostRows).ToList();
        foreach (var change in shown)
        {
            // Of two long texts, the part from just before their first difference is what matters.
            int same =
                change is { Old: { } old, New: { } now } && Math.Max(old.Length, now.Length) > 80
                    ? old.AsSpan().CommonPrefixLength(now)
                    : 0;
            Cell Side(string? text, string otherwise) =>
                text is null
                    ? new Cell(otherwise, Tone.Faint)
                    : Wording.Short(same > 40 ? "..." + text[(same - 20)..] : text);
            grid.Add(
                change.Subject,
                Side(change.Old, "(none)"),
                Side(change.New, "(removed)"),
                $"{Path.GetFileName(change.At.Source.Path)}:{change.At.Line}"
            );
        }
        return new Section(
            "Inputs that changed",
            grid,
            [
                .. shown.SelectMany(change =>
                    change.Details.Select(row => $"{change.Subject} {row[..Math.Min(row.Length, 200)]}")
                ),
                .. More(diff.Inputs.Count),
            ]
        );
    }

    private Section Alone()
    {
        var moved = diff.Results.FindAll(each => each.Relative is not null);
        var grid = new Grid([
            "result",
            "scenario",
            "all together",
            .. diff.Alone.Select(alone => alone.Change.Subject),
        ]);
        foreach (var each in moved.Take(MostRows))
        {
            grid.Add([
                each.Title,
                each.Either.Scenario,
                each.Change(),
                .. diff.Alone.Select(alone => Effect(each, alone.Figures?.GetValueOrDefault(each.Either.Key))),
            ]);
        }
        return new Section(
            "How far each change alone moves each result",
            grid,
            [
                .. diff
                    .Alone.Where(alone => alone.Figures is null)
                    .Select(alone => $"The change to {alone.Change.Subject} gives no valid model without the others."),
                .. More(moved.Count),
            ]
        );
    }
}
