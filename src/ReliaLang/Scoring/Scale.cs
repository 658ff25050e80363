using ReliaLang.Diagnostics;
using ReliaLang.Engines.Scoring;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Scoring;

/// <summary>Levels from least to most, each a number or a word, with their labels, values and edges.</summary>
internal sealed class Scale(string name, Value[] levels, string?[] labels) : Value
{
    private readonly Dictionary<string, int> byText = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<double, int> byNumber = [];

    public string Name { get; } = name;

    public Value[] Levels { get; } =
    [.. levels.Select((level, position) => level is TextValue word ? new LevelWord(word.Text, name, position) : level)];

    public string?[] Labels { get; } = labels;

    /// <summary>A level's number, or its position if the levels are words.</summary>
    public double[] Points { get; } =
    [
        .. levels.Select(
            (level, position) => levels.All(each => each is Quantity) ? ((Quantity)level).Number : position + 1
        ),
    ];

    /// <summary>What each level stands for; its points, if the scale gives no values.</summary>
    public required NumberList? Values { get; init; }

    public required (BandScale BandScale, Dimension Dimension)? Edges { get; init; }

    public NumberList Stands => Values ?? new NumberList(Points, Dimension.None);

    public override string Kind => "a scale";

    public string Choices =>
        $"the levels of '{Name}' are {Wording.Series(Levels.Zip(Labels, (level, label) => label is null ? $"{level}" : $"{level} ({label})"), "and")}";

    /// <summary>Makes a level or label findable. Returns the position that already has it, if another does.</summary>
    public int? Index(Value key, int position)
    {
        if (key is Quantity number)
            byNumber.TryAdd(number.Number + 0.0, position);
        return byText.TryAdd(Spelling(key), position) || byText[Spelling(key)] == position
            ? null
            : byText[Spelling(key)];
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

    public int Position(Value rating) => Find(rating) is >= 0 and var position ? position : throw NotALevel(rating);

    public ModelException NotALevel(Value rating) =>
        new(
            DiagnosticKind.BadRating,
            rating is MissingValue
                ? "the rating is empty"
                : $"'{Wording.Short($"{rating}")}' is not a level of '{Name}'",
            rating is TextValue text && Wording.Nearest(text.Text, byText.Keys) is { Length: > 3 } near
                ? new Advice($"did you mean '{near}'? {Choices}", new QuickFix.Respell(text.Text, near))
                : Choices
        );

    /// <summary>The position of the level whose range holds a quantity.</summary>
    public int PositionOf(Quantity quantity)
    {
        var (ladder, dimension) = Edges
            ?? throw new ModelException(
                DiagnosticKind.BadScale,
                $"the scale '{Name}' has no edges, so no quantity has a level on it",
                "give it a column 'upto' or 'below'"
            );
        if (!quantity.Dimension.Fits(dimension))
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"the scale '{Name}' is for {dimension.Description}, but this is {quantity.Kind}",
                Choices
            );
        return quantity.IsPending ? 0
            : ladder.Find(quantity.Number) is >= 0 and var position ? position
            : throw new ModelException(
                DiagnosticKind.BadRating,
                $"{quantity} is off the scale '{Name}'",
                "leave its last edge empty to make it open, and close any gap between its levels"
            );
    }

    public override string ToString() => Name;

    private static string Spelling(Value key) =>
        key is Quantity number
            ? Wording.Exact(number.Number)
            : string.Join(' ', $"{key}".Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
}
