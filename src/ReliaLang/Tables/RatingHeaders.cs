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
    /// For each rating, a column whose header starts with its name, or else holds it. Of several, the first is the one
    /// before any action.
    /// </summary>
    public static List<(string Name, int Column)> Among(List<ColumnCells> columns)
    {
        var found = new List<(string, int)>();
        foreach (var (name, header) in Ratings)
        {
            var named = columns.Index().Where(each => Place(header, each.Item.Name) >= 0 && HoldsLevels(each.Item));
            var ranked = named.OrderBy(each => !each.Item.HasText).ThenBy(each => Place(header, each.Item.Name) > 0);
            found.AddRange(ranked.Take(1).Select(each => (name, each.Index)));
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
        bool IsLevel(int row) => int.TryParse(cells.Raw.Text(row), out int level) && level is >= 1 and <= HighestRating;
        return !cells.HasText || 2 * cells.Filled.Count(IsLevel) > cells.Filled.Count();
    }

    [GeneratedRegex(
        @"^(s|b)\b\W*(\(.*\))?$|^sev\b|severi|^bedeutung|^význam|^závažnost|\(s\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Severity();

    [GeneratedRegex(
        @"^(o|a|p)\b\W*(\(.*\))?$|^occ|oc+urr?|ocorr|^prob|likeli|^auftret|^výskyt|\(o\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Occurrence();

    [GeneratedRegex(@"^(d|e)\b\W*(\(.*\))?$|^det\b|detec|^entdeck|^odhal|\(d\)", RegexOptions.IgnoreCase)]
    private static partial Regex Detection();
}
