using System.Globalization;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang;

/// <summary>
/// A new value for a param. A plain number, a boolean, a text and a date each convert to one. It is only ever data: a
/// text is not read as an expression.
/// </summary>
public sealed class ParamValue
{
    private readonly string written;

    private ParamValue(object content, string written)
    {
        Content = content;
        this.written = written;
    }

    /// <summary>A double, a bool, a string, a DateTime or an array of values.</summary>
    internal object Content { get; }

    /// <summary>The unit of a number; empty if it has none.</summary>
    internal string Unit { get; private init; } = "";

    /// <summary>How many lists deep it goes.</summary>
    internal int Depth { get; private init; }

    /// <summary>A plain number.</summary>
    public static implicit operator ParamValue(double number) => Of(number, "");

    /// <summary>True or false.</summary>
    public static implicit operator ParamValue(bool truth) => new(truth, truth ? "true" : "false");

    /// <summary>A text.</summary>
    public static implicit operator ParamValue(string text) => new(text, JsonText.Quoted(text));

    /// <summary>A date, perhaps with a time of day. Models know no time zones, so it is taken as it reads.</summary>
    public static implicit operator ParamValue(DateTime date) => new(date, new DateValue(date).ToString());

    /// <summary>A number with a unit.</summary>
    /// <param name="number">The number, which must be finite.</param>
    /// <param name="unit">
    /// A unit that the model knows, or a product of some, such as <c>day</c>, <c>%</c>, <c>1/h</c> or <c>EUR/year</c>.
    /// </param>
    public static ParamValue Of(double number, string unit)
    {
        unit = unit.Trim();
        string digits = double.IsFinite(number) ? Wording.Exact(number) : number.ToString(CultureInfo.InvariantCulture);
        return new ParamValue(number, $"{digits} {Figures.Unit(unit)}".TrimEnd()) { Unit = unit };
    }

    /// <summary>A list.</summary>
    public static ParamValue List(params IEnumerable<ParamValue> items)
    {
        ParamValue[] all = [.. items];
        int deepest = all.Select(item => item.Depth).DefaultIfEmpty().Max();
        return new ParamValue(all, $"[{string.Join<ParamValue>(", ", all)}]") { Depth = deepest + 1 };
    }

    /// <summary>The value as it would be written in a model.</summary>
    public override string ToString() => written;
}
