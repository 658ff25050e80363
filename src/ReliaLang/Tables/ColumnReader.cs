using ReliaLang.Sheets;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>Turns one raw column into values. Its kind and its format are decided from all its rows.</summary>
internal sealed class ColumnReader(ColumnCells cells, Sheet sheet, UnitText units, TimeZones zones)
{
    public const int MostShared = 50_000;

    private readonly RawColumn raw = cells.Raw;

    public ListValue Read()
    {
        // A column without a header is mostly a scratch column. Its errors stay texts, which no sum will take.
        if (cells.Request.Header.Length > 0)
        {
            foreach (int row in cells.Filled.Where(cells.IsBroken))
                cells.ComplainOfBroken(row);
        }
        return cells.Request.Kind switch
        {
            ColumnKind.Text => Texts(),
            ColumnKind.Number => new NumberColumn(cells, sheet, units).Read(),
            ColumnKind.Date => new DateColumn(cells, sheet, zones).Read(),
            ColumnKind.Inferred => Inferred(),
        };
    }

    /// <summary>Equal texts share one value. Where too few are equal, as in notes, the column stays packed.</summary>
    private ListValue Texts(string? why = null)
    {
        var origin = cells.Origin with { WhyText = why };
        var known = new Dictionary<string, TextValue>().GetAlternateLookup<ReadOnlySpan<char>>();
        var values = new Value?[raw.Count];
        for (int row = 0; row < raw.Count; row++)
        {
            if (raw.Text(row).IsEmpty)
                continue;
            if (!known.TryGetValue(raw.Text(row), out var text))
            {
                if (known.Dictionary.Count == MostShared)
                    return new PackedTexts(raw, origin);
                text = new TextValue(raw.Text(row).ToString());
                known.Dictionary[text.Text] = text;
            }
            values[row] = text;
        }
        return new CellList(values, origin);
    }

    private ListValue Inferred()
    {
        if (cells.Request.Unit is not null)
            return new NumberColumn(cells, sheet, units).Read();
        if (!cells.Filled.Any())
            return Texts();
        if (cells.Filled.FirstOrDefault(row => NumberText.IsIdentifier(raw.Text(row)), -1) is >= 0 and var identifier)
            return Texts(WhyText(identifier));
        if (cells.Filled.All(row => bool.TryParse(raw.Text(row), out _)))
            return cells.Values(row => BooleanValue.Of(bool.Parse(raw.Text(row))));
        int notDate = cells.Filled.FirstOrDefault(row => !IsDate(row), -1);
        if (notDate < 0)
            return new DateColumn(cells, sheet, zones).Read();
        if (new NumberColumn(cells, sheet, units).ReadIfMostlyNumbers() is { } numbers)
            return numbers;
        if (2 * cells.Filled.Count(IsDate) < cells.Filled.Count())
            return Texts();
        cells.Warn(
            notDate,
            $"{cells.Quoted(notDate)} is no date, so the dates in this column are read as texts, and sort as texts",
            $"correct the cell, or count it as empty with 'missing: [\"{raw.Text(notDate)}\"]' in the table's braces"
        );
        return Texts(WhyText(notDate));
    }

    private string WhyText(int row) =>
        $"the column is read as text, because row {cells.RowNumbers[row]} holds {cells.Quoted(row)}";

    /// <summary>
    /// Item numbers such as 1.2.10 are no dates, so with dots and a short year the day and month must have two digits.
    /// </summary>
    private bool IsDate(int row) =>
        raw.Kind(row) == CellKind.Date
        || (
            DateText.Read(raw.Text(row)) is { } date
            && (date.HasFullYear || date.Separator != '.' || raw.Text(row).Length >= 8)
            && (date.In(DateOrder.Dmy) ?? date.In(DateOrder.Mdy) ?? date.In(DateOrder.Ymd)) is not null
        );
}
