using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using ReliaLang.Diagnostics;

namespace ReliaLang.Sheets;

/// <summary>Delimited text, read with one encoding and one separator.</summary>
internal sealed class DelimitedSheet(string path, byte[] bytes, Encoding encoding, int mark, char separator) : Sheet
{
    /// <summary>Stands for "no separator", in a file of one column.</summary>
    public const char None = '\x1f';

    private const int LongestRow = 1 << 20;

    public override char? Separator => separator;

    public Encoding Encoding => encoding;

    /// <summary>The sheets that some bytes may be, for each encoding that is as likely as the others.</summary>
    public static IEnumerable<DelimitedSheet> Readings(string path, byte[] bytes, Encoding encoding, int mark)
    {
        string start = encoding.GetString(bytes, mark, Math.Min(bytes.Length - mark, 64)).TrimStart('"');
        if (start.Contains('\0'))
            throw Fault($"{path} is neither text nor an XLSX workbook", "save it as CSV or XLSX");
        if (OtherFormat(start) is { } format)
            throw Fault(
                $"{path} is {format}, not a table",
                "open it in a spreadsheet program, and save it as CSV or XLSX"
            );
        bool isStated =
            start.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && start.Length > 4
            && start[4] is not ('"' or '\r' or '\n' or ' ');
        char[] separators = isStated ? [start[4]] : [None, '\t', ';', ',', '|'];
        return separators.Select(each => new DelimitedSheet(path, bytes, encoding, mark, each));
    }

    /// <summary>Maintenance systems often give a web page the ending .xls.</summary>
    private static string? OtherFormat(string start)
    {
        bool StartsWith(params string[] marks) =>
            marks.Any(mark => start.TrimStart().StartsWith(mark, StringComparison.OrdinalIgnoreCase));
        if (StartsWith("<html", "<!doctype html", "<table", "<meta", "<style", "<head", "MIME-Version:"))
            return "a web page";
        if (StartsWith("<?xml", "<workbook"))
            return "an XML document";
        return StartsWith("%PDF-") ? "a PDF document" : null;
    }

    public override IEnumerable<(int Number, List<RawCell> Cells)> Rows()
    {
        int number = 0;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
            MaxFieldSize = LongestRow,
            ExceptionMessagesContainRawData = false,
            // A quote inside a cell, as in 3" valve, is only text. One that opens a cell and is not closed would
            // swallow rows.
            BadDataFound = bad =>
            {
                if (bad.Field.AsSpan().ContainsAny('\r', '\n'))
                    throw Unclosed(number);
            },
        };
        using var parser = new CsvParser(
            new StreamReader(
                new MemoryStream(bytes, mark, bytes.Length - mark),
                encoding,
                detectEncodingFromByteOrderMarks: false,
                1 << 16
            ),
            configuration
        );
        var cells = new List<RawCell>();
        while (Read(parser, ++number))
        {
            cells.Clear();
            for (int i = 0; i < parser.Count; i++)
                cells.Add(new RawCell(Clean(parser[i])));
            if (
                number == 1
                && cells is [var first, ..]
                && first.Text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            )
                cells.Clear();
            yield return (number, cells);
        }
    }

    /// <summary>Also undoes ="007", which exports write so that Excel keeps the zeros.</summary>
    private static string Clean(string cell) =>
        (cell.Trim() is ['=', '"', .. var inner, '"'] ? inner : cell.Trim()).Replace("\r\n", "\n");

    private bool Read(CsvParser parser, int number)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvHelperException)
        {
            throw Unclosed(number);
        }
    }

    private ModelException Unclosed(int row) =>
        Fault(
            $"{path}, row {row}: a cell opens with a quote that is not closed, "
                + $"or is longer than {LongestRow:N0} characters",
            "close it, and double any quote inside the cell"
        );
}
