using System.Text;
using System.Text.RegularExpressions;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>A column as a sketched model reads it.</summary>
/// <param name="Dimension">Null unless it holds numbers.</param>
/// <param name="IsFull">Whether every row has a value in it.</param>
/// <param name="IsKey">Whether it is full of texts that all differ.</param>
internal sealed record SketchedColumn(string Header, string Name, Dimension? Dimension, bool IsFull, bool IsKey);

/// <summary>Writes a component for each row of a spreadsheet that is a list of equipment.</summary>
internal static partial class EquipmentSketch
{
    private const string RowCount = "report rows = count(records)\n";

    /// <summary>
    /// What follows the table: components if its rows have tags and failure data, and else a count of rows.
    /// </summary>
    public static string AfterTable(List<SketchedColumn> columns)
    {
        string? Called(Regex header, Predicate<SketchedColumn> fits) =>
            columns.FindAll(column => header.IsMatch(column.Header) && fits(column)) is [var only] ? only.Name : null;

        string? tag = Called(Tag(), column => column.IsKey);
        string? life = Called(MeanLife(), column => column.IsFull && column.Dimension == Dimension.Time);
        string? rate = Called(FailureRate(), column => column.IsFull && column.Dimension == Dimension.Rate);
        string? repair = Called(RepairTime(), column => column.IsFull && column.Dimension == Dimension.Time);
        string Unused(Regex header) =>
            string.Concat(
                columns
                    .Where(column => header.IsMatch(column.Header))
                    .Select(column =>
                        $"# '{column.Name}' is not used below: that takes one such column, with a unit and a "
                        + "number in every row.\n"
                    )
            );
        if (tag is null)
            return RowCount;
        if (life is null && rate is null)
            return Unused(MeanLife()) + Unused(FailureRate()) + RowCount;

        var text = new StringBuilder("component item[row in records] {\n");
        text.Append($"  name: row.{tag}\n");
        if (Called(Description(), column => column.Dimension is null) is { } description)
            text.Append($"  description: row.{description}\n");
        text.Append($"  failure: exponential({(life is null ? $"rate: row.{rate}" : $"mttf: row.{life}")})\n");
        if (repair is not null)
            text.Append($"  repair: exponential(mttr: row.{repair})\n");
        else
            text.Insert(0, Unused(RepairTime()));
        if (Called(Capacity(), column => column.Dimension is not null) is { } capacity)
            text.Append($"  capacity: row.{capacity}\n");

        text.Append("}\n\n");
        text.Append(
            "# The file does not say what is redundant, so this takes every item to be needed. Put in your own "
                + "blocks,\n"
        );
        text.Append("# and pick their members by tag, as in 'parallel(item[\"P-1A\"], item[\"P-1B\"])'.\n");
        foreach (var count in columns.Where(column => Count().IsMatch(column.Header)))
            text.Append(
                $"# '{count.Name}' is not used: each row counts as one item. Write copies as '3 of 3 item[\"P-1\"]'.\n"
            );
        text.Append("block all_in_series = series(item)\n\n");
        text.Append("report mttf_in_series = mttf(all_in_series)\n");
        return text.ToString();
    }

    [GeneratedRegex(@"^(tag|item|equipment|asset|id|name)(\W*(tag|id|no|number|name))?\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Tag();

    [GeneratedRegex(@"^(description|service)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Description();

    [GeneratedRegex(@"^(mtbf|mttf)\s*([\[(].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex MeanLife();

    [GeneratedRegex(@"^(failure rate|lambda|λ)\s*([\[(].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex FailureRate();

    [GeneratedRegex(@"^(mttr|repair time)\s*([\[(].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex RepairTime();

    [GeneratedRegex(@"^capacity\b", RegexOptions.IgnoreCase)]
    private static partial Regex Capacity();

    [GeneratedRegex(@"^(qty|quantity|count|number of|no\.? off?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Count();
}
