using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>One difference in meaning between two models.</summary>
/// <param name="Subject">As in "component pump: repair".</param>
/// <param name="Patched">The old declaration with this change alone; null if the change removes it.</param>
internal sealed record InputChange(
    string Subject,
    string? Old,
    string? New,
    Location At,
    DeclarationSymbol? Before,
    DeclarationSymbol? After,
    DeclarationSyntax? Patched
)
{
    /// <summary>For a table, the rows that went and came.</summary>
    public string[] Details { get; init; } = [];

    public DeclarationKind Kind => (After ?? Before)!.Kind;

    /// <summary>
    /// Whether it can move a result by itself. A new name does so only through the declaration that starts to use it.
    /// </summary>
    public bool Acts =>
        Kind != DeclarationKind.Require
        && (
            (Before is not null && After is not null)
            || Attachments.Kinds.Contains(Kind)
            || (After ?? Before)!.SharesSpares
        );
}

/// <summary>Compares two models declaration by declaration, whatever their layout, comments, order and files.</summary>
internal static class InputChanges
{
    private const int MostRowsShown = 6;

    public static List<InputChange> Between(Session? old, Session? now)
    {
        var unmatched = old is null ? [] : Declarations(old.Model);
        var changes = new List<InputChange>();
        foreach (var (key, after) in now is null ? [] : Declarations(now.Model))
        {
            if (unmatched.Remove(key, out var before))
                changes.AddRange(Compare(old!, now!, before, after));
            else
                changes.Add(Added(after));
        }
        changes.AddRange(unmatched.Values.Select(Removed));
        return changes;
    }

    private static InputChange Added(DeclarationSymbol symbol) =>
        new(Title(symbol), null, Whole(symbol.Syntax), symbol.Syntax.Head, null, symbol, symbol.Syntax);

    private static InputChange Removed(DeclarationSymbol symbol) =>
        new(Title(symbol), Whole(symbol.Syntax), null, symbol.Syntax.Head, symbol, null, null);

    private static Dictionary<string, DeclarationSymbol> Declarations(BoundModel model) =>
        model
            .Declarations.Where(symbol => !symbol.Syntax.At.Source.IsStandard)
            .Where(symbol => symbol.File == model.Main || !CountsOnlyInMainFile(symbol.Kind))
            .DistinctBy(Key)
            .ToDictionary(Key);

    private static bool CountsOnlyInMainFile(DeclarationKind kind) =>
        kind is DeclarationKind.Report or DeclarationKind.Require or DeclarationKind.Scenario;

    /// <summary>
    /// The kinds that share one space of names share a key, so that a 'let' that becomes a 'param' is one change.
    /// </summary>
    private static string Key(DeclarationSymbol symbol)
    {
        if (symbol.Syntax.Name is null)
            return Meaning.Of(symbol.Syntax.Value, InBaseUnits);
        bool hasOwnNames =
            symbol.Kind is DeclarationKind.Function or DeclarationKind.Require or DeclarationKind.Scenario;
        return hasOwnNames ? $"{symbol.Kind} {symbol.Name}" : $" {symbol.Name}";
    }

    private static string Title(DeclarationSymbol symbol) =>
        $"{symbol.Syntax.Keyword} {symbol.Syntax.Name?.Text}".TrimEnd();

    /// <summary>So that 1 day is no change from 24 h.</summary>
    private static string? InBaseUnits(NumberSyntax number)
    {
        var value = number.Unit is null
            ? Quantity.Plain(number.Value)
            : Unit.BuiltIn.GetValueOrDefault(number.Unit.Text)?.Times(number.Value);
        return value is null ? null : $"{value.Number:e14} {value.Dimension.Symbol}";
    }

    private static string Whole(DeclarationSyntax syntax) => Rest(syntax, syntax.At.End);

    /// <summary>What follows a declaration's name, up to a place.</summary>
    private static string Rest(DeclarationSyntax syntax, int end) =>
        Parser
            .OneLine(syntax.At with { Start = syntax.Name?.At.End ?? syntax.Value!.At.Start, End = end })
            .TrimStart('=', ':', ' ');

    private static IEnumerable<InputChange> Compare(
        Session old,
        Session now,
        DeclarationSymbol before,
        DeclarationSymbol after
    )
    {
        var was = before.Syntax;
        var became = after.Syntax;
        if (before.Kind != after.Kind)
        {
            string oldText = $"{was.Keyword} {Whole(was)}";
            string newText = $"{became.Keyword} {Whole(became)}";
            return [new InputChange(Title(after), oldText, newText, became.Head, before, after, became)];
        }
        if (before.Kind is DeclarationKind.Table or DeclarationKind.Fmeca or DeclarationKind.Scale)
            return CompareTables(old, now, before, after);

        List<InputChange> changes = [];
        if (Meaning.OfHead(was, InBaseUnits) != Meaning.OfHead(became, InBaseUnits))
        {
            var newHead = became with { Body = was.Body };
            changes.Add(new InputChange(Title(after), Head(was), Head(became), became.Head, before, after, newHead));
        }
        var body = was.Body ?? new BodySyntax(was.At, [], []);
        changes.AddRange(CompareEntries(before, body, after));
        var rows = became.Body?.Rows ?? [];
        var newRows = was with { Body = body with { Rows = rows } };
        changes.AddRange(Rows([.. Meaning.Of(body.Rows)], [.. Meaning.Of(rows)], before, after, newRows));
        return changes;
    }

