using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Exchange;

/// <summary>Writes, for an event, the condition under which its failure would break a 'seq' or a 'mutex'.</summary>
/// <param name="declare">Declares a fault with a name like the wish, and gives the name as it is written.</param>
internal sealed class GalileoRestrictions(GalileoTree tree, Func<string, string, GalileoElement, string> declare)
{
    private const string True = "true";
    private const int MostSuppositions = 200_000;

    private readonly ILookup<GalileoElement, (GalileoElement Restriction, int Place)> listings = tree
        .Elements.Where(element => element.IsRestriction)
        .SelectMany(restriction => restriction.Children.Select((child, place) => (child, (restriction, place))))
        .ToLookup(each => each.child, each => each.Item2);

    private int suppositions;

    /// <summary>All that lies under any restriction.</summary>
    public HashSet<GalileoElement> Bound => field ??= GalileoElement.Under(listings.Select(listed => listed.Key));

    /// <summary>Null if nothing ever holds the event back.</summary>
    public string? HoldingBack(GalileoElement failing)
    {
        if (!Bound.Contains(failing))
            return null;

        var above = Graph.Reach([failing], element => element.Parents.Where(Bound.Contains));
        var supposed = new Dictionary<GalileoElement, string> { [failing] = True };
        suppositions += above.Count;
        if (suppositions > MostSuppositions)
            throw ModelException.PastLimit(
                "the number of events times gates under restrictions",
                MostSuppositions,
                "put the restrictions on smaller gates",
                failing.At
            );

        string After(GalileoElement element)
        {
            if (!above.Contains(element))
                return element.Written;
            if (StackGuard.IsLow)
                return StackGuard.OnFreshStack(() => After(element));
            if (!supposed.TryGetValue(element, out string? known))
                supposed[element] = known = Suppose(element, failing, element.Children.ConvertAll(After));
            return known;
        }

        var breaches = above
            .SelectMany(element => listings[element])
            .Select(each => Breach(each.Restriction, each.Place, After));
        string[] terms = [.. breaches.OfType<string>().Distinct()];
        return terms.Length > 1 ? $"any({string.Join(", ", terms)})" : terms.FirstOrDefault();
    }

    private static string? Breach(GalileoElement restriction, int place, Func<GalileoElement, string> after)
    {
        if (restriction.Kind == GalileoKind.Mutex)
            return restriction.Children.Count < 2
                ? null
                : AtLeast(2, restriction.Children.ConvertAll(child => after(child)));
        if (place == 0 || after(restriction.Children[place - 1]) is not (var earlier and not True))
            return null;

        string own = after(restriction.Children[place]);
        return own == True ? $"not {earlier}" : $"{own} and not {earlier}";
    }

    private static string AtLeast(int threshold, List<string> inputs)
    {
        var open = inputs.FindAll(input => input != True);
        int missing = threshold - (inputs.Count - open.Count);
        if (missing <= 0)
            return True;
        if (open is [string only])
            return only;

        string listed = string.Join(", ", open);
        if (missing == 1)
            return $"any({listed})";
        return missing == open.Count ? $"all({listed})" : $"at_least({missing}, {listed})";
    }

    private string Suppose(GalileoElement gate, GalileoElement failing, List<string> inputs)
    {
        if (gate.IsDynamic)
            throw gate.Bad(
                "is a priority or spare gate under a 'seq' or a 'mutex', which is not read",
                "restrict its events, or write the order with 'stress' in the .rel model"
            );

        int threshold = gate.Kind == GalileoKind.And ? inputs.Count : Math.Max(1, gate.Threshold);
        string formula = AtLeast(threshold, inputs);
        return formula == True || inputs.Contains(formula)
            ? formula
            : declare($"{gate.OwnName}_if_{failing.OwnName}", formula, gate);
    }
}
