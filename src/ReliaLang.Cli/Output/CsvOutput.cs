using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Cli.Output;

/// <summary>Writes results as CSV, with every digit. No cell can become a formula in a spreadsheet.</summary>
internal static class CsvOutput
{
    public static void Write(RunResult run, TextWriter output, bool isOneReport)
    {
        var tables = isOneReport
            ? run.Results.Select(result => result.Value.Raw is ListValue list ? TableValue.From(list) : null).ToList()
            : [];
        if (
            tables is [{ } first, ..]
            && tables.TrueForAll(table =>
                table?.Names.SequenceEqual(first.Names) == true && table.Columns.All(IsPlainColumn)
            )
        )
        {
            WriteTable(run, tables!, output);
            return;
        }

        output.WriteLine("scenario,name,value,unit,error,method");
        foreach (var result in run.Results)
        {
            foreach (var (path, value) in result.Value.Leaves(result.Name))
            {
                var (unit, error) = value.Kind == ResultKind.Number ? (value.Unit, value.Error) : ("", null);
                output.WriteLine(
                    string.Join(
                        ',',
                        Text(result.Scenario),
                        Text(path),
                        Value(value),
                        Text(unit),
                        error is null ? "" : Number(error.Value),
                        Text(result.Method ?? "")
                    )
                );
            }
        }
        foreach (var each in run.Requirements)
            output.WriteLine($"{Text(each.Scenario)},{Text("require " + each.Name)},{each.Outcome},,,");
    }

    /// <summary>A column that loses nothing when its unit stands in the header.</summary>
    private static bool IsPlainColumn(ListValue column) =>
        column is NumberList
        || (
            Figures.SharedUnit(column.Select(cell => new ResultValue(cell))) is not null
            && column.All(cell => cell is not Quantity { Error: > 0 })
        );

    private static void WriteTable(RunResult run, List<TableValue> tables, TextWriter output)
    {
        var header = tables[0]
            .Names.Select(
                (name, column) =>
                    Figures.Labelled(
                        name,
                        Figures.SharedUnit(
                            tables.SelectMany(table => table.Columns[column]).Select(cell => new ResultValue(cell))
                        )
                    )
            );
        output.WriteLine(string.Join(',', header.Prepend("scenario").Select(Text)));
        foreach (var (result, table) in run.Results.Zip(tables))
        {
            for (int row = 0; row < table.Count; row++)
                output.WriteLine(
                    string.Join(
                        ',',
                        table
                            .Columns.Select(column => Value(new ResultValue(column[row])))
                            .Prepend(Text(result.Scenario))
                    )
                );
        }
    }

    private static string Value(ResultValue value) =>
        value.Kind == ResultKind.Number
            ? Number(value.Number)
            : Text(value.Kind == ResultKind.Text ? value.ToString() : Figures.WithUnit(value));

    private static string Number(double number)
    {
        if (double.IsFinite(number))
            return Wording.Exact(number);
        return number > 0 ? "Infinity" : "'-Infinity";
    }

    private static string Text(string text)
    {
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
            text = "'" + text;
        return text.AsSpan().IndexOfAny(",;\t\"\r\n") < 0 ? text : $"\"{text.Replace("\"", "\"\"")}\"";
    }
}