    private static string Head(DeclarationSyntax syntax) => Rest(syntax, syntax.Body?.At.Start ?? syntax.At.End);

    private static string Label(EntrySyntax entry) =>
        entry.Target is null ? entry.Label!.Text : $"{entry.Label!.Text} -> {entry.Target.Text}";

    /// <param name="body">That of the old declaration, or an empty one.</param>
    private static IEnumerable<InputChange> CompareEntries(
        DeclarationSymbol before,
        BodySyntax body,
        DeclarationSymbol after
    )
    {
        var entries = after.Syntax.Body?.Entries ?? [];
        foreach (string label in entries.Concat(body.Entries).Select(Label).Distinct())
        {
            var earlier = Array.Find(body.Entries, entry => Label(entry) == label);
            var later = Array.Find(entries, entry => Label(entry) == label);
            if (Meaning.Of(earlier?.Value, InBaseUnits) == Meaning.Of(later?.Value, InBaseUnits))
                continue;
            var kept = body.Entries.Where(entry => !ReferenceEquals(entry, earlier));
            var patched = body with { Entries = later is null ? [.. kept] : [.. kept, later] };
            yield return new InputChange(
                $"{Title(after)}: {label}",
                earlier is null ? null : Parser.OneLine(earlier.Value.At),
                later is null ? null : Parser.OneLine(later.Value.At),
                later?.At ?? after.Syntax.Head,
                before,
                after,
                before.Syntax with
                {
                    Body = patched,
                }
            );
        }
    }

    /// <summary>A table is compared by what was read, so that saving its file in another way is no change.</summary>
    private static IEnumerable<InputChange> CompareTables(
        Session old,
        Session now,
        DeclarationSymbol before,
        DeclarationSymbol after
    )
    {
        static string? ScoreOf(DeclarationSymbol symbol) =>
            symbol.Kind == DeclarationKind.Fmeca
                ? Parser.OneLine(
                    Array.Find(symbol.Syntax.Body!.Entries, entry => entry.Label!.Text == "score")!.Value.At
                )
                : null;
        static string[] Lines(Session session, DeclarationSymbol symbol)
        {
            session.Enter(Session.Base, Mode.Solve);
            var value = session.Evaluator.Evaluate(symbol).Value;
            if ((value as TableValue ?? TableDeclarations.Read(session.Evaluator, symbol, [])?.Table) is not { } table)
                return [];
            int[] read =
            [
                .. Enumerable
                    .Range(0, table.Names.Length)
                    .Where(column =>
                        symbol.Kind != DeclarationKind.Fmeca || table.Names[column] is not ("value" or "band")
                    ),
            ];
            static string Cell(Value cell) =>
                cell is Quantity quantity
                    ? $"{Wording.Number(quantity.Number, 15)} {quantity.Dimension.Symbol}".TrimEnd()
                    : cell.ToString();
            return
            [
                string.Join(" | ", read.Select(column => table.Names[column])),
                .. Enumerable
                    .Range(0, table.Count)
                    .Select(row => string.Join(" | ", read.Select(column => Cell(table.Columns[column][row])))),
            ];
        }

        var rows = Rows(Lines(old, before), Lines(now, after), before, after, after.Syntax);
        return ScoreOf(before) == ScoreOf(after)
            ? rows
            :
            [
                new InputChange(
                    $"{Title(after)}: score",
                    ScoreOf(before),
                    ScoreOf(after),
                    after.Syntax.Head,
                    before,
                    after,
                    after.Syntax
                ),
                .. rows,
            ];
    }

    private static InputChange[] Rows(
        string[] was,
        string[] became,
        DeclarationSymbol before,
        DeclarationSymbol after,
        DeclarationSyntax patched
    )
    {
        if (was.SequenceEqual(became))
            return [];
        static List<string> OnlyIn(string[] rows, string[] others)
        {
            var left = others.CountBy(row => row).ToDictionary();
            var only = new List<string>();
            foreach (string row in rows)
            {
                if (left.GetValueOrDefault(row) > 0)
                    left[row]--;
                else
                    only.Add(row);
            }
            return only;
        }
        static IEnumerable<string> Some(List<string> rows, string what) =>
            rows.Take(MostRowsShown)
                .Select(row => $"{what}: {row}")
                .Concat(rows.Count > MostRowsShown ? [$"{what}: {rows.Count - MostRowsShown:N0} more rows"] : []);

        var gone = OnlyIn(was, became);
        var come = OnlyIn(became, was);
        string summary =
            gone.Count + come.Count == 0 ? "in another order" : $"{gone.Count:N0} out and {come.Count:N0} in";
        return
        [
            new InputChange(
                Title(after) + (after.Syntax.File is { } file ? $" ({file.Path.Value})" : ""),
                Wording.Count(Math.Max(0, was.Length - 1), "row"),
                $"{Wording.Count(Math.Max(0, became.Length - 1), "row")}, {summary}",
                after.Syntax.Head,
                before,
                after,
                patched
            )
            {
                Details = [.. Some(gone, "was"), .. Some(come, "now")],
            },
        ];
    }
}
