using System.Text.RegularExpressions;
using ReliaLang.Sheets;

namespace ReliaLang.Tables;

/// <summary>The usual headers of the three ratings of an FMEA.</summary>
internal static partial class RatingHeaders
{
    public const int HighestRating = 10;

    private static readonly (string Name, Regex Header)[] Ratings =
    [
        ("severity", Severity()),
        ("occurrence", Occurrence()),
        ("detection", Detection()),
    ];

    public static IEnumerable<string> Names => Ratings.Select(rating => rating.Name);

    public static bool IsOne(string text) => Ratings.Any(rating => Place(rating.Header, text) >= 0);

    /// <summary>
    /// For each rating, the columns that may hold it, the likeliest first: one before any action, whose header says
    /// little else.
    /// </summary>
    public static List<(string Name, int[] Columns)> Among(List<ColumnCells> columns)
    {
        var found = new List<(string, int[])>();
        foreach (var (name, header) in Ratings)
        {
            // "Probability of detection" is the last of the ratings that it names.
            bool IsCalledSo(ColumnCells cells) =>
                Ratings.LastOrDefault(rating => Place(rating.Header, cells.Name) >= 0).Name == name;
            int[] ranked =
            [
                .. columns
                    .Index()
                    .Where(each => IsCalledSo(each.Item) && HoldsLevels(each.Item))
                    .OrderBy(each => !each.Item.HasText)
                    .ThenBy(each => AfterAction().IsMatch(each.Item.Name))
                    .ThenBy(each => Place(header, each.Item.Name) > 0)
                    .Select(each => each.Index),
            ];
            if (ranked.Length > 0)
                found.Add((name, ranked));
        }
        return found;
    }

    /// <summary>Where a rating's name starts in a header; −1 if it is not there.</summary>
    private static int Place(Regex rating, string text)
    {
        const int LongestHeader = 60;
        if (text.Length > LongestHeader)
            return -1;
        // Narrow columns have their headers typed a letter to a line.
        var match = rating.Match(Heading.OnOneLine(text));
        match = match.Success ? match : rating.Match(Heading.Key(text));
        return match.Success ? match.Index : -1;
    }

    private static bool HoldsLevels(ColumnCells cells)
    {
        bool IsLevel(int row)
        {
            var text = cells.Raw.Text(row);
            return int.TryParse(text[..NumberText.DigitsAt(text, 0)], out int level)
                && level is >= 1 and <= HighestRating;
        }

        return !cells.HasText || 2 * cells.Filled.Count(IsLevel) > cells.Filled.Count();
    }

    [GeneratedRegex(
        @"^(s|b)\b\W*(\(.*\))?$|^sev\b|severi|^bedeutung|^význam|^závažnost|\(s\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Severity();

    [GeneratedRegex(
        @"^(o|a|p)\b\W*(\(.*\))?$|^occ|oc+urr?|ocorr|^prob\b|probab|likeli|^auftret|^výskyt|\(o\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Occurrence();

    [GeneratedRegex(@"^(d|e)\b\W*(\(.*\))?$|^det\b|detec|^entdeck|^odhal|\(d\)", RegexOptions.IgnoreCase)]
    private static partial Regex Detection();

    [GeneratedRegex(@"\b(after|new|revised|residual|post|final|result|nach|po\b)", RegexOptions.IgnoreCase)]
    private static partial Regex AfterAction();
}
