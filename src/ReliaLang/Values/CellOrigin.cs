using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>A column that was read, as messages speak of it. It keeps nothing else of its file alive.</summary>
/// <param name="Place">A cell's place in words, such as "log.csv, row 7, column 'Hours'".</param>
/// <param name="Text">A cell as it was written; null where a long table does not keep that.</param>
internal sealed record ColumnOrigin(Func<int, string> Place, Func<int, string?> Text)
{
    /// <summary>Why it is read as text, if it looks like something else.</summary>
    public string? WhyText { get; init; }

    public bool IsInPercent { get; init; }
}

/// <summary>The cell that a value was read from, or worked out from.</summary>
internal readonly record struct CellOrigin(ColumnOrigin Column, int Row, bool IsWorkedOut = false)
{
    public string Place => Column.Place(Row);

    public string? Text => Column.Text(Row);

    /// <summary>What a message adds about those of the values that come from cells; empty if none does.</summary>
    public static string Mention(params ReadOnlySpan<Value> values)
    {
        var mentions = new List<string>();
        foreach (var value in values)
        {
            if (value.Cell is { } cell)
                mentions.Add(cell.Describe(value));
        }
        return mentions.Count == 0 ? "" : ": " + string.Join(", and ", mentions.Distinct());
    }

    /// <summary>The mistake with the cells that led to it, unless it names some already.</summary>
    public static ModelException Blame(ModelException mistake, params ReadOnlySpan<Value> values)
    {
        string mention = mistake.NamesCell ? "" : Mention(values);
        if (mention.Length == 0)
            return mistake;
        return new ModelException(mistake.Kind, mistake.Message + mention, mistake.Help, mistake.At)
        {
            NamesCell = true,
        };
    }

    /// <summary>The result of arithmetic, which remembers the first cell that went into it.</summary>
    public static Quantity WorkedOut(double number, Dimension dimension, Value left, Value right) =>
        (left.Cell ?? right.Cell) is { } cell
            ? new CellQuantity(number, dimension, cell with { IsWorkedOut = true })
            : new Quantity(number, dimension);

    private string Describe(Value value)
    {
        if (value is MissingValue)
            return $"{Place} is empty";
        if (IsWorkedOut)
            return $"{value} is computed from "
                + $"{Place}{(Text is null ? "" : $", which holds '{Wording.Short(Text)}'")}";
        string why = Column.WhyText is { } reason ? $" ({reason})" : "";
        return $"{Place} holds '{Wording.Short(Text ?? $"{value}")}'{why}";
    }
}

internal sealed class CellQuantity(double number, Dimension dimension, CellOrigin cell) : Quantity(number, dimension)
{
    public override CellOrigin? Cell => cell;
}

internal sealed class CellText(string text, CellOrigin cell) : TextValue(text)
{
    public override CellOrigin? Cell => cell;
}

internal sealed class CellDate(DateTime date, CellOrigin cell) : DateValue(date)
{
    public override CellOrigin? Cell => cell;
}

/// <summary>An empty cell. Only 'missing' may look at it.</summary>
internal sealed class MissingValue(CellOrigin? cell) : Value
{
    public override CellOrigin? Cell => cell;

    public override string Kind => "an empty cell";

    public override string ToString() => "";
}

/// <summary>The cells that a packed list of numbers came from.</summary>
/// <param name="Rows">The row of each item; null if the list is the whole column.</param>
internal sealed record ListOrigin(ColumnOrigin Column, int[]? Rows = null, bool IsWorkedOut = false)
{
    public CellOrigin Of(int item) => new(Column, Rows?[item] ?? item, IsWorkedOut);
}
