using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Tables;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Scoring;

/// <summary>Reads a risk graph or a risk matrix, in which every case must have exactly one band.</summary>
internal sealed class DecisionTable(Score score, Location head, Action<ModelException> report)
{
    private const int NoBand = -1;

    private readonly int[] bands = [.. Enumerable.Repeat(NoBand, score.Cases())];
    private readonly Location[] written = new Location[score.Cases()];
    private bool isSound = true;

    /// <summary>The band of each case, and the cell that gives it; null after a mistake.</summary>
    public (int[] Bands, Location[] Cells)? Read(Location[] lines)
    {
        if (InlineRow.Data(lines, head, report) is not [var header, .. var rows])
            return null;
        var leading = LeadingInputs(header.Cells);
        var bandHeaders = header.Cells[leading.Count..];
        int? across = bandHeaders is [{ Text: "band" }] ? null : InputAcross(leading, bandHeaders[0]);
        int[][] levelsAcross = [];
        if (across is { } input)
            levelsAcross = [.. bandHeaders.Select(cell => Levels(score.Inputs[input].Scale, cell))];
        if (!isSound)
            return null;

        foreach (var row in rows)
        {
            int[][] chosen = ChosenLevels(row.Cells, leading);
            bool hasDoubled = false;
            for (int column = 0; column < bandHeaders.Length; column++)
            {
                var cell = row.Cells[leading.Count + column];
                if (across is not null)
                    chosen[across.Value] = levelsAcross[column];
                if (cell.Text.Length == 0 || Level(score.Bands!, cell.Text, cell) is not { } band || hasDoubled)
                    continue;
                if (Fill(chosen, band, cell) is not { } doubled)
                    continue;
                hasDoubled = true;
                string message = $"the case {Describe(doubled)} is doubled: {written[doubled].From(cell)} has it too";
                Fail(message, "give each case one band", row.At);
            }
        }
        if (isSound)
            CheckNoneIsMissing();
        return isSound ? (bands, written) : null;
    }

    private static int[] AllLevels(Scale scale) => [.. Enumerable.Range(0, scale.Levels.Length)];

    private string Describe(int index) => score.Describe(score.LevelsOf(index));

    /// <summary>The inputs that head the first columns. The last column is never one of them.</summary>
    private List<int> LeadingInputs(Location[] headers)
    {
        var leading = new List<int>();
        foreach (var header in headers.SkipLast(1))
        {
            int input = score.IndexOfInput(header.Text.Trim('`'));
            if (input < 0 || leading.Contains(input))
                break;
            leading.Add(input);
        }
        return leading;
    }

    /// <summary>The one input whose levels head the other columns of a matrix.</summary>
    private int InputAcross(List<int> leading, Location firstHeader)
    {
        if (Enumerable.Range(0, score.Inputs.Length).Except(leading).ToList() is [int only])
            return only;
        string? near = Wording.Nearest(firstHeader.Text, score.Inputs.Select(input => input.Name).Append("band"));
        throw new ModelException(
            DiagnosticKind.BadScale,
            $"'{firstHeader.Text}' is neither an input of '{score.Name}' nor 'band'",
            near is null
                ? "start with the inputs, and end with 'band' or with the levels of the one input that is left"
                : Advice.DidYouMean(firstHeader.Text, near),
            firstHeader
        );
    }

    /// <summary>For each input, the levels that a row is about: all of them, if the input has no column.</summary>
    private int[][] ChosenLevels(Location[] cells, List<int> leading)
    {
        var chosen = new int[score.Inputs.Length][];
        for (int input = 0; input < chosen.Length; input++)
        {
            var scale = score.Inputs[input].Scale;
            int column = leading.IndexOf(input);
            chosen[input] = column < 0 ? AllLevels(scale) : Levels(scale, cells[column]);
        }
        return chosen;
    }

    private void CheckNoneIsMissing()
    {
        int missing = bands.Count(band => band == NoBand);
        if (missing == 0)
            return;
        string more = missing > 1 ? $", and {missing - 1:N0} more with it" : "";
        Fail(
            $"the case {Describe(Array.IndexOf(bands, NoBand))} is missing from the table{more}",
            "give every combination of levels a band; '*' stands for any level",
            head
        );
    }

    private void Fail(string message, string help, Location at) =>
        Fail(new ModelException(DiagnosticKind.BadScale, message, help, at));

    private void Fail(ModelException mistake)
    {
        isSound = false;
        report(mistake);
    }

    /// <summary>
    /// Gives a band to every combination of some levels. It stops at a case that has one, and returns it.
    /// </summary>
    private int? Fill(int[][] chosen, int band, Location cell)
    {
        List<int> cases = [0];
        foreach (var (input, levels) in chosen.Index())
        {
            int count = score.Inputs[input].Scale.Levels.Length;
            cases = [.. cases.SelectMany(earlier => levels.Select(level => earlier * count + level))];
        }
        foreach (int index in cases)
        {
            if (bands[index] != NoBand)
                return index;
            bands[index] = band;
            written[index] = cell;
        }
        return null;
    }

    /// <summary>Reads '*', one level, or a run such as '2..4'. After a mistake there are none.</summary>
    private int[] Levels(Scale scale, Location cell)
    {
        if (cell.Text == "*")
            return AllLevels(scale);
        bool isLevel = scale.Find(new TextValue(cell.Text)) >= 0;
        if (isLevel || cell.Text.Split("..", StringSplitOptions.TrimEntries) is not [var from, var to])
            return Level(scale, cell.Text, cell) is { } only ? [only] : [];
        if (Level(scale, from, cell) is not { } first || Level(scale, to, cell) is not { } last)
            return [];
        if (first <= last)
            return [.. Enumerable.Range(first, last - first + 1)];
        Fail($"the run '{cell.Text}' goes backwards", $"write '{to}..{from}'", cell);
        return [];
    }

    /// <summary>Null after a mistake.</summary>
    private int? Level(Scale scale, string text, Location cell)
    {
        Value rating = text.Length == 0 ? new MissingValue(null) : new TextValue(text);
        int position = scale.Find(rating);
        if (UnitText.BuiltIn.Quantity(text) is { } number)
            position = Math.Max(position, scale.Find(number));
        if (position >= 0)
            return position;
        var mistake = scale.NotALevel(rating);
        Fail(new ModelException(mistake.Kind, mistake.Message, mistake.Help, cell));
        return null;
    }
}
