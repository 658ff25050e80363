using System.Globalization;
using System.Text;
using ExcelDataReader;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Text;

namespace ReliaLang.Tables;

/// <summary>One sheet of an Excel workbook. A formula counts for the value that was stored with it.</summary>
internal sealed class WorkbookSheet : Sheet, IDisposable
{
    /// <summary>The text of a formula that was saved without its value.</summary>
    public const string NoResult = "=…";

    private const int DaysFrom1900To1904 = 1462;

    private static readonly DateTime DayZero = new(1899, 12, 30);

    private readonly string path;
    private readonly IExcelDataReader reader;
    private readonly int index;
    private readonly HashSet<(int Row, int Column)> withoutResult;
    private bool hasBeenRead;

    public WorkbookSheet(string path, byte[] bytes, string? name)
    {
        this.path = path;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var package = bytes[0] == 'P' ? Guarded(() => new WorkbookPackage(path, bytes)) : null;
        reader = Guarded(() => ExcelReaderFactory.CreateReader(new MemoryStream(bytes)));
        List<string> names = [];
        // The first sheet is the first that a person sees.
        while (
            name is null
                ? reader.VisibleState is "hidden" or "veryhidden"
                : HeaderRow.Key(reader.Name ?? "") != HeaderRow.Key(name)
        )
        {
            names.Add(reader.Name ?? "");
            if (!Guarded(reader.NextResult))
                throw Fault(
                    name is null ? $"{path} has only hidden sheets" : $"{path} has no sheet '{name}'",
                    Wording.Suggest(name ?? "", names, "its sheets are")
                );
        }
        index = names.Count;
        if (reader.ResultsCount > 1)
            Elsewhere = $"the sheet '{reader.Name}' was read; to read another, write sheet \"Name\" after the path";
        if ((double)reader.RowCount * reader.FieldCount > Limits.WorkbookCells)
            throw ModelException.PastLimit(
                $"the number of cells that the sheet of {path} spans",
                Limits.WorkbookCells,
                "delete the far rows and columns, or save it as CSV"
            );
        withoutResult = Guarded(() => package?.CellsWithoutResult(reader.Name ?? "") ?? []);
        FirstDay = Guarded(() => package?.CountsFrom1904 == true ? DaysFrom1900To1904 : 0);
    }

    public override int FirstDay { get; }

    public override string? Elsewhere { get; }

    public static bool IsWorkbook(byte[] bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static DateTime DateOf(double days) => DayZero.AddSeconds(Math.Round(days * 86400));

    public void Dispose() => reader.Dispose();

    public override IEnumerable<(int Number, List<RawCell> Cells)> Rows()
    {
        if (hasBeenRead)
            Guarded(Rewind);
        hasBeenRead = true;
        var cells = new List<RawCell>();
        bool Next()
        {
            cells.Clear();
            if (!reader.Read())
                return false;
            for (int column = 0; column < reader.FieldCount; column++)
                cells.Add(Cell(column));
            return true;
        }

        for (int number = 1; Guarded(Next); number++)
            yield return (number, cells);
    }

    private bool Rewind()
    {
        reader.Reset();
        for (int sheet = 0; sheet < index; sheet++)
            reader.NextResult();
        return true;
    }

    private RawCell Cell(int column) =>
        reader.GetValue(column) switch
        {
            null when reader.GetCellError(column) is { } error => new RawCell(
                error switch
                {
                    CellError.NA => "#N/A",
                    CellError.DIV0 => "#DIV/0!",
                    CellError.NAME => "#NAME?",
                    _ => $"#{error}!",
                },
                CellKind.Error
            ),
            null or "" when withoutResult.Contains((reader.Depth, column)) => new RawCell(NoResult, CellKind.Error),
            null => new RawCell(""),
            string text and ("#N/A" or "#DIV/0!" or "#VALUE!" or "#REF!" or "#NAME?" or "#NUM!" or "#NULL!") =>
                new RawCell(text, CellKind.Error),
            bool truth => new RawCell(truth ? "TRUE" : "FALSE"),
            TimeSpan span => Duration(span),
            // A time with no date is stored as a moment at the start of the calendar.
            DateTime moment
                when moment.Year < 1905 && reader.GetNumberFormatString(column)?.AsSpan().ContainsAny("yYdD") != true =>
                Duration(moment - Start(moment)),
            DateTime { Year: < 1900 } moment => Duration(moment.TimeOfDay),
            DateTime date => new RawCell(
                new Values.DateValue(DateOf((date - DayZero).TotalDays)).ToString(),
                CellKind.Date,
                (date - DayZero).TotalDays
            ),
            double number => Number(number, reader.GetNumberFormatString(column)),
            int number => Number(number, reader.GetNumberFormatString(column)),
            var other => new RawCell((other.ToString() ?? "").Trim().Replace("\r\n", "\n")),
        };

    /// <summary>Excel counts a 29 February 1900, so the days before it start one day later.</summary>
    private DateTime Start(DateTime moment) =>
        FirstDay > 0 || moment >= new DateTime(1900, 3, 1) || moment < DayZero.AddDays(1)
            ? DayZero.AddDays(FirstDay)
            : DayZero.AddDays(1);

    private static RawCell Duration(TimeSpan span) =>
        new($"{(long)span.TotalHours}:{span:mm\\:ss}", CellKind.Duration, Math.Round(span.TotalSeconds, 3) / 3600);

    /// <summary>Its text keeps the zeros that a format such as 000 shows.</summary>
    private static RawCell Number(double number, string? format)
    {
        string text;
        if (format is ['0', '0', ..] && format.All(letter => letter == '0'))
            text = number.ToString(format, CultureInfo.InvariantCulture);
        else if (IsPercent(format))
            text = (number * 100).ToString("G15", CultureInfo.InvariantCulture) + "%";
        else
            text = number.ToString("G15", CultureInfo.InvariantCulture);
        return new RawCell(text, CellKind.Number, number);
    }

    /// <summary>A percent sign in quotes or after a backslash is only shown, and does not scale the number.</summary>
    private static bool IsPercent(string? format) =>
        format?.Contains('%') == true
        && format.Replace("\\%", "").Split('"').Where((_, part) => part % 2 == 0).Any(part => part.Contains('%'));

    /// <summary>The library throws whatever its parts do when a file is damaged.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (ModelException or OperationCanceledException))
        {
            throw Fault(
                failure is ExcelDataReader.Exceptions.InvalidPasswordException
                    ? $"{path} is protected by a password"
                    : $"{path} is damaged, or is not an Excel workbook",
                "open it in Excel, and save it again as plain XLSX or CSV"
            );
        }
    }
}
