using System.Text.RegularExpressions;
using ReliaLang.Sheets;
using ReliaLang.Text;

namespace ReliaLang.Tables;

/// <summary>Says so where the row that was taken as the header may be data, or the data may be more header.</summary>
internal static partial class HeaderDoubts
{
    private const string NameThem =
        "if the file has no header, add a row of names; if it has, list the columns in braces";

    private static readonly HashSet<string> UsualNames = new(
        [
            "id",
            "no",
            "name",
            "item",
            "unit",
            "tag",
            "type",
            "part",
            "component",
            "function",
            "mode",
            "cause",
            "effect",
            "note",
            "notes",
            "description",
            "comment",
            "status",
            "level",
            "label",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    public static void Tell(HeaderSearch search, TableRequest request, FileMessages messages)
    {
        var main = search.Header.Main;
        string taken = $"{messages.Path}: row {main.Number} is taken as the header";
        if (search.Doubtful is { } skipped)
        {
            messages.Warn(
                $"{taken}, and row {skipped} above it as a title",
                search.Found > 0
                    ? "if that row is data, move the header above it"
                    : "list the columns in braces, so that their names find the header"
            );
            return;
        }
        bool isKnown =
            search.Found > 0 || search.Header.Texts.Any(text => request.IsNamedInModel(Heading.Split(text).Name));
        if ((search.Figure ?? (isKnown ? null : LikeItsColumn(search))) is { } figure)
            messages.Warn($"{taken}, though '{Wording.Short(figure)}' looks like data", NameThem);
        else if (!isKnown && !StandsOut(search))
            messages.Warn($"{taken}, though nothing sets it apart from the rows below", NameThem);
    }

    public static bool LooksLikeData(HeaderSearch search) => (search.Figure ?? LikeItsColumn(search)) is not null;

    /// <summary>A name that comes again in its own column, or is built as P1 is over P2 and P3.</summary>
    private static string? LikeItsColumn(HeaderSearch search)
    {
        var main = search.Header.Main;
        var data = search.Below.Where(row => !row.Cells.SequenceEqual(main.Cells)).ToList();
        foreach (int column in main.FilledColumns.Where(column => !TopRow.IsFigure(main[column])))
        {
            string name = main[column];
            string[] cells = Cells(data, column);
            bool isBuiltAlike =
                name.Any(char.IsAsciiDigit) && 2 * cells.Count(cell => Shape(cell) == Shape(name)) > cells.Length;
            if (isBuiltAlike || cells.Contains(name))
                return name;
        }
        return null;
    }

    /// <summary>
    /// Whether some name is a usual one, or differs from its column in having no digit or in its capitals.
    /// </summary>
    private static bool StandsOut(HeaderSearch search)
    {
        var main = search.Header.Main;
        bool Differs(int column)
        {
            string name = main[column];
            string[] cells = Cells(search.Below, column);
            bool isWordOverDigits =
                !name.Any(char.IsAsciiDigit) && 2 * cells.Count(cell => cell.Any(char.IsAsciiDigit)) > cells.Length;
            bool isOverTruths = cells.Any(cell => bool.TryParse(cell, out _)) && !bool.TryParse(name, out _);
            bool isOverSmallLetters =
                char.IsUpper(name[0]) && cells.Length > 0 && cells.All(cell => char.IsLower(cell[0]));
            return isWordOverDigits || isOverTruths || isOverSmallLetters || UsualNames.Contains(name);
        }

        return search.Below.Count == 0 || main.CountsUp || main.FilledColumns.Any(Differs);
    }

    private static string[] Cells(IEnumerable<TopRow> rows, int column) =>
        [.. rows.Select(row => row[column]).Where(cell => cell.Length > 0)];

    private static string Shape(string cell) => Digits().Replace(Letters().Replace(cell, "a"), "9");

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();

    [GeneratedRegex("[0-9][0-9.,]*")]
    private static partial Regex Digits();
}
