using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tables;

internal enum ColumnKind
{
    /// <summary>Whatever its cells show it to be.</summary>
    Inferred,
    Text,
    Number,
    Date,
}

/// <summary>How a model asks for a column of a file.</summary>
internal sealed class ColumnRequest(string header, ColumnKind kind) : Value
{
    public string Header { get; } = header;

    public ColumnKind Reads { get; } = kind;

    public Unit? Unit { get; init; }

    public char? DecimalSign { get; init; }

    public DateOrder? Order { get; init; }

    /// <summary>Whether an empty cell repeats the one above, as under a merged cell.</summary>
    public bool FillsDown { get; init; }

    public override string Kind => "a column of a file";

    public ColumnRequest In(Unit unit) =>
        new(Header, Reads)
        {
            Unit = unit,
            DecimalSign = DecimalSign,
            Order = Order,
        };
}

/// <summary>Turns one raw column into values. Its format is decided from all its rows, and never guessed.</summary>
/// <param name="place">Names a row of this column, for messages.</param>
/// <param name="complain">Receives the message and the help for each cell that cannot be read.</param>
/// <param name="warn">Receives the same for a cell that is read, but may be meant otherwise.</param>
internal sealed class ColumnReader(
    RawColumn raw,
    ColumnRequest request,
    Sheet sheet,
    UnitText units,
    Func<int, string> place,
    Action<string, string> complain,
    Action<string, string> warn
)
{
    private const int MostShared = 50_000;

    private IEnumerable<int> Filled => Enumerable.Range(0, raw.Count).Where(row => !raw.Text(row).IsEmpty);

    public ListValue Read()
    {
        foreach (int row in Filled.Where(row => raw.Kind(row) == CellKind.Error))
        {
            if (raw.Text(row) is WorkbookSheet.NoResult)
                complain(
                    $"{place(row)}: this formula has no stored value",
                    "open the workbook in a spreadsheet program, and save it again"
                );
            else
                Complain(row, "is the error of a formula", "mend the formula in the workbook");
        }
        return request.Reads switch
        {
            ColumnKind.Text => Texts(),
            ColumnKind.Number => Numbers(isStrict: true)!,
            ColumnKind.Date => Dates(),
            ColumnKind.Inferred => Inferred(),
        };
    }

    private void Complain(int row, string complaint, string help) =>
        complain($"{place(row)}: '{Wording.Short(raw.Text(row).ToString())}' {complaint}", help);

    private ListValue Column(Func<int, Value?> read) =>
        new CellList(
            Enumerable.Range(0, raw.Count).Select(row => raw.Text(row).IsEmpty ? null : read(row)).ToArray(),
            place
        );

    /// <summary>Equal texts share one value. Where too few are equal, as in notes, the column stays packed.</summary>
    private ListValue Texts()
    {
        var known = new Dictionary<string, TextValue>().GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (int row in Filled.Where(row => !known.ContainsKey(raw.Text(row))))
        {
            if (known.Dictionary.Count == MostShared)
                return new PackedTexts(raw, place);
            string text = raw.Text(row).ToString();
            known.Dictionary[text] = new TextValue(text);
        }
        return Column(row => known[raw.Text(row)]);
    }

    private ListValue Inferred()
    {
        if (request.Unit is not null)
            return Numbers(isStrict: true)!;
        if (!Filled.Any() || Filled.Any(row => NumberText.IsIdentifier(raw.Text(row))))
            return Texts();
        if (
            Filled.All(row =>
                raw.Text(row).Equals("true", StringComparison.OrdinalIgnoreCase)
                || raw.Text(row).Equals("false", StringComparison.OrdinalIgnoreCase)
            )
        )
            return Column(row => BooleanValue.Of(raw.Text(row).Length == 4));
        // Item numbers such as 1.2.10 are no dates, so with dots and a short year the day and month must have two
        // digits.
        bool isDate = Filled.All(row =>
            raw.Kind(row) == CellKind.Date
            || (
                DateText.Read(raw.Text(row)) is { } date
                && (date.HasFullYear || date.Separator != '.' || raw.Text(row).Length >= 8)
                && Enum.GetValues<DateOrder>().Any(order => date.In(order) is not null)
            )
        );
        return isDate ? Dates() : Numbers(isStrict: false) ?? Texts();
    }

    /// <summary>A cell's number and dimension under one decimal sign, or NaN.</summary>
    private (double Number, Dimension Dimension) Number(int row, char decimalSign)
    {
        var unit = request.Unit;
        var kind = raw.Kind(row);
        string text = raw.Text(row).ToString();
        var none = (double.NaN, Dimension.None);
        bool takesTime =
            request.Reads == ColumnKind.Inferred
                ? unit is null || unit.Dimension == Dimension.Time
                : unit?.Dimension == Dimension.Time;
        if (IsOpenClock(row))
            return none;
        if (kind == CellKind.Duration || (kind == CellKind.Text && text.Contains(':')))
        {
            if (!takesTime)
                return none;
            double? hours = kind == CellKind.Duration ? raw.Number(row) : NumberText.Clock(text);
            return hours is null ? none : (hours.Value, Dimension.Time);
        }
        double number;
        if (kind == CellKind.Number)
        {
            number = raw.Number(row);
            if (text.EndsWith('%'))
                return unit is null || unit.Dimension.IsPlain ? (number, Dimension.None) : none;
        }
        else if (kind != CellKind.Text || !NumberText.TryRead(text, decimalSign, out number, out var rest))
        {
            return none;
        }
        else if (!rest.IsEmpty)
        {
            if (units.Read(rest) is not { } own)
                return none;
            // A cell's own unit must agree with the column's. A column that is listed without one holds plain numbers.
            bool isDimensionSet = unit is not null || request.Reads == ColumnKind.Number;
            if (isDimensionSet && own.Dimension != (unit?.Dimension ?? Dimension.None))
                return none;
            unit = own;
        }
        return unit is null ? (number, Dimension.None) : (number * unit.Multiplier / unit.Divisor, unit.Dimension);
    }

    /// <summary>In a column of minutes, 12:30 is as likely to mean minutes and seconds.</summary>
    private bool IsOpenClock(int row) =>
        request.Unit is { } unit
        && unit.Multiplier < unit.Divisor
        && unit.Dimension == Dimension.Time
        && raw.Kind(row) == CellKind.Text
        && raw.Text(row).Count(':') == 1;

    /// <param name="isStrict">Whether a word is an error. If not, a column that is mostly words gives null.</param>
    private ListValue? Numbers(bool isStrict)
    {
        var numbers = new double[raw.Count];
        var dimensions = new HashSet<Dimension>();
        int filled = 0;
        // How many cells are numbers only with a decimal point, only with a decimal comma, and with neither.
        int onlyPoint = 0;
        int onlyComma = 0;
        int words = 0;
        // The first row that is one number with a point, and another with a comma.
        int differing = -1;
        foreach (int row in Filled)
        {
            filled++;
            var point = Number(row, request.DecimalSign ?? '.');
            var comma = request.DecimalSign is null && raw.Text(row).ContainsAny('.', ',') ? Number(row, ',') : point;
            numbers[row] = point.Number;
            if (double.IsNaN(point.Number) && double.IsNaN(comma.Number))
                words++;
            else if (double.IsNaN(comma.Number))
                onlyPoint++;
            else if (double.IsNaN(point.Number))
                onlyComma++;
            // Where commas separate the cells, a point is a decimal point.
            else if (
                point.Number != comma.Number
                && differing < 0
                && !(sheet.Separator == ',' && !raw.Text(row).Contains(','))
            )
                differing = row;
            if (!isStrict && 2 * words > raw.Count)
                return null;
            if (!double.IsNaN(point.Number) || !double.IsNaN(comma.Number))
                dimensions.Add(double.IsNaN(point.Number) ? comma.Dimension : point.Dimension);
        }
        if (!isStrict && 2 * words > filled)
            return null;
        if (onlyPoint + onlyComma == 0 && differing >= 0)
        {
            Complain(
                differing,
                "could have a decimal sign or a mark of thousands, and no other row settles which",
                $"say which sign is the decimal one: number(\"{request.Header}\", decimal: \",\") or decimal: \".\""
            );
        }

        char sign = request.DecimalSign ?? (onlyComma > onlyPoint ? ',' : '.');
        if (request.DecimalSign is null && onlyPoint + onlyComma > 0)
            DoubtThousands(sign);
        if (request.Unit is null)
            DoubtPercent(sign);
        if (words == 0 && filled == raw.Count && Math.Min(onlyPoint, onlyComma) == 0 && dimensions.Count <= 1)
        {
            for (int row = 0; row < raw.Count && sign == ',' && request.DecimalSign is null; row++)
                numbers[row] = Number(row, sign).Number;
            return new NumberList(numbers, dimensions.FirstOrDefault() ?? request.Unit?.Dimension ?? Dimension.None);
        }
        return Column(row =>
        {
            var (number, dimension) = Number(row, sign);
            if (!double.IsNaN(number))
                return new Quantity(number, dimension);
            bool hasOtherSign = !double.IsNaN(Number(row, sign == '.' ? ',' : '.').Number);
            if (hasOtherSign)
                Complain(
                    row,
                    $"does not have the decimal sign '{sign}' of "
                        + $"{(request.DecimalSign is null ? "the other rows" : "this column")}",
                    "use one decimal sign in a column"
                );
            else if (isStrict && raw.Kind(row) != CellKind.Error)
                Complain(
                    row,
                    raw.Kind(row) == CellKind.Date ? "is a date, not a number" : "is not a number",
                    NumberHelp(row)
                );
            return new WordAmongNumbers(raw.Text(row).ToString(), place(row));
        });
    }

    /// <summary>
    /// Among 1,5 and 3,25, a 2.125 may have the wrong decimal sign, unless a row such as 1.200,5 shows that thousands
    /// are marked.
    /// </summary>
    private void DoubtThousands(char sign)
    {
        char mark = sign == '.' ? ',' : '.';
        int doubtful = -1;
        foreach (int row in Filled.Where(row => raw.Kind(row) == CellKind.Text && raw.Text(row).Contains(mark)))
        {
            double grouped = Number(row, sign).Number;
            double fraction = Number(row, mark).Number;
            if (double.IsNaN(grouped) || grouped == fraction)
                continue;
            if (double.IsNaN(fraction))
                return;
            if (doubtful < 0)
                doubtful = row;
        }
        if (doubtful < 0)
            return;
        warn(
            $"{place(doubtful)}: the '{mark}' in '{Wording.Short(raw.Text(doubtful).ToString())}' is read as a mark of "
                + $"thousands, because other rows have the decimal sign '{sign}'",
            $"if that is right, say so: number(\"{request.Header}\", decimal: \"{sign}\"); if not, mend the cell"
        );
    }

    /// <summary>A bare 90 among percentages is likely one too, and a percentage among ratings is likely none.</summary>
    private void DoubtPercent(char sign)
    {
        int marked = Filled.FirstOrDefault(row => raw.Text(row).EndsWith('%'), -1);
        if (marked < 0)
            return;
        int bare = Filled.FirstOrDefault(row => !raw.Text(row).EndsWith('%') && Number(row, sign).Number > 1, -1);
        if (bare >= 0)
            warn(
                $"{place(marked)}: '{Wording.Short(raw.Text(marked).ToString())}' is read as "
                    + $"{Wording.Number(Number(marked, sign).Number)}, among plain numbers such as {raw.Text(bare)}",
                "if all are percentages, read the column with 'unit: %'; if not, mend the cell"
            );
    }

    private string NumberHelp(int row)
    {
        if (raw.Kind(row) == CellKind.Date)
            return "Excel turns some decimals into dates; type it again in a cell formatted as a number";
        if (IsOpenClock(row))
            return "write hours, minutes and seconds, as in 0:12:30; or, if these are hours and minutes, give 'unit: "
                + "h'";
        string text = raw.Text(row).ToString();
        if (request.Unit is null && (text.Contains(':') || units.Quantity(text) is not null))
            return "give the column its unit, as in 'unit: h'";
        return "mend the cell or empty it, or read the column with 'text'";
    }

    private ListValue Dates()
    {
        // A long log repeats its dates, so each text is read once.
        var known = new Dictionary<string, DateValue>().GetAlternateLookup<ReadOnlySpan<char>>();
        var order = request.Order ?? OrderOfAll();
        return Column(row =>
        {
            if (known.TryGetValue(raw.Text(row), out var value))
                return value;
            var written = Written(row);
            if ((written is { } date ? date.In(order) : Serial(row)) is { } day)
            {
                value = new DateValue(day);
                if (known.Dictionary.Count < MostShared)
                    known[raw.Text(row)] = value;
                return value;
            }
            bool fitsOther =
                written is { } other
                && Enum.GetValues<DateOrder>().Any(each => each != DateOrder.Ymd && other.In(each) is not null);
            if (raw.Kind(row) != CellKind.Error)
                Complain(
                    row,
                    fitsOther
                        ? $"is no date in the order {order.ToString().ToLowerInvariant()}, which this column has"
                        : "is not a date",
                    fitsOther
                        ? "mend the cell, or state the column's order with 'order:'"
                        : "write it as the other rows are, or as 2000-04-17"
                );
            return null;
        });
    }

    private DateText? Written(int row) => raw.Kind(row) == CellKind.Text ? DateText.Read(raw.Text(row)) : null;

    private DateOrder OrderOfAll()
    {
        IEnumerable<(int Row, DateText Date)> Open()
        {
            foreach (int row in Filled)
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
            Complain(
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
            return WorkbookSheet.DateOf(raw.Number(row));
        if (
            raw.Kind(row) is CellKind.Duration or CellKind.Error
            || !double.TryParse(raw.Text(row).ToString().Replace(',', '.'), out double days)
        )
            return null;
        if (days is >= 10_000 and < 100_000)
            return WorkbookSheet.DateOf(days + sheet.FirstDay);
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
