namespace ReliaLang.Output;

/// <summary>Results as cells of a grid.</summary>
internal static class Cells
{
    public static Cell Of(ResultValue? value, bool withUnit) =>
        value is null ? new Cell("-", Tone.Faint)
        : value.Kind == ResultKind.Number
            ? new Cell(withUnit ? Figures.WithUnit(value) : Figures.Number(value), IsNumber: true)
        : value.Kind == ResultKind.List
        && value.Items.All(item => item.Kind == ResultKind.Text)
        && value.Items.Count > 0
            ? string.Join(", ", value.Items)
        : Figures.WithUnit(value);

    public static Cell Verdict(Requirement requirement) =>
        new(
            Figures.Verdict(requirement),
            requirement.Passed ? Tone.Good
                : requirement.Undecided ? Tone.Doubtful
                : Tone.Bad
        );
}
