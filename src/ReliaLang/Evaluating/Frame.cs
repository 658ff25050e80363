using ReliaLang.Binding;
using ReliaLang.Engines;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The evaluation of one declaration.</summary>
internal sealed class Frame(DeclarationSymbol? symbol)
{
    public DeclarationSymbol? Symbol { get; } = symbol;

    /// <summary>The outermost call of a function that is under way in it.</summary>
    public CallSyntax? Call { get; set; }

    /// <summary>The name of the item being made, in a family.</summary>
    public ItemName Item { get; set; } = new(symbol?.Name ?? "");

    public long Steps { get; set; }

    private Dictionary<string, int> Unnamed => field ??= [];

    private Dictionary<Origin, string> NamesGiven => field ??= [];

    /// <summary>Counts work that is done in one go. The limit is then met at the next step.</summary>
    public void Charge(long steps) => Steps += Math.Min(steps, Math.Max(0, Limits.EvaluationSteps - Steps));

    /// <summary>A name for copies that no declaration stands for. They keep it when they are made again.</summary>
    public string NameCopies(Origin origin, SystemValue pattern)
    {
        string name = $"{Item}.{pattern.Name?.ToString() ?? "copy"}";
        if (NamesGiven.TryGetValue(origin, out string? given) && given.Split('#')[0] == name)
            return given;
        int count = Unnamed.GetValueOrDefault(name) + 1;
        Unnamed[name] = count;
        NamesGiven[origin] = count == 1 ? name : $"{name}#{count}";
        return NamesGiven[origin];
    }
}
