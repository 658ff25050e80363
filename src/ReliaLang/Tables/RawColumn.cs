using ReliaLang.Sheets;

namespace ReliaLang.Tables;

/// <summary>
/// One column's cells, packed in blocks so that a million rows take little more than their text, and nothing large is
/// copied.
/// </summary>
internal sealed class RawColumn
{
    private const int BlockRows = 256;

    private readonly List<Block> blocks = [];

    /// <summary>The words that number formats show beside its numbers, each with its first row.</summary>
    public Dictionary<string, int> Labels { get; } = [];

    public int Count { get; private set; }

    public ReadOnlySpan<char> Text(int row) => blocks[row / BlockRows].Text(row % BlockRows);

    public CellKind Kind(int row) => blocks[row / BlockRows].Typed?[row % BlockRows].Kind ?? CellKind.Text;

    public double Number(int row) => blocks[row / BlockRows].Typed![row % BlockRows].Number;

    public void Add(RawCell cell)
    {
        if (Count % BlockRows == 0)
            blocks.Add(new Block(Count == 0 ? 0 : blocks[^1].Letters.Length));
        blocks[^1].Add(Count % BlockRows, cell);
        if (cell.Label is { } label)
            Labels.TryAdd(label, Count);
        Count++;
    }

    /// <param name="expected">How many letters it is likely to get.</param>
    private sealed class Block(int expected)
    {
        private readonly int[] ends = new int[BlockRows + 1];
        private char[] letters = new char[expected + expected / 16];

        public char[] Letters => letters;

        public (CellKind Kind, double Number)[]? Typed { get; private set; }

        public ReadOnlySpan<char> Text(int row) => letters.AsSpan(ends[row], ends[row + 1] - ends[row]);

        public void Add(int row, RawCell cell)
        {
            int end = ends[row] + cell.Text.Length;
            ends[row + 1] = end;
            if (row == BlockRows - 1)
                Array.Resize(ref letters, end);
            else if (end > letters.Length)
                Array.Resize(ref letters, end + end / 2);
            cell.Text.CopyTo(letters.AsSpan(ends[row]));
            if (cell.Kind == CellKind.Text)
                return;
            Typed ??= new (CellKind, double)[BlockRows];
            Typed[row] = (cell.Kind, cell.Number);
        }
    }
}
