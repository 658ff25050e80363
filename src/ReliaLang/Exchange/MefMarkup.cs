using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>Finds what the importer would otherwise pass over: stray text, misplaced attributes and units.</summary>
internal static class MefMarkup
{
    private static readonly string[] Units =
    [
        "bool",
        "int",
        "float",
        "hours",
        "hours-1",
        "years",
        "years-1",
        "fit",
        "demands",
    ];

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
        var pending = new Stack<Element>([root]);
        while (pending.TryPop(out var element))
        {
            // These are refused as a whole.
            if (
                (
                    element.Name.StartsWith("define-", StringComparison.Ordinal)
                    && !IsDefinition(element)
                    && !IsOfAnalysis(element)
                ) || element.Name.Contains("include")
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
                    $"the unit '{element["unit"]}' is not converted: as in SCRAM, the number is used as it stands, "
                        + "and the time distributions take it in hours",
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
        if (element["unit"] is not { } unit || Units.Contains(unit))
            return null;
        return element.Bad(
            $"has the unit '{Wording.Short(unit)}', which the format does not have",
            "give times in 'hours', and rates in 'hours-1'"
        );
    }

    private static bool IsOfAnalysis(Element element) =>
        MefEventTrees.Defines(element)
        || element.Name
            is "define-sequence"
                or "define-branch"
                or "define-functional-event"
                or "define-substitution"
                or "define-alignment"
                or "define-phase";

    private static bool Takes(Element element, string attribute) =>
        attribute switch
        {
            "name" => true,
            "role" => IsDefinition(element),
            "unit" => element.Name is "define-parameter" or "parameter" or "system-mission-time" or "mission-time",
            "value" => element.Name is "float" or "int" or "bool" or "constant" or "attribute",
            "type" => element.Name is "event" or "attribute" or "define-substitution",
            "min" => element.Name is "atleast" or "cardinality",
            "max" => element.Name is "cardinality",
            "model" => element.Name is "define-CCF-group",
            "event-tree" => element.Name is "define-initiating-event",
            "functional-event" => element.Name is "fork",
            "state" => element.Name is "path" or "test-functional-event",
            "direction" => element.Name is "set-house-event",
            "time-fraction" => element.Name is "define-phase",
            "level" => element.Name is "factor",
            _ => false,
        };
}
