using System.Runtime.CompilerServices;
using ReliaLang.Diagnostics;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The names that 'name:' gives to items, such as the plant tags of an equipment list.</summary>
internal static class ItemNames
{
    private static readonly ConditionalWeakTable<Describable, Dictionary<string, ComponentValue>> Indexes = [];

    /// <summary>Null if the declaration gives none.</summary>
    public static string? Given(Arguments properties) =>
        properties.Has("name") ? Checked(properties["name"], properties.Place("name")) : null;

    /// <summary>An outline evaluates no other property. It needs this one, since 'of:' may pick by name.</summary>
    public static string? InOutline(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
    {
        var entry = origin.Symbol.Syntax.Body?.Entries.FirstOrDefault(each => each.Label?.Text == "name");
        return entry is null ? null : Checked(evaluator.Expressions.Evaluate(entry.Value, scope), entry.Value.At);
    }

    private static string? Checked(Value value, Location at)
    {
        if (value is not TextValue name)
            return null;
        if (name.IsPending)
            throw Bad("a name cannot depend on a measure", "give a text, or a cell of a table");
        if (string.IsNullOrWhiteSpace(name.Text) || name.Text.Any(char.IsControl))
            throw Bad("a name cannot be empty, or run over several lines", "give a short text, such as a plant tag");
        return name.Text;

        ModelException Bad(string message, string help) =>
            CellOrigin.Blame(new ModelException(DiagnosticKind.OutOfRange, message, help, at), name);
    }

    public static void CheckDistinct(ListValue family, string declared)
    {
        var named = family.OfType<ComponentValue>().Where(item => item.GivenName is not null);
        foreach (var twins in named.GroupBy(item => item.GivenName).Where(same => same.Count() > 1))
            throw new ModelException(
                DiagnosticKind.Duplicate,
                $"items {Wording.Series(twins.Take(2).Select(item => $"{item.Name!.Value.Position}"), "and")} "
                    + $"of '{declared}' are both named '{Wording.Short(twins.Key!)}'",
                "give each its own name, or remove the row that is repeated"
            );
    }

    public static Value Find(ListValue family, TextValue name, string written, Location at)
    {
        if (name.IsPending || family.IsOpen)
            return Pending.ItemOf(family);
        var index = Indexes.GetValue(family.Canonical, _ => IndexOf(family));
        if (index.TryGetValue(name.Text, out var item))
            return item;

        throw new ModelException(
            DiagnosticKind.NoSuchField,
            $"'{written}' has no item named '{Wording.Short(name.Text)}'",
            index.Count > 0
                ? Wording.Suggest(name.Text, index.Keys, "its items are")
                : "give its components or events their names, as in 'name: row.tag', or pick one by its number",
            at
        );
    }

    /// <summary>A list that joins several families may hold a name twice, and that name then picks nothing.</summary>
    private static Dictionary<string, ComponentValue> IndexOf(ListValue family) =>
        family
            .OfType<ComponentValue>()
            .Where(item => item.GivenName is not null)
            .Distinct()
            .GroupBy(item => item.GivenName!)
            .Where(same => same.Count() == 1)
            .ToDictionary(same => same.Key, same => same.First());
}
