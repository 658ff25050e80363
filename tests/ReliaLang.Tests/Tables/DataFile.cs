using System.Text;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Tables;

/// <summary>A run of a model that reports the table in one file, which messages call log.dat.</summary>
internal sealed class DataFile
{
    private readonly RunResult run;

    /// <param name="rest">What follows the path in the declaration.</param>
    public DataFile(byte[] bytes, string rest = "")
    {
        using var folder = new TempFolder();
        folder.Write("log.dat", bytes);
        run = Model.Load(folder.Write("model.rel", $"table t from \"log.dat\" {rest}\nreport rows = t")).Run();
        Messages = [.. run.Diagnostics.Select(each => folder.Hide($"{each.Code} {each.Message}; {each.Help}"))];
    }

    public DataFile(string text, string rest = "")
        : this(Encoding.UTF8.GetBytes(text), rest) { }

    public string[] Messages { get; }

    /// <summary>The rows, as "a | b / c | d", with each text in quotes. There must be no message.</summary>
    public string Rows
    {
        get
        {
            Assert.True(Messages.Length == 0, string.Join('\n', Messages));
            return RowsDespiteWarnings;
        }
    }

    public string RowsDespiteWarnings =>
        string.Join(
            " / ",
            run["rows"].Items.Select(row => string.Join(" | ", row.Fields.Select(name => Show(row[name]))))
        );

    /// <summary>Asserts that one message holds all the parts.</summary>
    public void Says(params string[] parts) =>
        Assert.True(
            Messages.Any(message => parts.All(message.Contains)),
            "No message has "
                + $"[{string.Join("], [", parts)}]:\n{(Messages.Length > 0 ? string.Join('\n', Messages) : Rows)}"
        );

    private static string Show(ResultValue cell) =>
        cell.Kind switch
        {
            ResultKind.Text => $"'{cell}'",
            ResultKind.Number => $"{cell.Number:G12} {cell.Unit}".TrimEnd(),
            ResultKind.Missing => "-",
            _ => cell.ToString(),
        };
}
