using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>What an argument or a property must be. The check and the words for the manual stand together.</summary>
internal sealed class ParameterType(string description, Action<ParameterType, Value, string, Location>? check = null)
{
    /// <summary>Just under 2^53, above which a double cannot hold every whole number.</summary>
    private const double LargestWhole = 9e15;

    public static readonly ParameterType Anything = new("any value");

    /// <summary>An expression that the function evaluates itself, as often as it likes.</summary>
    public static readonly ParameterType Formula = new("an expression");

    /// <summary>The name of a param, not its value.</summary>
    public static readonly ParameterType ParamName = new("a param");

    public static readonly ParameterType Amount = Quantity("a quantity", null, double.IsFinite, "finite");
    public static readonly ParameterType PositiveAmount = Quantity(
        "a quantity above 0",
        null,
        x => x > 0 && double.IsFinite(x),
        "above 0, and finite"
    );
    public static readonly ParameterType AmountFromZero = Quantity(
        "a quantity from 0",
        null,
        x => x >= 0,
        "at least 0"
    );
    public static readonly ParameterType FiniteFromZero = Quantity(
        "a quantity from 0",
        null,
        x => x >= 0 && double.IsFinite(x),
        "at least 0, and finite"
    );
    public static readonly ParameterType Number = Quantity("a plain number", Dimension.None, double.IsFinite, "finite");
    public static readonly ParameterType Positive = Quantity(
        "a number above 0",
        Dimension.None,
        x => x > 0 && double.IsFinite(x),
        "above 0, and finite"
    );
    public static readonly ParameterType FromZero = Quantity(
        "a number from 0",
        Dimension.None,
        x => x >= 0 && double.IsFinite(x),
        "at least 0, and finite"
    );
    public static readonly ParameterType Probability = Quantity(
        "a probability",
        Dimension.None,
        x => x is >= 0 and <= 1,
        "between 0 and 1"
    );
    public static readonly ParameterType Confidence = Quantity(
        "a probability",
        Dimension.None,
        x => x is > 0 and < 1,
        "above 0 and below 1"
    );
    public static readonly ParameterType Time = Quantity(
        "a time",
        Dimension.Time,
        x => x >= 0 && double.IsFinite(x),
        "at least 0, and finite"
    );
    public static readonly ParameterType PositiveTime = Quantity(
        "a time",
        Dimension.Time,
        x => x > 0 && double.IsFinite(x),
        "above 0, and finite"
    );
    public static readonly ParameterType Rate = Quantity(
        "a rate",
        Dimension.Rate,
        x => x >= 0 && double.IsFinite(x),
        "at least 0, and finite"
    );
    public static readonly ParameterType Count = Whole(0);
    public static readonly ParameterType PositiveCount = Whole(1);
    public static readonly ParameterType Condition = Of<BooleanValue>("true or false");
    public static readonly ParameterType Text = Of<TextValue>("a text");
    public static readonly ParameterType Date = Of<DateValue>("a date");
    public static readonly ParameterType List = Of<ListValue>("a list");
    public static readonly ParameterType Record = Of<RecordValue>("a record");
    public static readonly ParameterType Distribution = Of<DistributionValue>("a distribution");
    public static readonly ParameterType Probabilities = Probability.Listed("a list of probabilities");
    public static readonly ParameterType Times = Time.OrList("a time, or a list of times");
    public static readonly ParameterType System = Of<SystemValue>("a component, block, fault or chain");
    public static readonly ParameterType Systems = System.OrList("components or blocks");

    public static readonly ParameterType SystemOrTruth = OneOfKinds("an item or a condition", value =>
        value is SystemValue or BooleanValue
    );

    public static readonly ParameterType Table = new("a table", (type, value, name, at) =>
    {
        if (value is not ListValue list || (list.Count > 0 && TableValue.From(list) is null))
            throw type.WrongKind(value, name, at);
    });

    public static readonly ParameterType TimeDistribution = new("a distribution of time", CheckTimeDistribution);

    public string Description { get; } = description;

    /// <summary>Words that are read before names where this is needed.</summary>
    public string[] Words { get; private init; } = [];

    public static ParameterType Of<T>(string description)
        where T : Value => OneOfKinds(description, value => value is T);

    public static ParameterType OneOfKinds(string description, Func<Value, bool> fits) =>
        new(description, (type, value, name, at) =>
        {
            if (!fits(value))
                throw type.WrongKind(value, name, at);
        });

    public static ParameterType Word(params string[] words) => Word(null, words);

