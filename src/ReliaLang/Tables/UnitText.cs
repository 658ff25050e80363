using System.Globalization;
using System.Text.RegularExpressions;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>Reads the units that stand in cells and headers, such as "h", "/h" or "CZK/vehicle".</summary>
/// <param name="declared">Finds a unit that the model declares.</param>
internal sealed partial class UnitText(Func<string, Quantity?> declared)
{
    private static readonly Dictionary<string, string> TimeWords = new Dictionary<string, string[]>
    {
        ["second"] = ["sec", "secs", "second", "seconds"],
        ["minute"] = ["min", "mins", "minute", "minutes"],
        ["h"] = ["hr", "hrs", "hour", "hours"],
        ["day"] = ["day", "days"],
        ["week"] = ["wk", "wks", "week", "weeks"],
        ["month"] = ["mo", "mos", "month", "months"],
        ["year"] = ["yr", "yrs", "year", "years"],
    }
        .SelectMany(unit => unit.Value.Select(word => (word, unit.Key)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<string, Unit?> known = [];

    public static UnitText BuiltIn => new(_ => null);

    public Unit? Read(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > 60)
            return null;
        var lookup = known.GetAlternateLookup<ReadOnlySpan<char>>();
        if (lookup.TryGetValue(text, out var unit))
            return unit;
        unit = Parse(text.ToString());
        if (known.Count < 10_000)
            lookup[text] = unit;
        return unit;
    }

    /// <summary>Also the words that people type for times, such as "hrs" or "/yr".</summary>
    public Unit? ReadInCell(ReadOnlySpan<char> text) => Read(text) ?? Respelt(text, TimeWords.GetValueOrDefault);

    /// <summary>Also single letters, which elsewhere may belong to a name such as 3d.</summary>
    public Unit? ReadInTimeColumn(ReadOnlySpan<char> text) =>
        ReadInCell(text)
        ?? (text is "H" ? Read("h") : null)
        ?? (text is "s" or "d" or "y" ? Read(Unit.OtherSpellings[text.ToString()]) : null);

    /// <summary>Whether a text is nothing but a word for a unit of time, as under "Repair" in a header.</summary>
    public static bool IsTimeWord(string text) => text == "h" || (TimeWords.ContainsKey(text) && IsNoNoun(text));

    /// <summary>The units that a header such as "Repair (min)", "Repair in minutes" or "Hours" speaks of.</summary>
    public List<(string Words, Unit Unit)> HintedBy(string header)
    {
        foreach (string words in Bracketed().Matches(header).Select(found => found.Groups[1].Value.Trim()))
        {
            if ((ReadInCell(words) ?? Respelt(words, Unit.OtherSpellings.GetValueOrDefault)) is { } unit)
                return [(words, unit)];
        }
        if (
            header.Contains("mm:ss", StringComparison.OrdinalIgnoreCase)
            && !header.Contains("h:mm", StringComparison.OrdinalIgnoreCase)
        )
            return [("mm:ss", Unit.BuiltIn["minute"])];
        string[] all = [.. Word().Matches(header).Select(found => found.Value)];
        if (all.Any(word => word is "/" || word.Equals("per", StringComparison.OrdinalIgnoreCase)))
            return [];
        // At the start of a longer header, "min" is a minimum.
        var times = all.Where((word, place) => IsTimeWord(word) && (place > 0 || word.Length > 3 || all.Length == 1));
        return [.. times.Select(word => (word, ReadInCell(word)!))];
    }

    /// <summary>A number as a model writes it, with or without a unit.</summary>
    public Quantity? Quantity(string text, Unit? otherwise = null) => Quantity(text, otherwise, unit => Read(unit));

    /// <summary>The same, with the words that people type for times.</summary>
    public Quantity? QuantityInCell(string text) => Quantity(text, null, unit => ReadInCell(unit));

    private static Quantity? Quantity(string text, Unit? otherwise, Func<string, Unit?> readUnit)
    {
        if (
            !NumberText.TryRead(text, '.', out double number, out var rest)
            || text.AsSpan(0, text.Length - rest.Length).TrimEnd().ContainsAny(", '")
        )
            return null;
        return rest.IsEmpty
            ? otherwise?.Times(number) ?? new Quantity(number, number == 0 ? Dimension.Any : Dimension.None)
            : readUnit(rest.ToString())?.Times(number);
    }

    /// <summary>"Day" and "Year" name columns of dates, where "days" and "min" name a unit.</summary>
    private static bool IsNoNoun(string word) =>
        word.EndsWith('s') || word.EndsWith('S') || word.ToLowerInvariant() is "min" or "sec" or "hr";

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{L}+|/")]
    private static partial Regex Word();

    private Unit? Respelt(ReadOnlySpan<char> text, Func<string, string?> symbolFor)
    {
        string[] words = text.TrimEnd('.').ToString().Split('/', StringSplitOptions.TrimEntries);
        return Read(string.Join('/', words.Select(word => symbolFor(word) ?? word)));
    }

    private Unit? Parse(string text)
    {
        if (text is ['1', ..] && text[1..].TrimStart() is ['/', ..] inverse)
            text = inverse;
        var unit = new Unit(Dimension.None, 1);
        bool divides = false;
        bool isInBrackets = false;
        int start = 0;
        while (start <= text.Length)
        {
            int sign = text.IndexOfAny(['*', '/'], start);
            int end = sign >= 0 ? sign : text.Length;
            string factor = text[start..end].Trim();
            isInBrackets = (isInBrackets || factor.StartsWith('(')) && !factor.EndsWith(')');
            bool isBeforeLeadingSlash = start == 0 && text[0] == '/';
            if (!isBeforeLeadingSlash)
            {
                if (Factor(factor) is not var (named, power))
                    return null;
                double over = divides ? named.Divisor : named.Multiplier;
                double under = divides ? named.Multiplier : named.Divisor;
                unit = new Unit(
                    unit.Dimension.Times(named.Dimension.Power(divides ? -power : power)),
                    unit.Multiplier * Math.Pow(over, power),
                    unit.Divisor * Math.Pow(under, power)
                );
            }
            if (end < text.Length)
                divides = isInBrackets ? divides != (text[end] == '/') : text[end] == '/';
            start = end + 1;
        }
        return unit;
    }

    /// <summary>Reads "h" or "h^2".</summary>
    private (Unit Unit, double Power)? Factor(string text)
    {
        const int PowerBound = 10;
        string[] parts = text.Trim('(', ')').Split('^', StringSplitOptions.TrimEntries);
        if (parts.Length > 2)
            return null;
        double power = 1;
        if (parts.Length == 2)
        {
            bool isNumber = double.TryParse(parts[1], CultureInfo.InvariantCulture, out power);
            if (!(isNumber && Math.Abs(power) < PowerBound))
                return null;
        }
        if (Unit.BuiltIn.TryGetValue(parts[0], out var builtIn))
            return (builtIn, power);
        return declared(parts[0]) is { } size ? (new Unit(size.Dimension, size.Number), power) : null;
    }
}
