using ReliaLang.Diagnostics;
using ReliaLang.Engines.Scoring;
using ReliaLang.Scoring;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Output;

/// <summary>Writes the pipeline that a score compiles to: levels, values, formula, band.</summary>
internal sealed class PipelineOutput(Score score, OutputWriter output)
{
    private const int MostCasesShown = 200;

    public void Write(CompileFormat format)
    {
        Action write = format switch
        {
            CompileFormat.Text => () => TextOutput.Write(Sections(), output),
            CompileFormat.Json => () => output.WriteJson(WriteJson),
            CompileFormat.Mtx or CompileFormat.Dot or CompileFormat.Prism or CompileFormat.Mef =>
                throw new ModelException(
                    DiagnosticKind.BadOption,
                    $"a score cannot be written as '{format.ToString().ToLowerInvariant()}'",
                    "use '--format text' or 'json'"
                ),
        };
        write();
    }

    /// <summary>A level's range, such as "up to 8 h".</summary>
    public static string Range(Scale scale, int level)
    {
        if (scale.Edges is not var (ranges, dimension))
            return "";
        var band = ranges.Bands[level];
        if (double.IsPositiveInfinity(band.To))
            return "the rest";
        string from = double.IsFinite(band.From) ? $"from {new Quantity(band.From, dimension)} " : "";
        return $"{from}{(band.IncludesTo ? "up to" : "below")} {new Quantity(band.To, dimension)}";
    }

    private IEnumerable<(string Name, string Work)> Steps()
    {
        if (score.Formula?.Program is not { } program)
            return [];
        var worked = program
            .Steps.Where(step => step is Formula.Binary or Formula.Unary || step == program.Steps[^1])
            .ToList();
        string Name(Formula step) =>
            step switch
            {
                Formula.Column column => column.Index % 2 == 0
                    ? score.Inputs[column.Index / 2].Name
                    : $"points({score.Inputs[column.Index / 2].Name})",
                Formula.Constant constant => constant.Text,
                _ => $"step{worked.IndexOf(step) + 1}",
            };
        return worked.Select(step =>
            (
                step == worked[^1] ? "value" : Name(step),
                step switch
                {
                    Formula.Binary binary => binary.Written(Name(binary.Left), Name(binary.Right)),
                    Formula.Unary unary => $"{unary.Name}({Name(unary.Operand)})",
                    _ => Name(step),
                }
            )
        );
    }

    private IEnumerable<Section> Sections()
    {
        var levels = new Grid("input", "scale", "level", "label", "value", "range");
        foreach (var (name, scale) in score.Inputs)
        {
            for (int level = 0; level < scale.Levels.Length; level++)
                levels.Add(
                    level == 0 ? name : "",
                    level == 0 ? scale.Name : "",
                    $"{scale.Levels[level]}",
                    scale.Labels[level] ?? "",
                    $"{scale.Stands[level]}",
                    Range(scale, level)
                );
        }
        yield return new Section(
            $"{score.Name}: levels to values, in {Wording.Count((long)Math.Min(score.CaseCount, 1e18), "case")}",
            levels
        );
        if (score.Formula is { } formula)
        {
            yield return new Section(
                $"Formula: {formula.Text}, which is {formula.Dimension.Description}",
                null,
                formula.Program is null
                    ? ["It chooses between branches, so it is computed row by row."]
                    : [.. Steps().Select(step => $"{step.Name} = {step.Work}")]
            );
        }
        if (score.Bands is { } bands)
            yield return score.Decisions is null ? BandsByValue(bands) : BandsByDecision(bands);
    }

    private static Section BandsByValue(Scale bands)
    {
        var grid = new Grid("band", "value");
        for (int level = 0; level < bands.Levels.Length; level++)
            grid.Add($"{bands.Levels[level]}", Range(bands, level));
        return new Section($"Band on the scale {bands.Name}, by value", grid);
    }

    private Section BandsByDecision(Scale bands)
    {
        var decisions = score.Decisions!;
        var grid = new Grid([.. score.Inputs.Select(input => input.Name), "band"]);
        foreach (var (index, band) in decisions.Take(MostCasesShown).Index())
        {
            var levels = score.LevelsOf(index).Select((level, input) => score.Inputs[input].Scale.Levels[level]);
            grid.Add([.. levels.Select(level => new Cell($"{level}")), $"{bands.Levels[band]}"]);
        }
        int hidden = decisions.Length - MostCasesShown;
        string[] notes =
            hidden > 0 ? [$"{hidden:N0} more cases are not shown; 'cases({score.Name})' has them all."] : [];
        return new Section($"Band on the scale {bands.Name}, by decision table", grid, notes);
    }

    private void WriteJson(System.Text.Json.Utf8JsonWriter json)
    {
        void Field(string name, Value value)
        {
            json.WritePropertyName(name);
            JsonOutput.WriteValue(json, value);
        }
        void Levels(string name, Scale scale) =>
            json.WriteObjects(name, Enumerable.Range(0, scale.Levels.Length), level =>
            {
                Field("level", scale.Levels[level]);
                Field("value", scale.Stands[level]);
                if (scale.Edges?.BandScale.Bands[level] is { } band)
                    Field(band.IncludesTo ? "upto" : "below", Quantity.Plain(band.To));
            });

        json.WriteString("score", score.Name);
        json.WriteObjects("inputs", score.Inputs, input =>
        {
            json.WriteString("name", input.Name);
            json.WriteString("scale", input.Scale.Name);
            json.WriteString("unit", input.Scale.Stands.Dimension.Symbol);
            Levels("levels", input.Scale);
        });
        if (score.Formula is { } formula)
        {
            json.WriteString("formula", formula.Text);
            json.WriteString("unit", formula.Dimension.Symbol);
            Field("steps", ListValue.Of(Steps().Select(step => new TextValue($"{step.Name} = {step.Work}"))));
        }
        if (score.Bands is { } bands)
            Levels("bands", bands);
        if (score.Decisions is { } decisions)
            Field("decisions", new LevelList(score.Bands!, decisions.Length, index => decisions[index]));
    }
}
