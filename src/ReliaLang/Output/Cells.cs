using ReliaLang.Running;
using ReliaLang.Values;

namespace ReliaLang.Output;

/// <summary>Results as cells of a grid.</summary>
internal static class Cells
{
    public static Cell Of(ResultValue? value, bool withUnit)
    {
        if (value is null)
            return new Cell("-", Tone.Faint);
        if (value.Kind == ResultKind.Number)
            return new Cell(withUnit ? Figures.WithUnit(value) : Figures.Number(value), IsNumber: true);
        return IsListOfTexts(value) ? string.Join(", ", value.Items) : Figures.WithUnit(value);
    }

    /// <summary>A unit that the values share stands once, in the title.</summary>
    public static (string Title, Cell[] Cells) Column(string name, IEnumerable<Value?> values)
    {
        ResultValue?[] results = [.. values.Select(value => value is null ? null : new ResultValue(value))];
        string? unit = Figures.SharedUnit(results);
        return (Figures.Labelled(name, unit), Array.ConvertAll(results, result => Of(result, withUnit: unit is null)));
    }

    public static Cell Verdict(Requirement requirement)
    {
        var tone = requirement switch
        {
            { Passed: true } => Tone.Good,
            { Undecided: true } => Tone.Doubtful,
            _ => Tone.Bad,
        };
        return new Cell(VerdictWording.Word(requirement), tone);
    }

    private static bool IsListOfTexts(ResultValue value) =>
        value.Kind == ResultKind.List && value.Items.Count > 0 && value.Items.All(item => item.Kind == ResultKind.Text);
}
