using System.Xml;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Plants;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>Writes a plant of independent items as an Open-PSA fault tree, within the narrower rules that SCRAM sets.</summary>
internal sealed class MefExporter(Plant plant, XmlWriter xml)
{
    private const int MostEvents = 70_000;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, string> names = [];
    private readonly Queue<(string Name, Node Gate)> helpers = [];

    public static void Write(Plant plant, TextWriter output)
    {
        var coupling = new Coupling(plant);
        string? obstacle =
            plant.Plans is [var plan, ..] ? $"the maintenance '{plan.Name}'"
            : coupling.Governed.Count > 0
                ? $"the standby, crews or stop rule over '{plant.Nodes[coupling.Governed.Min()].Name}'"
            : Array.Find(plant.Groups, group => !CcfEvents.AreIndependent(plant, coupling, group)) is { } dependent
                ? $"the repair of the members of '{dependent.Name}'"
            : Array.Find(plant.Nodes, node => node.IsLeaf && !HasLaw(node.Behaviour)) is { } item
                ? $"the behaviour of '{item.Name}'"
            : null;
        if (obstacle is not null)
        {
            throw new ModelException(
                DiagnosticKind.CannotExport,
                $"an Open-PSA fault tree has independent events with simple laws, and cannot hold {obstacle}",
                "stand in for that part with an event, as in 'event part_down = unavailability(part, at: 1 year)', and export the fault over it"
            );
        }
        if (plant.Groups.Sum(CcfEvents.Count) > MostEvents)
            throw ModelException.PastLimit(
                "the number of common-cause events to write",
                MostEvents,
                "use 'beta_factor' for large groups"
            );

        using (
            var xml = XmlWriter.Create(
                output,
                new XmlWriterSettings
                {
                    Indent = true,
                    NewLineChars = "\n",
                    OmitXmlDeclaration = true,
                }
            )
        )
        {
            output.WriteLine("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
            new MefExporter(CcfEvents.WriteOut(plant, plant.Groups), xml).WriteModel();
        }
        output.WriteLine();
    }

    private static bool HasLaw(Behaviour? item) =>
        item is { CanFail: false } or { Repair: ExponentialDistribution, Ageing: null, Detected: 1 }
        || (item is { Repair: null } && (item.Ageing?.Terms.All(term => term is WeibullDistribution) ?? true));

    private void WriteModel()
    {
        // Declared names first, so that they are the ones that stay as they are.
        foreach (
            int node in Enumerable
                .Range(0, plant.Nodes.Length)
                .Reverse()
                .OrderBy(node => !plant.Nodes[node].IsLeaf && node != plant.Target)
        )
            names[node] = Fresh(plant.Nodes[node].Name);
        Open("opsa-mef");
        Open("define-fault-tree", names[plant.Target]);
        if (plant.Nodes[plant.Target].IsLeaf)
            helpers.Enqueue((Fresh(names[plant.Target] + "_down"), Node.AnyOf("", [plant.Target])));
        foreach (var (index, node) in plant.Nodes.Index().Reverse().Where(each => !each.Item.IsLeaf))
            WriteGate(names[index], node);
        while (helpers.TryDequeue(out var helper))
            WriteGate(helper.Name, helper.Gate);
        xml.WriteEndElement();
        Open("model-data");
        foreach (var (index, node) in plant.Nodes.Index().Where(each => each.Item.IsLeaf))
        {
            Define("define-basic-event", names[index], node.Name);
            WriteProbability(node.Behaviour!);
            xml.WriteEndElement();
        }
        xml.WriteEndDocument();
    }

    private string Fresh(string wish)
    {
        string plain = string.Concat(
                wish.Take(60)
                    .Select(
                        (letter, index) =>
                            XmlConvert.IsNCNameChar(letter)
                            && letter != '.'
                            && (letter != '-' || (index > 0 && wish[index - 1] != '-'))
                                ? letter
                                : '_'
                    )
            )
            .TrimEnd('_', '-');
        if (plain.Length == 0 || !XmlConvert.IsStartNCNameChar(plain[0]))
            plain = "_" + plain;
        string name = plain;
        for (int count = taken.Count; !taken.Add(name); count++)
            name = $"{plain}_{count}";
        return name;
    }

    private void Open(string element, string? name = null)
    {
        xml.WriteStartElement(element);
        if (name is not null)
            xml.WriteAttributeString("name", name);
    }

    private void Define(string element, string name, string original)
    {
        Open(element, name);
        if (original != name && !string.IsNullOrWhiteSpace(original))
            xml.WriteElementString(
                "label",
                string.Concat(
                    Diagnostic.Printable(original).Select(letter => XmlConvert.IsXmlChar(letter) ? letter : '?')
                )
            );
    }

    private void Empty(string element, string attribute, string value)
    {
        Open(element);
        xml.WriteAttributeString(attribute, value);
        xml.WriteEndElement();
    }

    private void WriteGate(string name, Node gate)
    {
        Work.Check();
        Define("define-gate", name, gate.Name);
        var (inputs, seen) = (gate.Children, new HashSet<int>());
        if (gate.Kind == NodeKind.AtLeast && (gate.Threshold <= 0 || gate.Threshold > inputs.Length))
        {
            // The inputs stay in the formula, or another tool would take them for top gates.
            if (inputs.Length > 0)
                Open(gate.Threshold <= 0 ? "or" : "and");
            Empty("constant", "value", gate.Threshold <= 0 ? "true" : "false");
        }
        else if (gate.Kind == NodeKind.Xor && inputs.Length > 2)
        {
            Open("xor");
            helpers.Enqueue((Fresh(name), gate with { Name = "", Children = inputs[1..] }));
            Empty("gate", "name", helpers.Last().Name);
            inputs = inputs[..1];
        }
        else if (inputs.Length > 1 || gate.Kind == NodeKind.Not)
        {
            string logic =
                gate.Kind != NodeKind.AtLeast ? gate.Kind.ToString().ToLowerInvariant()
                : gate.Threshold == 1 ? "or"
                : gate.Threshold == inputs.Length ? "and"
                : "atleast";
            Open(logic);
            if (logic == "atleast")
                xml.WriteAttributeString("min", $"{gate.Threshold}");
        }
        else
        {
            WriteInput(inputs[0], isRepeat: false);
            inputs = [];
        }
        foreach (int input in inputs)
            WriteInput(input, !seen.Add(input));
        if (inputs.Length > 0)
            xml.WriteEndElement();
        xml.WriteEndElement();
    }

    /// <summary>An input that a gate lists again goes through a gate of its own.</summary>
    private void WriteInput(int input, bool isRepeat)
    {
        string name = isRepeat ? Fresh(names[input]) : names[input];
        if (isRepeat)
            helpers.Enqueue((name, Node.AnyOf("", [input])));
        Empty(plant.Nodes[input].IsLeaf && !isRepeat ? "basic-event" : "gate", "name", name);
    }

    private void WriteProbability(Behaviour item)
    {
        Action Constant(double value) => () => Empty("float", "value", Wording.Exact(value));
        Action Apply(string element, params Action[] arguments) =>
            () =>
            {
                Open(element);
                Array.ForEach(arguments, write => write());
                xml.WriteEndElement();
            };
        var now = Apply("system-mission-time");
        List<Action> causes = item.Probability > 0 || !item.CanFail ? [Constant(item.Probability)] : [];
        if (item.Rate > 0)
        {
            causes.Add(
                item.Repair is ExponentialDistribution { Rate: > 0 } repair
                    ? Apply("GLM", Constant(0), Constant(item.Rate), Constant(repair.Rate), now)
                    : Apply("exponential", Constant(item.Rate), now)
            );
        }
        causes.AddRange(
            item.Ageing?.Terms.Cast<WeibullDistribution>()
                .Select(law => Apply("Weibull", Constant(law.Scale), Constant(law.Shape), Constant(0), now))
                ?? []
        );
        // The <min> changes no value. SCRAM bounds each term on its own, and would refuse the sum as possibly above 1.
        causes.Aggregate(
            (first, second) =>
                Apply("min", Constant(1), Apply("add", first, Apply("mul", Apply("sub", Constant(1), first), second)))
        )();
    }
}
