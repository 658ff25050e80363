using ReliaLang.Diagnostics;
using ReliaLang.Sheets;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>
/// Reads a table written in the model. A cell is a number with an optional unit, a date, or else text.
/// </summary>
internal sealed class InlineTable(UnitText units, Action<ModelException> report)
{
    private bool isSound = true;

    public SourcedTable? Read(Location[] lines, Location owner, string name)
    {
        if (InlineRow.Data(lines, owner, report) is not [var header, .. var rows])
            return null;
        var names = new List<string>();
        var columns = new List<ListValue>();
        foreach (var (index, heading) in header.Cells.Index())
        {
            var (title, suffix) = Heading.Split(heading.Text);
            var unit = suffix is null ? null : units.Read(suffix);
            title = title.Trim('`');
            if (suffix is not null && unit is null)
                Fail(
                    DiagnosticKind.UnknownName,
                    heading,
                    $"there is no unit '{suffix}'",
                    "declare it with 'unit', or write one such as [h] or [1/h]"
                );
            if (title.Length == 0 || names.Contains(title))
                Fail(
                    DiagnosticKind.BadTable,
                    heading,
                    title.Length == 0 ? "this column has no name" : $"two columns are called '{title}'",
                    "give each column a name of its own"
                );
            names.Add(title);
            bool holdsIdentifiers = unit is null && rows.Exists(row => NumberText.IsIdentifier(row.Cells[index].Text));
            columns.Add(
                new CellList(
                    [
                        .. rows.Select(row =>
                            holdsIdentifiers && row.Cells[index].Text is { Length: > 0 } text
                                ? new TextValue(text)
                                : Cell(row.Cells[index], unit)
                        ),
                    ],
                    new ColumnOrigin(
                        row => $"the cell '{title}' in row {row + 1} of '{name}' ({rows[row].At})",
                        row => rows[row].Cells[index].Text
                    )
                    {
                        IsInPercent = unit == Unit.BuiltIn["%"],
                    }
                )
            );
        }
        return isSound
            ? new SourcedTable(
                new TableValue([.. names], [.. columns]),
                [.. names],
                row => $"row {row + 1} of '{name}'",
                (row, column) => rows[row].Cells[column]
            )
            : null;
    }

    private Value? Cell(Location cell, Unit? unit)
    {
        string text = cell.Text;
        if (text.Length == 0)
            return null;
        if (units.Quantity(text, unit) is { } quantity)
        {
            if (unit is not null && !quantity.Dimension.Fits(unit.Dimension))
                Fail(
                    DiagnosticKind.WrongUnit,
                    cell,
                    $"this cell is {quantity.Kind}, but its header asks for {unit.Dimension.Description}",
                    "write the number in the header's unit"
                );
            return quantity;
        }

        bool hasComma = text.Contains(',') && units.Quantity(text.Replace(',', '.')) is not null;
        if (unit is not null)
            Fail(
                DiagnosticKind.BadTable,
                cell,
                $"'{Wording.Short(text)}' is not a number, but its header has a unit",
                hasComma ? $"write {text.Replace(',', '.')}" : "write a number, or leave the cell empty"
            );
        else if (hasComma)
            report(
                new ModelException(
                    DiagnosticKind.DoubtfulData,
                    $"'{text}' is read as text, because a number takes a decimal point",
                    $"write {text.Replace(',', '.')}",
                    cell
                )
            );
        if (DateText.Read(text) is { Order: DateOrder.Ymd, Separator: '-' } date)
        {
            if (date.In(DateOrder.Ymd) is { } day)
                return new DateValue(day);
            Fail(DiagnosticKind.BadLiteral, cell, $"there is no date {text}", "write year-month-day, as in 2006-11-30");
        }
        return new TextValue(text);
    }

    private void Fail(DiagnosticKind kind, Location at, string message, string help)
    {
        isSound = false;
        report(new ModelException(kind, message, help, at));
    }
}
