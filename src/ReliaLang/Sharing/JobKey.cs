using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Sharing;

/// <summary>
/// Names one call of a function that may take long. Evaluation is pure, so the call's place, the variables
/// around it and the replaced params decide its result, on any machine.
/// </summary>
internal sealed class JobKey
{
    private const int Longest = 1 << 20;

    private readonly StringBuilder text = new();
    private readonly Dictionary<SystemValue, int> systems = [];
    private readonly Evaluator evaluator;

    private JobKey(Evaluator evaluator) => this.evaluator = evaluator;

    /// <summary>Null if the call rests on something pending, or on a value that cannot be told from others like it.</summary>
    public static string? Of(Arguments call)
    {
        var (key, frame) = (new JobKey(call.Evaluator), call.Evaluator.Frame);
        key.Put($"{key.Place(call.At)} {key.Place(frame.Call?.At)} {frame.Symbol?.Order} {frame.Item}");
        for (var scope = call.Scope; scope is not null; scope = scope.Outer)
        {
            if (!key.Add(scope.Value))
                return null;
        }
        foreach (var (scenario, param, value) in call.Evaluator.Environment.Replacements())
        {
            if (!key.Put($"{scenario} {param.Order}") || !key.Add(value))
                return null;
        }
        return Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(key.text.ToString())));
    }

    private string Place(Location? at) =>
        at is { } place ? $"{evaluator.Model.IndexOf(place.Source)}:{place.Start}" : "";

    private bool Put(FormattableString part)
    {
        string written = part.ToString(CultureInfo.InvariantCulture);
        return text.Append(written.Length).Append(':').Append(written).Length < Longest;
    }

    private bool Add(Value value) =>
        !value.IsPending
        && value switch
        {
            Quantity quantity => Put($"q{quantity.Number:R} {quantity.Error:R} {quantity.Dimension.Symbol}"),
            TextValue or BooleanValue or DateValue or MissingValue => Put($"{value.Kind} {value}"),
            WarmValue warm => Put($"w{warm.Factor:R}"),
            DistributionValue law => Add(law.Distribution),
            ListValue list => Put($"l{list.Count}") && list.All(Add),
            RecordValue record => Put($"r{record.Names.Length}")
                && record.Names.All(name => Put($"{name}") && Add(record[name])),
            SystemValue known when !systems.TryAdd(known, systems.Count) => Put($"#{systems[known]}"),
            SystemValue system => Put($"s{system} {Place(system.At)}") && AddInside(system),
            _ => false,
        };

    private bool AddInside(SystemValue system) =>
        system switch
        {
            ComponentValue { Behaviour: var item } => Put(
                $"{item.Rate:R} {item.Probability:R} {item.Detected:R} {item.RepairRenews} {item.AgesOnlyRunning}"
            )
                && Add(item.Ageing)
                && Add(item.Repair),
            GateValue gate => Put($"{gate.Logic} {gate.Threshold} {gate.Rules} {gate.Members.Length}")
                && Array.TrueForAll(gate.Members, Add),
            CopyValue copy => Add(copy.Original),
            ChainValue { Chain: var chain } => Array.TrueForAll(chain.Moves, move => Put($"{move.Rate:R}")),
            _ => false,
        };

    private bool Add(Engines.Distributions.Distribution? law) =>
        law is null
            ? Put($"none")
            : Put($"{new DistributionValue(law, Dimension.None)}")
                && law.Terms.All(term => Put($"{term.Quantile(0.1):R} {term.Quantile(0.5):R} {term.Quantile(0.9):R}"));
}
