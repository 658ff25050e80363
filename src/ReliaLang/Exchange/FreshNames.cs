using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Exchange;

/// <summary>Hands out names that are unique in one translated model.</summary>
internal sealed class FreshNames(params string[] reserved)
{
    private readonly HashSet<string> taken = [.. reserved];

    /// <summary>The last number put after each wished-for name, so that many wishes for one take linear time.</summary>
    private readonly Dictionary<string, int> lastSuffix = [];

    public static string Written(string name) => Unit.BuiltIn.ContainsKey(name) ? $"`{name}`" : Names.Written(name);

    public static bool CanHold(string name) =>
        name.Length > 0 && !name.Any(letter => letter == '`' || char.IsControl(letter));

    public string Take(string wish)
    {
        string name = wish;
        while (!taken.Add(name))
        {
            int suffix = lastSuffix.GetValueOrDefault(wish, 1) + 1;
            lastSuffix[wish] = suffix;
            name = $"{wish}_{suffix}";
        }
        return name;
    }
}
