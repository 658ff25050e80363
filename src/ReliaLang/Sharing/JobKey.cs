using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ReliaLang.Engines.Distributions;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Sharing;

/// <summary>
/// Names one call of a function that may take long. Evaluation is pure, so the call's place, the variables around it
/// and the replaced params decide its result, on any machine.
/// </summary>
internal sealed class JobKey
{
    private const int Longest = 1 << 20;

    private readonly StringBuilder text = new();
    private readonly Dictionary<Scope, int> scopes = [];
    private readonly Evaluator evaluator;

    private JobKey(Evaluator evaluator) => this.evaluator = evaluator;

    /// <summary>
    /// Null if the call rests on something pending, or on a value that cannot be told from others like it.
    /// </summary>
    public static string? Of(Arguments call)
    {
        var key = new JobKey(call.Evaluator);
        var frame = call.Evaluator.Frame;
        key.Put($"{key.Place(call.At)} {key.Place(frame.Call?.At)} {frame.Symbol?.Order} {frame.Item}");
        if (!key.Add(call.Scope))
            return null;
        foreach (var (level, param, value) in call.Evaluator.Environment.Replacements())
        {
            if (!key.Put($"{level} {param.Order}") || !key.Add(value))
                return null;
        }
        return Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(key.text.ToString())));
    }

    private string Place(Location? at) =>
        at is { } place ? $"{evaluator.Model.IndexOf(place.Source)}:{place.Start}-{place.End}" : "";

    /// <summary>False once the key is too long to be worth making.</summary>
    private bool Put(FormattableString part)
    {
        string written = part.ToString(CultureInfo.InvariantCulture);
        return text.Append(written.Length).Append(':').Append(written).Length < Longest;
    }

    /// <summary>The variables, and the way to them, which tells apart the items that one expression makes.</summary>
    private bool Add(Scope? scope)
    {
        for (; scope is not null; scope = scope.Outer ?? scope.Caller)
        {
            if (!scopes.TryAdd(scope, scopes.Count))
                return Put($"#{scopes[scope]}");
            if (!Put($"v{scope.Turn} {Place(scope.Call?.At)}") || !Add(scope.Value))
                return false;
        }
        return Put($"end");
    }

    private bool Add(Value value)
    {
        if (value.IsPending)
            return false;

        // What follows the params is known by how it was written, and not by what it came to.
        if (value is Describable { Description: { } description })
        {
            if (!Add(description))
                return false;
            if (!value.Contents.HasFlag(Contents.Data))
                return true;
        }
        return value switch
        {
            Quantity quantity => Put($"q{quantity.Number:R} {quantity.Error:R} {quantity.Dimension.Symbol}"),
            TextValue or BooleanValue or DateValue or MissingValue => Put($"{value.Kind} {value}"),
            WarmValue warm => Put($"w{warm.Factor:R}"),
            DistributionValue given => Put($"{given}") && given.Distribution.Terms.All(Add),
            ListValue list => Put($"l{list.Count}") && list.All(Add),
            RecordValue record => Put($"r{record.Names.Length}")
                && record.Names.All(name => Put($"{name}") && Add(record[name])),
            _ => false,
        };
    }

    private bool Add(Description description) =>
        description switch
        {
            DeclaredOrigin declared => Put($"d{declared.Symbol.Order} {declared.Position}"),
            ExpressionOrigin written => Put($"e{Place(written.At)}") && Add(written.Scope),
            PartDescription part => Put($"p{part.Step}") && Add(part.Whole),
            PickedDescription picked => Put($"f") && Add(picked.Source) && Add(picked.Element),
            _ => false,
        };

    /// <summary>Its text is rounded, so some quantiles stand for the rest of its digits.</summary>
    private bool Add(Distribution term) => Put($"{term.Quantile(0.1):R} {term.Quantile(0.5):R} {term.Quantile(0.9):R}");
}
