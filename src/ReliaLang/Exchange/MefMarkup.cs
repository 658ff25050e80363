using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>Finds what the importer would otherwise pass over: stray text, misplaced attributes and units.</summary>
internal static class MefMarkup
{
    public static bool IsDefinition(Element element) =>
        element.Name
            is "define-fault-tree"
                or "define-component"
                or "define-gate"
                or "define-basic-event"
                or "define-house-event"
                or "define-parameter"
                or "define-CCF-group";

    public static void Check(Element root, DiagnosticBag diagnostics)
    {
        for (var pending = new Stack<Element>([root]); pending.TryPop(out var element); )
        {
            // These are refused as a whole.
            if (
                (element.Name.StartsWith("define-", StringComparison.Ordinal) && !IsDefinition(element))
                || element.Name.Contains("include")
            )
                continue;
            element.Children.ForEach(pending.Push);
            if (Mistake(element, isRoot: element == root) is { } mistake)
            {
                diagnostics.Report(mistake, element.At);
            }
            else if (element["unit"] is "years" or "years-1" or "fit")
            {
                diagnostics.Report(
                    DiagnosticKind.MefReading,
                    element.At,
                    $"the unit '{element["unit"]}' is not converted: as in SCRAM, the number is used as it stands, and the time laws take it in hours",
                    "convert it with <mul> or <div>, unless the model already does"
                );
            }
        }
    }

    private static ModelException? Mistake(Element element, bool isRoot)
    {
        if (element.Name != "label" && !string.IsNullOrWhiteSpace(element.Text))
            return element.Bad(
                $"holds the stray text '{Wording.Short(element.Text)}'",
                "remove it, or put it in a <label>"
            );
        if (
            element.Name is "label" or "attributes" or "attribute"
            && element.Children.Find(child => element.Name != "attributes" || child.Name != "attribute") is { } buried
        )
            return buried.Unsupported($"in <{element.Name}>");
        if (!isRoot && element.Attributes.Find(each => !Takes(element, each.Name)).Name is { } strange)
            return new ModelException(
                DiagnosticKind.UnsupportedMef,
                $"the attribute '{strange}' of <{element.Name}> is not supported",
                strange == "value" ? "give the value in an element inside it" : "remove it",
                element.At
            );
        return
            element["unit"]
                is null
                    or "bool"
                    or "int"
                    or "float"
                    or "hours"
                    or "hours-1"
                    or "years"
                    or "years-1"
                    or "fit"
                    or "demands"
            ? null
            : element.Bad(
                $"has the unit '{Wording.Short(element["unit"]!)}', which the format does not have",
                "give times in 'hours', and rates in 'hours-1'"
            );
    }

    private static bool Takes(Element element, string attribute) =>
        (attribute, element.Name)
            is
                ("name", _)
                or
                ("unit", "define-parameter" or "parameter" or "system-mission-time" or "mission-time")
                or
                ("value", "float" or "int" or "bool" or "constant" or "attribute")
                or
                ("type", "event" or "attribute")
                or
                ("min", "atleast" or "cardinality")
                or
                ("max", "cardinality")
                or
                ("model", "define-CCF-group")
                or
                ("level", "factor")
        || (attribute == "role" && IsDefinition(element));
}
