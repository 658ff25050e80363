using ReliaLang.Diagnostics;
using ReliaLang.Engines.Scoring;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Scoring;

/// <summary>Levels from least to most, each a number or a word, with their labels, values and edges.</summary>
internal sealed class Scale(string name, Value[] levels, string?[] labels) : Value
{
    public const string OffScaleHelp =
        "leave its last edge empty to make it open, and close any gap between its levels";

    /// <summary>Shorter words are too much alike for one to be suggested in place of another.</summary>
    private const int ShortestSuggestion = 4;

    private readonly Dictionary<string, int> byText = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<double, int> byNumber = [];

    public string Name { get; } = name;

    public Value[] Levels { get; } =
    [.. levels.Select((level, position) => level is TextValue word ? new LevelWord(word.Text, name, position) : level)];

    public string?[] Labels { get; } = labels;

    /// <summary>A level's number, or its position if the levels are words.</summary>
    public double[] Points { get; } =
        levels.All(level => level is Quantity)
            ? [.. levels.Select(level => ((Quantity)level).Number)]
            : [.. Enumerable.Range(1, levels.Length)];

    /// <summary>What each level stands for; its points, if the scale gives no values.</summary>
    public required NumberList? Values { get; init; }

    public required (BandScale BandScale, Dimension Dimension)? Edges { get; init; }

    public NumberList Stands => Values ?? new NumberList(Points, Dimension.None);

    /// <summary>Its first two levels, if their names count down, as SIL4 and SIL3 do.</summary>
    public (string First, string Second)? FallingNames =>
        Levels
            is [
                TextValue { Text: [.. var stem, var first] } one,
                TextValue { Text: [.. var other, var second] } two,
                ..,
            ]
        && stem == other
        && second == first - 1
            ? (one.Text, two.Text)
            : null;

    public override string Kind => "a scale";

    /// <summary>Stands for a level that rests on a measure.</summary>
    public Value PendingLevel => field ??= Pending.ItemOf(Levels);

    public string Choices
    {
        get
        {
            var labelled = Levels.Zip(Labels, (level, label) => label is null ? $"{level}" : $"{level} ({label})");
            return $"the levels of '{Name}' are {Wording.Series(labelled, "and")}";
        }
    }

    /// <summary>Makes a level or label findable. Returns the position that already has it, if another does.</summary>
    public int? Index(Value key, int position)
    {
        if (key is Quantity number)
            byNumber.TryAdd(number.Number + 0.0, position);
        string spelling = Spelling(key);
        byText.TryAdd(spelling, position);
        return byText[spelling] == position ? null : byText[spelling];
    }

    /// <summary>The position of a level or a label, whatever its letter case; −1 if there is none.</summary>
    public int Find(Value rating) =>
        rating switch
        {
            Quantity { Dimension.IsPlain: true } number => byNumber.GetValueOrDefault(number.Number + 0.0, -1),
            TextValue text when byText.TryGetValue(text.Text, out int known) => known,
            TextValue or BooleanValue => byText.GetValueOrDefault(Spelling(rating), -1),
            _ => -1,
        };

    public int Position(Value rating)
    {
        int position = Find(rating);
        return position >= 0 ? position : throw NotALevel(rating);
    }

    public ModelException NotALevel(Value rating)
    {
        if (rating is MissingValue)
            return new ModelException(DiagnosticKind.BadRating, "the rating is empty", Choices);
        string? near = rating is TextValue text ? Wording.Nearest(text.Text, byText.Keys) : null;
        Advice help =
            near?.Length >= ShortestSuggestion
                ? new Advice($"did you mean '{near}'? {Choices}", new QuickFix.Respell($"{rating}", near))
                : Choices;
        string message = $"'{Wording.Short($"{rating}")}' is not a level of '{Name}'";
        return new ModelException(DiagnosticKind.BadRating, message, help);
    }

    /// <summary>Throws unless the scale has edges of this dimension.</summary>
    public BandScale EdgesFor(Dimension wanted)
    {
        if (Edges is not var (bands, dimension))
        {
            throw new ModelException(
                DiagnosticKind.BadScale,
                $"the scale '{Name}' has no edges, so no quantity has a level on it",
                "give it a column 'upto' or 'below'"
            );
        }
        if (!wanted.Fits(dimension))
        {
            string message = $"the scale '{Name}' is for {dimension.Description}, but this is {wanted.Description}";
            throw new ModelException(DiagnosticKind.WrongUnit, message, Choices);
        }
        return bands;
    }

    /// <summary>The position of the level whose range holds a quantity; 0 for a pending one.</summary>
    public int PositionOf(Quantity quantity)
    {
        var bands = EdgesFor(quantity.Dimension);
        int position = quantity.IsPending ? 0 : bands.Find(quantity.Number);
        if (position < 0)
            throw new ModelException(DiagnosticKind.BadRating, $"{quantity} is off the scale '{Name}'", OffScaleHelp);
        return position;
    }

    public override string ToString() => Name;

    private static string Spelling(Value key) =>
        key is Quantity number
            ? Wording.Exact(number.Number)
            : string.Join(' ', $"{key}".Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
}