    /// <param name="allowed">
    /// A form that is allowed beside the words: how it is written, and how it is recognised.
    /// </param>
    public static ParameterType Word((string Form, Func<Value, bool> Test)? allowed, string[] words)
    {
        string[] forms = allowed is null ? words : [.. words, allowed.Value.Form];
        return new(Wording.Series(forms, "or"), CheckWord) { Words = words };

        void CheckWord(ParameterType type, Value value, string name, Location at)
        {
            bool isOneOfWords = value is TextValue word && words.Contains(word.Text);
            if (isOneOfWords || allowed?.Test(value) == true)
                return;
            string found = value is TextValue ? $"'{value}'" : value.Kind;
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'{name}' must be {type.Description}, not {found}",
                Wording.NearMiss(value.ToString(), words) ?? $"write '{name}: {words[0]}', or another of these",
                at
            );
        }
    }

    public static ParameterType Whole(int least) =>
        Quantity(
            "a whole number",
            Dimension.None,
            x => x >= least && x <= LargestWhole && IsWhole(x),
            $"a whole number, {least} or more"
        );

    public static bool IsWhole(double number) => Math.Abs(number - Math.Round(number)) <= 1e-13 * Math.Abs(number);

    public ParameterType OrList(string description) =>
        new(description, (_, value, name, at) => CheckDeep(value, name, at));

    public ParameterType Listed(string description) => new(description, (type, value, name, at) =>
        {
            if (value is not ListValue list)
                throw type.WrongKind(value, name, at);
            foreach (var item in list)
                Check(item, name, at);
        });

    public void Check(Value value, string name, Location at)
    {
        try
        {
            check?.Invoke(this, value, name, at);
        }
        catch (ModelException mistake) when (value.Cell is not null)
        {
            throw CellOrigin.Blame(mistake, value);
        }
    }

    private static ParameterType Quantity(
        string description,
        Dimension? dimension,
        Func<double, bool> isInRange,
        string range
    ) => new(description, (type, value, name, at) =>
        {
            if (value is not Quantity quantity)
                throw type.WrongKind(value, name, at);
            if (dimension is not null && !quantity.Dimension.Fits(dimension))
                throw new ModelException(
                    DiagnosticKind.WrongUnit,
                    $"'{name}' needs {dimension.Description}, but this is {quantity.Kind}",
                    UnitHelp(quantity.Dimension, dimension, at),
                    at
                );
            if (quantity.IsPending || isInRange(quantity.Number))
                return;
            bool mayBePercent = description == "a probability" && quantity.Number is > 1 and <= 100;
            throw new ModelException(
                DiagnosticKind.OutOfRange,
                $"'{name}' must be {range}, but it is {(quantity.Number < 0 ? "negative: " : "")}{quantity}",
                mayBePercent
                    ? $"if that is a percentage, write '{quantity} %'"
                    : "check the number and what goes into it",
                at
            );
        });

    private static Advice UnitHelp(Dimension found, Dimension wanted, Location at)
    {
        string text = Wording.Short(at.Text);
        if (found.IsPlain && wanted == Dimension.Rate)
            return $"give its unit, as in '{text} / h'";
        if (found.IsPlain)
        {
            string number = double.TryParse(text, out _) ? text : $"{text} * 1";
            return $"give its unit, as in '{number} {wanted.Symbol}'";
        }
        if (found == wanted.Inverse)
            return new Advice($"invert it: '1 / ({text})'", new QuickFix.Replace(at, $"1 / ({at.Text})"));
        if (wanted.IsPlain && found == Dimension.Rate)
            return "multiply the rate by a time, or give it to a distribution as 'exponential(rate: ...)'";
        return "check the units of what goes into it";
    }

    private static void CheckTimeDistribution(ParameterType type, Value value, string name, Location at)
    {
        string meanLabel = name switch
        {
            "repair" => "mttr",
            "failure" => "mttf",
            _ => "mean",
        };
        if (value is Quantity quantity)
        {
            string label = quantity.Dimension == Dimension.Time ? meanLabel : "rate";
            var fix = new QuickFix.Replace(at, $"exponential({label}: {at.Text})");
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'{name}' needs a distribution, but this is {value.Kind}",
                new Advice($"write 'exponential({label}: {Wording.Short(at.Text)})'", fix),
                at
            );
        }
        if (value is not DistributionValue given)
            throw type.WrongKind(value, name, at);
        if (given.Dimension.Fits(Dimension.Time))
            return;
        if (given.Origin is not { } origin || !at.Contains(origin.At))
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"'{name}' needs a distribution of time, but this is a distribution of {given.Dimension.Description}",
                "give the distribution's rate or times their unit, such as '/ h' or 'h'",
                at
            );

        // The argument that gave the distribution its unit is written here, so the message can point at it.
        bool isRate = origin.Label == "rate";
        var wanted = isRate ? Dimension.Rate : Dimension.Time;
        var found = isRate ? given.Dimension.Inverse : given.Dimension;
        var help = UnitHelp(found, wanted, origin.At);
        if (given.Distribution is ExponentialDistribution && found == wanted.Inverse)
        {
            string text = Wording.Short(origin.At.Text);
            help = isRate ? $"write '{meanLabel}: {text}', or 'rate: 1 / {text}'" : $"write 'rate: {text}'";
        }
        throw new ModelException(
            DiagnosticKind.WrongUnit,
            $"'{origin.Label}' needs {wanted.Description}, but this is {found.Description}",
            help,
            origin.At
        );
    }

    private void CheckDeep(Value value, string name, Location at)
    {
        if (value is not ListValue list)
            Check(value, name, at);
        else
            foreach (var item in list)
                CheckDeep(item, name, at);
    }

    private ModelException WrongKind(Value value, string name, Location at)
    {
        string message = $"'{name}' needs {Description}, but this is {value.Kind}";
        if (value is MissingValue or CellText)
            return Arithmetic.Mismatch(message, value);
        string help = $"give {Description} here";
        if (value is ListValue && this == System)
            help = $"pick one, as in '{Wording.Short(at.Text)}[1]', or join them with 'series' or 'parallel'";
        else if (value is ListValue && this == SystemOrTruth)
            help = "join the items of a list with 'any(...)' or 'all(...)'";
        else if (value is SystemValue)
            help = $"ask for a measure of it, such as 'unavailability({value})'";
        return new(DiagnosticKind.WrongKind, message, help, at);
    }
}
