namespace ReliaLang.Output;

/// <param name="IsNumber">Numbers in a column line up at their decimal point.</param>
internal sealed record Cell(string Text, Tone Tone = Tone.Plain, bool IsNumber = false)
{
    public static implicit operator Cell(string text) => new(text);

    public static Cell Count(long count) => new($"{count}", IsNumber: true);
}

/// <summary>A table that any of the output formats can write.</summary>
internal sealed class Grid(params string[] header)
{
    /// <summary>Empty for a table with no header line.</summary>
    public string[] Header { get; } = header;

    public List<Cell[]> Rows { get; } = [];

    public int Columns => Math.Max(Header.Length, Rows.Count == 0 ? 0 : Rows[0].Length);

    public static Grid OfColumns(IReadOnlyList<(string Title, Cell[] Cells)> columns, int rows)
    {
        var grid = new Grid([.. columns.Select(column => column.Title)]);
        for (int row = 0; row < rows; row++)
            grid.Add([.. columns.Select(column => column.Cells[row])]);
        return grid;
    }

    public void Add(params Cell[] row) => Rows.Add(row);

    public bool IsNumeric(int column) => Rows.Exists(row => row[column].IsNumber);
}

internal sealed record Section(string? Heading, Grid? Grid, params string[] Notes)
{
    /// <summary>What the model's comments say of it.</summary>
    public string? Description { get; init; }
}
