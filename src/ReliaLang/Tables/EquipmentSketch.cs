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
    /// <summary>Null unless the rows have tags, and a mean life or a failure rate with its unit.</summary>
    public static string? Components(List<SketchedColumn> columns)
    {
        string? Called(Regex header, Predicate<SketchedColumn> fits) =>
            columns.FindAll(column => header.IsMatch(column.Header) && fits(column)) is [var only] ? only.Name : null;

        string? tag = Called(Tag(), column => column.IsKey);
        string? life = Called(MeanLife(), column => column.IsFull && column.Dimension == Dimension.Time);
        string? rate = Called(FailureRate(), column => column.IsFull && column.Dimension == Dimension.Rate);
        string? repair = Called(RepairTime(), column => column.IsFull && column.Dimension == Dimension.Time);
        if (tag is null || (life is null && rate is null))
            return null;

        var text = new StringBuilder("component item[row in records] {\n");
        text.Append($"  name: row.{tag}\n");
        if (Called(Description(), column => column.Dimension is null) is { } description)
            text.Append($"  description: row.{description}\n");
        text.Append($"  failure: exponential({(life is null ? $"rate: row.{rate}" : $"mttf: row.{life}")})\n");
        if (repair is not null)
            text.Append($"  repair: exponential(mttr: row.{repair})\n");
        if (Called(Capacity(), column => column.Dimension is not null) is { } capacity)
            text.Append($"  capacity: row.{capacity}\n");

        text.Append("}\n\n");
        text.Append(
            "# The file does not say what is redundant, so this takes every item to be needed. Put in your own "
                + "blocks,\n"
        );
        text.Append("# and pick their members by tag, as in 'parallel(item[\"P-1A\"], item[\"P-1B\"])'.\n");
        text.Append("block all_in_series = series(item)\n\n");
        text.Append("report mttf_in_series = mttf(all_in_series)\n");
        return text.ToString();
    }

    [GeneratedRegex(@"^(tag|item|equipment|asset|id|name)(\W*(tag|id|no|number|name))?\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Tag();

    [GeneratedRegex(@"^(description|service)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Description();

    [GeneratedRegex(@"^(mtbf|mttf)\b", RegexOptions.IgnoreCase)]
    private static partial Regex MeanLife();

    [GeneratedRegex(@"^(failure rate|lambda|λ)(\W|$)", RegexOptions.IgnoreCase)]
    private static partial Regex FailureRate();

    [GeneratedRegex(@"^(mttr|repair time)\b", RegexOptions.IgnoreCase)]
    private static partial Regex RepairTime();

    [GeneratedRegex(@"^capacity\b", RegexOptions.IgnoreCase)]
    private static partial Regex Capacity();
}
