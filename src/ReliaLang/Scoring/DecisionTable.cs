using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Tables;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Scoring;

/// <summary>Reads a risk graph or a risk matrix, in which every case must have exactly one band.</summary>
internal sealed class DecisionTable(Score score, Location head, Action<ModelException> report)
{
    private readonly int[] bands = [.. Enumerable.Repeat(-1, score.Cases())];
    private readonly Location[] written = new Location[score.Cases()];
    private bool isSound = true;

    /// <summary>The band of each case, and the cell that gives it; null after a mistake.</summary>
    public (int[] Bands, Location[] Cells)? Read(Location[] lines)
    {
        if (InlineRow.Data(lines, head, report) is not [var header, .. var rows])
            return null;
        var names = score.Inputs.Select(input => input.Name).ToList();
        var leading = new List<int>();
        while (
            leading.Count < Math.Min(names.Count, header.Cells.Length - 1)
            && names.IndexOf(header.Cells[leading.Count].Text.Trim('`')) is >= 0 and var input
            && !leading.Contains(input)
        )
            leading.Add(input);
        var (rest, left) = (header.Cells[leading.Count..], Enumerable.Range(0, names.Count).Except(leading).ToList());
        bool isMatrix = rest is not [{ Text: "band" }];
        if (isMatrix && left.Count != 1)
        {
            throw new ModelException(
                DiagnosticKind.BadScale,
                $"'{rest[0].Text}' is neither an input of '{score.Name}' nor 'band'",
                Wording.Nearest(rest[0].Text, names.Append("band")) is { } near
                    ? Advice.DidYouMean(rest[0].Text, near)
                    : "start with the inputs, and end with 'band' or with the levels of the one input that is left",
                rest[0]
            );
        }

        int[][] across = [.. rest.Select(cell => isMatrix ? Levels(score.Inputs[left[0]].Scale, cell) : [])];
        foreach (var row in isSound ? rows : [])
        {
            int[][] chosen =
            [
                .. score.Inputs.Select(
                    (input, index) =>
                        leading.IndexOf(index) is >= 0 and var column
                            ? Levels(input.Scale, row.Cells[column])
                            : [.. Enumerable.Range(0, input.Scale.Levels.Length)]
                ),
            ];
            for (int column = 0, doubled = -1; column < rest.Length; column++)
            {
                var cell = row.Cells[leading.Count + column];
                if (isMatrix)
                    chosen[left[0]] = across[column];
                if (
                    cell.Text.Length == 0
                    || Level(score.Bands!, cell.Text, cell) is not [int band]
                    || doubled >= 0
                    || (doubled = Fill(chosen, 0, 0, band, cell)) < 0
                )
                    continue;
                Fail(
                    new ModelException(
                        DiagnosticKind.BadScale,
                        $"the case {score.Describe(score.LevelsOf(doubled))} is doubled: {written[doubled].From(cell)} has it too",
                        "give each case one band",
                        row.At
                    )
                );
            }
        }

        int missing = bands.Count(band => band < 0);
        if (isSound && missing > 0)
        {
            Fail(
                new ModelException(
                    DiagnosticKind.BadScale,
                    $"the case {score.Describe(score.LevelsOf(Array.IndexOf(bands, -1)))} is missing from the table{(missing > 1 ? $", and {missing - 1:N0} more with it" : "")}",
                    "give every combination of levels a band; '*' stands for any level",
                    head
                )
            );
        }
        return isSound ? (bands, written) : null;
    }

    private void Fail(ModelException mistake)
    {
        isSound = false;
        report(mistake);
    }

    /// <summary>Gives a band to some cases. Returns one that had a band already, or −1.</summary>
    private int Fill(int[][] chosen, int input, int index, int band, Location cell)
    {
        if (input < chosen.Length)
            return chosen[input]
                .Select(level =>
                    Fill(chosen, input + 1, index * score.Inputs[input].Scale.Levels.Length + level, band, cell)
                )
                .FirstOrDefault(doubled => doubled >= 0, -1);
        if (bands[index] >= 0)
            return index;
        (bands[index], written[index]) = (band, cell);
        return -1;
    }

    private int[] Levels(Scale scale, Location cell)
    {
        if (cell.Text == "*")
            return [.. Enumerable.Range(0, scale.Levels.Length)];
        if (
            scale.Find(new TextValue(cell.Text)) >= 0
            || cell.Text.Split("..", StringSplitOptions.TrimEntries) is not [var from, var to]
        )
            return Level(scale, cell.Text, cell);
        if (Level(scale, from, cell) is not [int first] || Level(scale, to, cell) is not [int last])
            return [];
        if (first > last)
            Fail(
                new ModelException(
                    DiagnosticKind.BadScale,
                    $"the run '{cell.Text}' goes backwards",
                    $"write '{to}..{from}'",
                    cell
                )
            );
        return [.. Enumerable.Range(first, Math.Max(0, last - first + 1))];
    }

    private int[] Level(Scale scale, string text, Location cell)
    {
        Value rating = text.Length == 0 ? new MissingValue("") : new TextValue(text);
        if (
            Math.Max(scale.Find(rating), UnitText.BuiltIn.Quantity(text) is { } number ? scale.Find(number) : -1)
            is >= 0
                and var position
        )
            return [position];
        var mistake = scale.NotALevel(rating);
        Fail(new ModelException(mistake.Kind, mistake.Message, mistake.Help, cell));
        return [];
    }
}
