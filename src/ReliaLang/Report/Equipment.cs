using ReliaLang.Compiling;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>The components and events of a model, as a table.</summary>
internal sealed class Equipment(Study study)
{
    private const int MostRows = 500;

    public List<EquipmentRow> Rows => field ??= FindRows();

    public string Markup()
    {
        if (Rows.Count == 0)
            return "";

        (string Title, Func<EquipmentRow, string> Text, bool IsUsed)[] all =
        [
            ("tag", row => row.Tag, true),
            Optional("copies", row => row.Copies),
            Optional("description", row => row.Description),
            ("failure", row => row.Failure, true),
            Optional("MTTF", row => row.MeanLife is { } mean ? $"{Quantity.Hours(mean)}" : ""),
            Optional("repair", row => row.Repair),
            Optional("capacity", row => row.Item.Capacity is { } rated ? study.Units.Written(rated) : ""),
            ("coverage", row => row.Coverage is { } share ? $"{Wording.Number(100 * share)} %" : "", HidesFailures),
            Optional("test interval", row => row.Tests),
            Optional("other maintenance", row => row.Overhauls),
            ("source line", row => row.Place, true),
        ];
        var columns = Array.FindAll(all, column => column.IsUsed);
        var rows = Rows.Take(MostRows)
            .Select(row => string.Concat(columns.Select(column => CellOf(column.Title, column.Text(row)))));
        string table = Html.Table(columns.Select(column => Html.Head(column.Title)), rows, "equipment");
        return Html.Text("h3", "Equipment") + table + Html.Note(Note());
    }

    private bool HidesFailures => Rows.Exists(row => row.Coverage < 1);

    private static string CellOf(string title, string text)
    {
        // A number must not be parted from its unit, but a long distribution has to wrap.
        const int LongestUnbroken = 13;
        string? style = title switch
        {
            "source line" => "place",
            "description" => "words",
            "copies" => "copies",
            _ => text.Length <= LongestUnbroken ? "unbroken" : null,
        };
        return text.Length == 0 ? "<td></td>" : Html.Text("td", text, style);
    }

    private (string, Func<EquipmentRow, string>, bool) Optional(string title, Func<EquipmentRow, string> text) =>
        (title, text, Rows.Exists(row => text(row).Length > 0));

    /// <summary>Block by block, since two blocks may be two designs and not two parts of one plant.</summary>
    private static string CopiesIn(IEnumerable<Instance> instances)
    {
        var blocks = instances
            .Select(instance => instance.Path?.Outermost.Set.Name)
            .OfType<string>()
            .CountBy(name => name);
        return string.Join("; ", blocks.Select(block => $"{block.Value:N0} in {block.Key}"));
    }

    private string Note()
    {
        string repairs = Rows.Exists(row => row.Item.Behaviour.Repair is not null)
            ? "A repair time is the mean of an exponential distribution, unless another is named."
            : "";
        string coverage = HidesFailures ? " The coverage is the share of failures that are revealed at once." : "";
        string hidden =
            Rows.Count > MostRows ? $" {Rows.Count - MostRows:N0} more are in the workbook of this report." : "";
        return (repairs + coverage + study.InFirstScenario + hidden).Trim();
    }

    private List<EquipmentRow> FindRows()
    {
        var items = (
            from declared in study.Values(DeclarationKind.Component, DeclarationKind.Event)
            from item in Arguments.Flatten(declared.Value).OfType<ComponentValue>()
            select (Item: item, Place: study.Place(declared.Symbol))
        ).ToList();
        var installed = PlansOfInstances(items.Select(each => each.Item)).ToLookup(each => each.Key.Value);

        var rows = new List<EquipmentRow>();
        foreach (var (item, place) in items)
        {
            // Copies of one pattern may be maintained differently, and then get a row for each way.
            var ways = installed[item]
                .GroupBy(copy => string.Join('|', copy.Value.Select(plan => $"{plan}").Order()))
                .ToList();
            if (ways.Count == 0)
                rows.Add(new EquipmentRow($"{item}", "", item, null, place));
            foreach (var way in ways)
            {
                string tag = ways.Count == 1 ? $"{item}" : CompiledChain.Label([.. way.Select(copy => $"{copy.Key}")]);
                rows.Add(
                    new EquipmentRow(
                        tag,
                        ways.Count == 1 ? CopiesIn(way.Select(copy => copy.Key)) : "",
                        item,
                        [.. way.First().Value],
                        place
                    )
                );
            }
        }
        return rows;
    }

    /// <summary>Every physical item that the model declares, copies too, with the plans that act on it.</summary>
    private Dictionary<Instance, HashSet<Maintenance>> PlansOfInstances(IEnumerable<SystemValue> items)
    {
        var holders = study
            .Values(DeclarationKind.Block, DeclarationKind.Fault, DeclarationKind.Let, DeclarationKind.Param)
            .SelectMany(declared => Outlines.ItemsIn(declared.Value))
            .OfType<GateValue>();
        SystemValue[] tops = [.. CopySet.Tops([.. holders.Concat(items).Distinct()])];
        var plans = new Dictionary<Instance, HashSet<Maintenance>>();
        if (tops.Length == 0)
            return plans;

        // Systems that clash, or are too large together, may still be compiled one by one.
        var joined = study.CompileTogether(tops);
        var systems = joined is null ? tops.Select(study.Compile).OfType<CompiledSystem>() : [joined];
        foreach (var system in systems)
        {
            var instances = system.Expansion.Instances;
            foreach (var instance in instances.Where(each => each.Value is ComponentValue))
                plans.TryAdd(instance, []);
            foreach (var (placed, plan) in system.Plant.RulesOf<Maintenance>())
                Array.ForEach(placed.Over, node => plans[instances[node]].Add(plan));
        }
        return plans;
    }
}
