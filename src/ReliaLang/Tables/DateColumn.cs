using ReliaLang.Sheets;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>
/// Reads a column of dates. The order of day and month is decided from all its rows, and never guessed.
/// </summary>
internal sealed class DateColumn(ColumnCells cells, Sheet sheet, TimeZones zones)
{
    private readonly RawColumn raw = cells.Raw;
    private readonly ColumnRequest request = cells.Request;

    public ListValue Read()
    {
        // A long log repeats its dates, so each text is read once.
        var known = new Dictionary<string, DateValue>().GetAlternateLookup<ReadOnlySpan<char>>();
        var order = request.Order ?? OrderOfAll();
        return cells.Values(row =>
        {
            if (known.TryGetValue(raw.Text(row), out var value))
                return value;
            var written = Written(row);
            if ((written is { } date ? date.In(order) : Serial(row)) is { } day)
            {
                value = new DateValue(day);
                if (written is { Offset: not (null or 0) } || (written?.Offset is null && raw.Text(row).Contains(':')))
                    zones.See(cells, row, hasOffset: written?.Offset is not null);
                if (known.Dictionary.Count < ColumnReader.MostShared)
                    known[raw.Text(row)] = value;
                return value;
            }
            bool fitsOther =
                written is { } other
                && Enum.GetValues<DateOrder>().Any(each => each != DateOrder.Ymd && other.In(each) is not null);
            if (!cells.IsBroken(row))
                cells.Complain(
                    row,
                    fitsOther
                        ? $"is no date in the order {order.ToString().ToLowerInvariant()}, which this column has"
                        : "is not a date",
                    fitsOther
                        ? "correct the cell, or state the column's order with 'order:'"
                        : "write it as the other rows are, or as 2000-04-17; if it marks a gap, list it in 'missing:'"
                );
            return null;
        });
    }

    private DateText? Written(int row) => raw.Kind(row) == CellKind.Text ? DateText.Read(raw.Text(row)) : null;

    private DateOrder OrderOfAll()
    {
        IEnumerable<(int Row, DateText Date)> Open()
        {
            foreach (int row in cells.Filled)
            {
                if (Written(row) is { Order: null } date)
                    yield return (row, date);
            }
        }

        // With dots, the day comes first wherever dates are written that way, so one mistake must not turn the whole
        // column.
        if (Open().All(each => each.Date.Separator == '.'))
            return DateOrder.Dmy;
        DateOrder[] orders = Open().All(each => each.Date is { Separator: '-', HasFullYear: false })
            ? [DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd]
            : [DateOrder.Dmy, DateOrder.Mdy];
        var ranked = orders
            .Select(order => (Order: order, Valid: Open().Count(each => each.Date.In(order) is not null)))
            .OrderByDescending(each => each.Valid)
            .ToList();
        var one = ranked[0].Order;
        var other = ranked[1].Order;
        if (ranked[0].Valid > ranked[1].Valid)
            return one;
        foreach (
            var (row, _) in Open()
                .Where(each => each.Date.In(one) is { } first && each.Date.In(other) is { } second && first != second)
                .Take(1)
        )
        {
            cells.Complain(
                row,
                $"can be read with the {First(one)} or the {First(other)} first, and no other row settles which",
                $"say which: date(\"{request.Header}\", order: {one.ToString().ToLowerInvariant()}) or order: "
                    + $"{other.ToString().ToLowerInvariant()}"
            );
        }
        return one;
    }

    private static string First(DateOrder order) =>
        order switch
        {
            DateOrder.Dmy => "day",
            DateOrder.Mdy => "month",
            DateOrder.Ymd => "year",
        };

    /// <summary>
    /// A date cell, Excel's count of days, or 20000417. A count below 10000 is more likely a year or a mistake.
    /// </summary>
    private DateTime? Serial(int row)
    {
        if (raw.Kind(row) == CellKind.Date)
            return NumberFormat.DateOf(raw.Number(row));
        if (
            raw.Kind(row) is not (CellKind.Text or CellKind.Number)
            || !double.TryParse(raw.Text(row).ToString().Replace(',', '.'), out double days)
        )
            return null;
        if (days is >= 10_000 and < 100_000)
            return sheet.FirstDay is { } first ? NumberFormat.DateOf(days + first) : null;
        if (days is not (>= 1.9e7 and < 2.2e7) || !double.IsInteger(days))
            return null;
        int digits = (int)days;
        var date = new DateText(
            digits / 10_000,
            digits / 100 % 100,
            digits % 100,
            0,
            DateOrder.Ymd,
            '-',
            HasFullYear: true
        );
        return date.In(DateOrder.Ymd);
    }
}
