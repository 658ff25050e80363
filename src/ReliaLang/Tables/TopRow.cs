using ReliaLang.Sheets;

namespace ReliaLang.Tables;

/// <summary>One of the first rows of a sheet that are not blank, among which its header is looked for.</summary>
internal sealed record TopRow(int Number, string[] Cells)
{
    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

    public bool HasFigures => Cells.Any(IsFigure);

    /// <summary>Columns are often named for years or levels, which run in steps of one.</summary>
    public bool CountsUp =>
        Cells.Zip(Cells.Skip(1)).Any(pair => int.TryParse(pair.First, out int first) && pair.Second == $"{first + 1L}");

    public IEnumerable<int> FilledColumns =>
        Enumerable.Range(0, Cells.Length).Where(column => Cells[column].Length > 0);

    /// <summary>The columns by the key of their text, with and without a unit in brackets.</summary>
    private ILookup<string, int> ByKey =>
        field ??= FilledColumns
            .SelectMany(column => Keys(Cells[column]).Select(key => (Key: key, Column: column)))
            .ToLookup(each => each.Key, each => each.Column);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public static bool IsFigure(string cell) =>
        DateText.Read(cell) is not null
        || ".,".Any(sign => NumberText.TryRead(cell, sign, out _, out var rest) && rest.IsEmpty);

    public IEnumerable<int> ColumnsCalled(string name) => ByKey[Heading.Key(name)];

    private static IEnumerable<string> Keys(string cell) =>
        new[] { Heading.Key(cell), Heading.Key(Heading.Split(cell).Name) }.Distinct();
}
