using ReliaLang.Sheets;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>Reads a column of numbers. Its decimal separator is decided from all its rows, and never guessed.</summary>
internal sealed class NumberColumn(ColumnCells cells, Sheet sheet, UnitText units)
{
    private readonly RawColumn raw = cells.Raw;
    private readonly ColumnRequest request = cells.Request;
    private readonly char? currency = MayBeMoney(cells.Request.Unit) ? CurrencySign.SharedBy(cells) : null;

    public ListValue Read() => Numbers(isStrict: true)!;

    /// <summary>Words stay texts. Null if most cells are words.</summary>
    public ListValue? ReadIfMostlyNumbers() => Numbers(isStrict: false);

    private static bool MayBeMoney(Unit? unit) =>
        unit is null
        || !(unit.Dimension == Dimension.Time || unit.Dimension == Dimension.Rate || unit == Unit.BuiltIn["%"]);

    /// <summary>A cell's number and dimension under one decimal separator, or NaN.</summary>
    private (double Number, Dimension Dimension) Number(int row, char decimalSign)
    {
        var unit = request.Unit;
        var kind = raw.Kind(row);
        string text = raw.Text(row).ToString();
        var none = (double.NaN, Dimension.None);
        bool takesTime =
            request.Kind == ColumnKind.Inferred
                ? unit is null || unit.Dimension == Dimension.Time
                : unit?.Dimension == Dimension.Time;
        if (IsOpenClock(row))
            return none;
        if (kind == CellKind.Duration || (kind == CellKind.Text && text.Contains(':')))
        {
            if (!takesTime)
                return none;
            double? hours = kind == CellKind.Duration ? raw.Number(row) : NumberText.Duration(text);
            return hours is null ? none : (hours.Value, Dimension.Time);
        }
        if (currency is { } currencySign)
            text = CurrencySign.Without(text, currencySign);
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
            if (
                (unit?.Dimension == Dimension.Time ? units.ReadInTimeColumn(rest) : units.ReadInCell(rest))
                is not { } own
            )
                return none;
            // A cell's own unit must agree with the column's. A column that is listed without one holds plain numbers.
            bool isDimensionSet = unit is not null || request.Kind == ColumnKind.Number;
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
        foreach (int row in cells.Filled)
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
            cells.Complain(
                differing,
                "could have a decimal separator or a thousands separator, and no other row settles which",
                $"say which is the decimal separator: number(\"{request.Header}\", decimal: \",\") or decimal: \".\""
            );
        }

        char sign = request.DecimalSign ?? (onlyComma > onlyPoint ? ',' : '.');
        if (request.DecimalSign is null && onlyPoint + onlyComma > 0)
            DoubtThousands(sign);
        if (request.Unit is null)
            DoubtPercent(sign);
        else
            DoubtUnit(request.Unit);
        if (words == 0 && filled == raw.Count && Math.Min(onlyPoint, onlyComma) == 0 && dimensions.Count <= 1)
        {
            for (int row = 0; row < raw.Count && sign == ',' && request.DecimalSign is null; row++)
                numbers[row] = Number(row, sign).Number;
            return new NumberList(numbers, dimensions.FirstOrDefault() ?? request.Unit?.Dimension ?? Dimension.None)
            {
                Origin = new ListOrigin(cells.Origin),
            };
        }
        return cells.Values(row =>
        {
            var (number, dimension) = Number(row, sign);
            if (!double.IsNaN(number))
                return new Quantity(number, dimension);
            bool hasOtherSign = !double.IsNaN(Number(row, sign == '.' ? ',' : '.').Number);
            if (hasOtherSign)
                cells.Complain(
                    row,
                    $"does not have the decimal separator '{sign}' of "
                        + $"{(request.DecimalSign is null ? "the other rows" : "this column")}",
                    "use one decimal separator in a column"
                );
            else if (isStrict && !cells.IsBroken(row))
                cells.Complain(
                    row,
                    raw.Kind(row) == CellKind.Date ? "is a date, not a number" : "is not a number",
                    NumberHelp(row)
                );
            return new TextValue(raw.Text(row).ToString());
        });
    }

    /// <summary>
    /// Among 1,5 and 3,25, a 2.125 may have the wrong decimal separator, unless a row such as 1.200,5 shows that
    /// thousands are marked.
    /// </summary>
    private void DoubtThousands(char sign)
    {
        char mark = sign == '.' ? ',' : '.';
        int doubtful = -1;
        foreach (int row in cells.Filled.Where(row => raw.Kind(row) == CellKind.Text && raw.Text(row).Contains(mark)))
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
        cells.Warn(
            doubtful,
            $"the '{mark}' in {cells.Quoted(doubtful)} is read as a "
                + $"thousands separator, because other rows have the decimal separator '{sign}'",
            $"if that is right, say so: number(\"{request.Header}\", decimal: \"{sign}\"); if not, correct the cell"
        );
    }

    /// <summary>A bare 90 among percentages is likely one too, and a percentage among ratings is likely none.</summary>
    private void DoubtPercent(char sign)
    {
        int marked = cells.Filled.FirstOrDefault(row => raw.Text(row).EndsWith('%'), -1);
        if (marked < 0)
            return;
        int bare = cells.Filled.FirstOrDefault(row => !raw.Text(row).EndsWith('%') && Number(row, sign).Number > 1, -1);
        if (bare >= 0)
            cells.Warn(
                marked,
                $"{cells.Quoted(marked)} is read as "
                    + $"{Wording.Number(Number(marked, sign).Number)}, among plain numbers such as {raw.Text(bare)}",
                "if all are percentages, read the column with 'unit: %'; if not, correct the cell"
            );
    }

    /// <summary>A cell that shows "30 min" by its format, or an amount in €, may not be in the model's unit.</summary>
    private void DoubtUnit(Unit unit)
    {
        const string Advice = "correct 'unit:', or the file";
        if (currency is { } sign && CurrencySign.Contradicts(sign, unit, units))
            cells.Warn(
                cells.Filled.First(),
                $"the amounts have the sign {sign}, but are read in another currency",
                Advice
            );
        foreach (var (label, row) in raw.Labels)
        {
            bool isOtherCurrency = label is [var only] && CurrencySign.Contradicts(only, unit, units);
            if (isOtherCurrency || (units.ReadInTimeColumn(label) is { } shown && !shown.IsSameAs(unit)))
                cells.Warn(row, $"{cells.Quoted(row)} is shown with '{label}', but is read in another unit", Advice);
        }
    }

    private string NumberHelp(int row)
    {
        if (raw.Kind(row) == CellKind.Date)
            return "Excel turns some decimals into dates; type it again in a cell formatted as a number";
        if (IsOpenClock(row))
            return "write hours, minutes and seconds, as in 0:12:30; or, if these are hours and minutes, give 'unit: "
                + "h'";
        string text = raw.Text(row).ToString();
        if (CurrencySign.In(text) is not null && currency is null)
            return "a currency sign is read only in a column of money, where every amount has the same";
        if (request.Unit is null && (text.Contains(':') || units.QuantityInCell(text) is not null))
            return "give the column its unit, as in 'unit: h'";
        return "correct the cell; if it marks a gap, list it in 'missing:'; or read the column with 'text'";
    }
}
