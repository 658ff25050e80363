using System.Globalization;

namespace ReliaLang.Text;

/// <summary>Small helpers for the words of messages.</summary>
internal static class Wording
{
    /// <summary>The candidate that a misspelt word most likely meant, if any is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        var (best, least) = ((string?)null, Math.Max(1, word.Length / 3) + 1);
        if (word.Length > 100)
            return null;
        foreach (string candidate in candidates)
        {
            if (candidate == word || Math.Abs(candidate.Length - word.Length) >= least)
                continue;
            int distance = Distance(word, candidate);
            if (distance < least && distance < Math.Max(word.Length, candidate.Length))
                (best, least) = (candidate, distance);
        }
        return best;
    }

    /// <summary>"did you mean …?" if there is a near miss, or else the choices.</summary>
    public static string Suggest(string word, IEnumerable<string> candidates, string choicesAre)
    {
        string[] all = [.. candidates];
        return Nearest(word, all) is { } near
            ? $"did you mean '{near}'?"
            : $"{choicesAre} {(all.Length == 0 ? "none" : Quoted(all, "and"))}";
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

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>How many columns of a terminal a text takes.</summary>
    public static int Width(string text) =>
        System.Text.Ascii.IsValid(text)
            ? text.Length
            : text.EnumerateRunes()
                .Sum(rune =>
                    System.Text.Rune.GetUnicodeCategory(rune)
                        is UnicodeCategory.NonSpacingMark
                            or UnicodeCategory.Format
                        ? 0
                    : rune.Value
                        is (>= 0x2E80 and <= 0xA4CF)
                            or (>= 0xAC00 and <= 0xD7A3)
                            or (>= 0xFF01 and <= 0xFF60)
                            or (>= 0x1F300 and <= 0x3FFFF)
                        ? 2
                    : 1
                );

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
    public static string Number(double value, int digits = 6)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "?"
                : value > 0 ? "infinite"
                : "-infinite";
        if (value == 0)
            return "0";
        string scientific =
            digits == 0 ? Shortest(value) : value.ToString("e" + (digits - 1), CultureInfo.InvariantCulture);
        int split = scientific.IndexOf('e'),
            exponent = int.Parse(scientific.AsSpan(split + 1), CultureInfo.InvariantCulture);
        string mantissa = scientific[..split].Contains('.')
            ? scientific[..split].TrimEnd('0').TrimEnd('.')
            : scientific[..split];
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

    /// <summary>Edits from one word to another, where letter case is free and a swap is one edit.</summary>
    private static int Distance(string a, string b)
    {
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        var table = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                table[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(table[i - 1, j], table[i, j - 1]) + 1,
                            table[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    table[i, j] = Math.Min(table[i, j], table[i - 2, j - 2] + 1);
            }
        }
        return table[a.Length, b.Length];
    }
}
