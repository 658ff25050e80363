using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Binding;

/// <param name="Fails">For each header, whether it is down; null for '*'.</param>
internal sealed record EventRow(string Name, bool?[] Fails, NameSyntax Outcome, Location At);

/// <summary>The table of an event tree, in which every case has exactly one row.</summary>
internal sealed record EventTable(ExpressionSyntax[] Headers, EventRow[] Rows)
{
    private static readonly string[] States = ["works", "fails", "absent", "occurs", "*"];

    /// <summary>For each header, whether its cells say 'occurs' and 'absent'.</summary>
    public required bool[] IsOccurrence { get; init; }

    /// <summary>Null after a mistake that has been reported.</summary>
    public static EventTable? Read(DeclarationSyntax tree, DiagnosticBag diagnostics)
    {
        if (
            InlineRow.Data(tree.Body!.Rows, tree.Head, mistake => diagnostics.Report(mistake, tree.Head))
            is not [var header, .. var lines]
        )
            return null;
        if (lines.Count > Limits.EventTreeRows)
            throw ModelException.PastLimit(
                "the number of rows of this event tree",
                Limits.EventTreeRows,
                "move its later branches into trees of their own",
                tree.Head
            );

        int outcome = Array.FindLastIndex(header.Cells, cell => cell.Text == "outcome");
        int name = Array.FindIndex(header.Cells, cell => cell.Text == "sequence");
        if (outcome < 0)
            throw Bad("the table has no column 'outcome'", "end the header with '| outcome |'", header.At);

        int[] columns = [.. Enumerable.Range(0, header.Cells.Length).Except([outcome, name])];
        ExpressionSyntax[] headers =
        [
            .. columns
                .Select(column => Parser.ParseExpression(header.Cells[column], diagnostics))
                .OfType<ExpressionSyntax>(),
        ];
        if (headers.Length < columns.Length)
            return null;

        EventRow RowOf(InlineRow line, int index) =>
            new(
                name < 0 ? $"{index + 1}" : Word(line.Cells[name]).Text,
                Array.ConvertAll(columns, column => StateOf(line.Cells[column])),
                Word(line.Cells[outcome]),
                line.At
            );
        bool IsOccurrence(int column) => lines.Exists(line => line.Cells[column].Text is "occurs" or "absent");
        var table = new EventTable(headers, [.. lines.Select(RowOf)])
        {
            IsOccurrence = Array.ConvertAll(columns, IsOccurrence),
        };
        table.CheckNames();
        table.CheckEachCaseHasOneRow(tree.Head);
        return table;
    }

    /// <summary>A case that some rows leave out or double, with the rows that have it; null if there is none.</summary>
    public static (bool?[] Case, int[] Rows)? FindMisfit(IReadOnlyList<bool?[]> rows, int headers)
    {
        var pending = new Stack<(bool?[] Case, int[] Rows)>([
            (new bool?[headers], [.. Enumerable.Range(0, rows.Count)]),
        ]);
        for (long steps = 0; pending.TryPop(out var next); steps += next.Rows.Length)
        {
            if (steps > Limits.EvaluationSteps / Math.Max(1, headers))
                throw ModelException.PastLimit(
                    "the work of checking this table",
                    Limits.EvaluationSteps,
                    "move its later branches into trees of their own"
                );

            // In a tree, one header divides all the rows that are left.
            var open = Enumerable.Range(0, headers).Where(header => next.Case[header] is null);
            var (column, asking) = open.Select(header =>
                    (header, Asking: next.Rows.Count(row => rows[row][header] is not null))
                )
                .DefaultIfEmpty()
                .MaxBy(each => each.Asking);
            if (asking == 0 && next.Rows.Length != 1)
                return next;

            foreach (bool fails in asking == 0 ? [] : (bool[])[true, false])
            {
                bool?[] narrower = [.. next.Case];
                narrower[column] = fails;
                pending.Push((narrower, Array.FindAll(next.Rows, row => rows[row][column] != !fails)));
            }
        }
        return null;
    }

    private static ModelException Bad(string message, Advice help, Location at) =>
        new(DiagnosticKind.BadEventTree, message, help, at);

    private static NameSyntax Word(Location cell)
    {
        string text = cell.Text switch
        {
            ['`', .. var name, '`'] => name,
            ['"', .. var quoted, '"'] => quoted,
            var plain => plain,
        };
        return text.Length > 0
            ? new NameSyntax(cell, text)
            : throw Bad("this cell is empty", "give each row its name and its outcome", cell);
    }

    private static bool? StateOf(Location cell) =>
        cell.Text switch
        {
            "works" or "absent" => false,
            "fails" or "occurs" => true,
            "*" => null,
            _ => throw Bad(
                $"a branch is 'works', 'fails' or '*', not '{Wording.Short(cell.Text)}'",
                Wording.NearMiss(cell.Text, States)
                    ?? "for an event such as ignition, write 'occurs' or 'absent'; '*' stands for either",
                cell
            ),
        };

    private void CheckNames()
    {
        foreach (var same in Rows.GroupBy(row => row.Name).Where(same => same.Count() > 1))
            throw Bad(
                $"the sequence '{same.Key}' is named twice, first at {same.First().At.From(same.Last().At)}",
                "give each row its own name; rows may share an outcome",
                same.Last().At
            );
    }

    private void CheckEachCaseHasOneRow(Location head)
    {
        if (FindMisfit([.. Rows.Select(row => row.Fails)], Headers.Length) is not var (states, rows))
            return;

        var parts = Headers
            .Zip(states)
            .Where(each => each.Second is not null)
            .Select(each => $"{each.First.At.Text} {(each.Second == true ? "fails" : "works")}");
        string described = parts.Any() ? $"the case '{string.Join(", ", parts)}'" : "every case";
        throw rows.Length == 0
            ? Bad($"{described} is missing from the table", "give each case a row; '*' stands for either", head)
            : Bad(
                $"{described} is doubled: {Rows[rows[0]].At.From(head)} has it too",
                "give each case one row",
                Rows[rows[1]].At
            );
    }
}
