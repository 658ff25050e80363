using System.Text;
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
internal sealed record ColumnRequest(string Header, ColumnKind Kind)
{
    public Unit? Unit { get; init; }

    public char? DecimalSign { get; init; }

    public DateOrder? Order { get; init; }

    /// <summary>Whether an empty cell repeats the one above, as under a merged cell.</summary>
    public bool FillsDown { get; init; }

    /// <summary>Which of the columns with this header it is, from 1.</summary>
    public int? Nth { get; init; }

    /// <summary>A header that stands above its own.</summary>
    public string? Under { get; init; }
}

internal sealed class ColumnRequestValue(ColumnRequest request) : Value
{
    public ColumnRequest Request => request;

    public override string Kind => "a column of a file";
}

/// <summary>How a model asks for the table in a file.</summary>
internal sealed record TableRequest
{
    public static readonly string[] UsualMissingWords = ["NA", "N/A", "NaN", "null"];

    public string? Sheet { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>The columns to read, by the names that the model gives them; if empty, all are read.</summary>
    public (string Name, ColumnRequest Request)[] Listed { get; init; } = [];

    /// <summary>The names of the columns that a score rates.</summary>
    public string[] Rated { get; init; } = [];

    /// <summary>
    /// Rows whose first filled cell is one of these texts are left out, whatever its letter case and spacing.
    /// </summary>
    public string[] Skipped { get; init; } = [];

    /// <summary>The texts that are empty cells among numbers and dates, whatever their letter case.</summary>
    public string[] MissingWords { get; init; } = UsualMissingWords;

    /// <summary>Whether the model uses a name, which shows that its author knows it for a header.</summary>
    public Func<string, bool> IsNamedInModel { get; init; } = _ => false;

    /// <summary>The columns that help to find the header.</summary>
    public ColumnRequest[] Wanted =>
        Listed.Length > 0
            ? [.. Listed.Select(column => column.Request)]
            : [.. Rated.Select(name => new ColumnRequest(name, ColumnKind.Inferred))];
}
