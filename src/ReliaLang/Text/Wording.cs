using System.Globalization;
using System.Text;

namespace ReliaLang.Text;

/// <summary>Small helpers for the words of messages.</summary>
internal static class Wording
{
    /// <summary>The candidate that a misspelt word most likely meant, if any is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        const int LongestWord = 100;
        if (word.Length > LongestWord)
            return null;
        string? best = null;
        int distanceToBeat = Math.Max(1, word.Length / 3) + 1;
        foreach (string candidate in candidates)
        {
            if (candidate == word || Math.Abs(candidate.Length - word.Length) >= distanceToBeat)
                continue;
            int distance = Distance(word, candidate);
            if (distance < distanceToBeat && distance < Math.Max(word.Length, candidate.Length))
            {
                best = candidate;
                distanceToBeat = distance;
            }
        }
        return best;
    }

    /// <summary>"did you mean …?" with its fix, or null if no candidate is close.</summary>
    public static Advice? NearMiss(string word, IEnumerable<string> candidates) =>
        Nearest(word, candidates) is { } near ? Advice.DidYouMean(word, near) : null;

    /// <summary>"did you mean …?" if there is a near miss, or else the choices.</summary>
    public static Advice Suggest(string word, IEnumerable<string> candidates, string choicesAre)
    {
        string[] all = [.. candidates];
        return NearMiss(word, all) ?? $"{choicesAre} {(all.Length == 0 ? "none" : Quoted(all, "and"))}";
    }

    /// <summary>'a', 'b' or 'c'; a long list is cut short.</summary>
    public static string Quoted(IEnumerable<string> words, string conjunction) =>
        Series(words.Select(word => $"'{Short(word)}'"), conjunction);

    public static string Series(IEnumerable<string> items, string conjunction)
    {
        const int Most = 24;
        List<string> all = [.. items];
        if (all.Count > Most)
            all = [.. all.Take(Most - 1), $"{all.Count - Most + 1:N0} more"];
        return all.Count <= 1 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>'a', or 'a' and 3 more.</summary>
    public static string FirstOf(string first, int count) =>
        count > 1 ? $"'{first}' and {count - 1:N0} more" : $"'{first}'";

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>How many columns of a terminal a text takes.</summary>
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(Width);

    /// <summary>Text that fits in one line of a message.</summary>
    public static string Short(string text)
    {
        text = string.Join(
            ' ',
            text.Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        );
        return text.Length <= 80 ? text : text[..77] + "...";
    }

    /// <summary>A number as it would be written in a model: 1.5e-7, not 1.5E-07.</summary>
    /// <param name="digits">Significant digits; 0 for as many as it takes to read back the same number.</param>
    public static string Number(double value, int digits = 6)
    {
        if (double.IsNaN(value))
            return "?";
        if (double.IsInfinity(value))
            return value > 0 ? "infinite" : "-infinite";
        if (value == 0)
            return "0";
        string scientific =
            digits == 0 ? Shortest(value) : value.ToString("e" + (digits - 1), CultureInfo.InvariantCulture);
        int split = scientific.IndexOf('e');
        int exponent = int.Parse(scientific.AsSpan(split + 1), CultureInfo.InvariantCulture);
        string mantissa = scientific[..split];
        if (mantissa.Contains('.'))
            mantissa = mantissa.TrimEnd('0').TrimEnd('.');
        if (exponent < -3 || exponent >= Math.Max(9, digits))
            return $"{mantissa}e{exponent}";
        int places = Math.Max(0, mantissa.Count(char.IsAsciiDigit) - 1 - exponent);
        return value.ToString("F" + places, CultureInfo.InvariantCulture);
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => Number(value, 0);

    private static string Shortest(double value)
    {
        for (int digits = 14; ; digits++)
        {
            string text = value.ToString("e" + digits, CultureInfo.InvariantCulture);
            if (double.Parse(text, CultureInfo.InvariantCulture) == value)
                return text;
        }
    }

    private static int Width(Rune rune)
    {
        if (Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format)
            return 0;
        // Chinese and Japanese, Hangul, the full-width forms, and emoji with the planes after them.
        bool isWide =
            rune.Value
            is (>= 0x2E80 and <= 0xA4CF)
                or (>= 0xAC00 and <= 0xD7A3)
                or (>= 0xFF01 and <= 0xFF60)
                or (>= 0x1F300 and <= 0x3FFFF);
        return isWide ? 2 : 1;
    }

    /// <summary>
    /// The Damerau–Levenshtein distance in its restricted form (optimal string alignment), ignoring letter case.
    /// </summary>
    private static int Distance(string first, string second)
    {
        string a = first.ToUpperInvariant();
        string b = second.ToUpperInvariant();
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
            edits[i, 0] = i;
        for (int j = 0; j <= b.Length; j++)
            edits[0, j] = j;
        for (int i = 1; i <= a.Length; i++)
        {
            for (int j = 1; j <= b.Length; j++)
            {
                int byInsertingOrDeleting = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                int bySubstituting = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(byInsertingOrDeleting, bySubstituting);
                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }
}
