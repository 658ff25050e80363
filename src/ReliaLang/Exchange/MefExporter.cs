using System.Text;
using System.Xml;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Exchange;

/// <summary>
/// Writes a plant of independent items as an Open-PSA fault tree or event tree, within the narrower rules that SCRAM
/// sets.
/// </summary>
internal sealed class MefExporter(Plant plant, XmlWriter xml)
{
    private const int LongestName = 60;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, string> names = [];
    private readonly Queue<(string Name, Node Gate)> helpers = [];

    public static void Write(Plant plant, TextWriter output) => Write(plant, null, output);

    /// <param name="tree">If there is one, the target is a gate over its <see cref="HeadersOf"/>.</param>
    public static void Write(Plant plant, EventTreeValue? tree, TextWriter output)
    {
        if (ObstacleIn(plant) is { } obstacle)
        {
            throw new ModelException(
                DiagnosticKind.CannotExport,
                $"an Open-PSA fault tree has independent events with simple distributions, and cannot hold {obstacle}",
                "replace that part with an event, as in 'event part_down = unavailability(part, at: 1 year)', "
                    + "and export the fault over it"
            );
        }

        var groups = plant.RulesOf<CommonCause>().ToList();
        if (groups.Sum(group => group.Rule.EventCount) > Limits.CommonCauseEvents)
            throw ModelException.PastLimit(
                "the number of common-cause events to write",
                Limits.CommonCauseEvents,
                "use 'beta_factor' for large groups"
            );

        var settings = new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            OmitXmlDeclaration = true,
        };
        // A limit may still be met, and must not leave half a file.
        var text = new StringBuilder();
        using (var xml = XmlWriter.Create(text, settings))
            new MefExporter(
                CommonCauseEvents.WriteOut(plant, groups.ConvertAll(group => group.Placed)),
                xml
            ).WriteModel(tree);
        output.WriteLine("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        output.WriteLine(text);
    }

    public static SystemValue[] HeadersOf(EventTreeValue tree) =>
        [.. tree.WithTransfers().SelectMany(part => part.Conditions)];

    /// <summary>
    /// The first thing that is not among those which the format can hold, in words; null if there is none.
    /// </summary>
    private static string? ObstacleIn(Plant plant)
    {
        var coupling = new Coupling(plant);
        if (coupling.Rules.Find(rule => rule.Rule is Maintenance) is { } plan)
            return $"the maintenance '{plan.Placed.Name}'";
        if (coupling.Rules.Find(rule => rule.Rule is not CommonCause) is { } other)
            return $"the {RuleWording.Noun(other.Rule)} rule of '{other.Placed.Name}'";
        if (
            coupling.Rules.Find(group => !CommonCauseEvents.AreIndependent(plant, coupling, group.Placed)) is
            { } dependent
        )
            return $"the repair of the members of '{dependent.Placed.Name}'";
        if (Array.Find(plant.Nodes, node => node.IsLeaf && !HasFormula(node.Behaviour)) is { } item)
            return $"the behaviour of '{item.Name}'";
        return Array.Find(plant.Nodes, node => node.Gate is not (null or AtLeastGate or NotGate or XorGate)) is { } gate
            ? $"the gate '{gate.Name}'"
            : null;
    }

    private static bool HasFormula(Behaviour? item)
    {
        if (item is not { IsPlain: true })
            return false;
        if (item is { CanFail: false } or { Repair: ExponentialDistribution, Ageing: null, Detected: 1 })
            return true;
        return item.Repair is null && (item.Ageing?.Terms.All(term => term is WeibullDistribution) ?? true);
    }

    private void WriteModel(EventTreeValue? tree)
    {
        // Declared names first, so that they are the ones that stay as they are.
        var topDown = Enumerable.Range(0, plant.Nodes.Length).Reverse().ToList();
        if (tree is not null)
            topDown.Remove(plant.Target);
        foreach (int node in topDown.OrderBy(node => !plant.Nodes[node].IsLeaf && node != plant.Target))
            names[node] = Fresh(plant.Nodes[node].Name);

        Open("opsa-mef");
        if (tree is not null)
            WriteEventTree(tree);
        Open("define-fault-tree", tree is null ? names[plant.Target] : Fresh($"{tree}_headers"));
        if (plant.Nodes[plant.Target].IsLeaf)
            helpers.Enqueue((Fresh(names[plant.Target] + "_down"), Node.AnyOf("", [plant.Target])));
        foreach (int gate in topDown.Where(node => !plant.Nodes[node].IsLeaf))
            WriteGate(names[gate], plant.Nodes[gate]);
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

    private void WriteEventTree(EventTreeValue tree)
    {
        var nodes = new Dictionary<SystemValue, int>(ReferenceEqualityComparer.Instance);
        foreach (var (header, node) in HeadersOf(tree).Zip(plant.Nodes[plant.Target].Children))
            nodes[header] = node;
        new MefTreeWriter(xml, Fresh, header => WriteInput(nodes[header], isRepeat: false)).Write(tree);
    }

    /// <summary>A name like the wish that the format allows and that is not taken.</summary>
    private string Fresh(string wish)
    {
        char Allowed(char letter, int index)
        {
            bool isLooseHyphen = letter == '-' && (index == 0 || wish[index - 1] == '-');
            return XmlConvert.IsNCNameChar(letter) && letter != '.' && !isLooseHyphen ? letter : '_';
        }

        string plain = string.Concat(wish.Take(LongestName).Select(Allowed)).TrimEnd('_', '-');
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
        if (original == name || string.IsNullOrWhiteSpace(original))
            return;
        var label = Diagnostic.Printable(original).Select(letter => XmlConvert.IsXmlChar(letter) ? letter : '?');
        xml.WriteElementString("label", string.Concat(label));
    }

    private void Empty(string element, string attribute, string value)
    {
        xml.WriteStartElement(element);
        xml.WriteAttributeString(attribute, value);
        xml.WriteEndElement();
    }

    private void WriteGate(string name, Node gate)
    {
        Define("define-gate", name, gate.Name);
        int[] inputs = gate.Children;
        switch (gate.Gate)
        {
            case AtLeastGate vote:
                WriteVote(vote.Threshold, inputs);
                break;
            case NotGate:
                Open("not");
                WriteInputsAndClose(inputs);
                break;
            case XorGate:
                WriteXor(name, gate);
                break;
            default:
                throw new System.Diagnostics.UnreachableException($"{gate.Gate} has been refused.");
        }
        xml.WriteEndElement();
    }

    private void WriteVote(int threshold, int[] inputs)
    {
        bool isConstant = threshold <= 0 || threshold > inputs.Length;
        if (!isConstant && inputs.Length == 1)
        {
            WriteInput(inputs[0], isRepeat: false);
            return;
        }

        // A constant keeps its inputs in the formula, or another tool would take them for top gates.
        if (inputs.Length > 0)
            OpenVote(threshold, inputs.Length);
        if (isConstant)
            Empty("constant", "value", threshold <= 0 ? "true" : "false");
        if (inputs.Length > 0)
            WriteInputsAndClose(inputs);
    }

    private void OpenVote(int threshold, int inputs)
    {
        if (threshold > 1 && threshold < inputs)
        {
            Open("atleast");
            xml.WriteAttributeString("min", $"{threshold}");
            return;
        }
        Open(threshold <= 1 ? "or" : "and");
    }

    /// <summary>The format's "xor" takes two inputs, so the rest go through a gate of their own.</summary>
    private void WriteXor(string name, Node gate)
    {
        Open("xor");
        int[] inputs = gate.Children;
        if (inputs.Length > 2)
        {
            string rest = Fresh(name);
            helpers.Enqueue((rest, Node.Of("", gate.Gate!, inputs[1..])));
            Empty("gate", "name", rest);
            inputs = inputs[..1];
        }
        WriteInputsAndClose(inputs);
    }

    private void WriteInputsAndClose(int[] inputs)
    {
        var seen = new HashSet<int>();
        foreach (int input in inputs)
            WriteInput(input, isRepeat: !seen.Add(input));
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
        var now = Apply("system-mission-time");
        var causes = new List<Action>();
        if (item.Probability > 0 || !item.CanFail)
            causes.Add(Constant(item.Probability));
        if (item is { Rate: > 0, Repair: ExponentialDistribution { Rate: > 0 } repair })
            causes.Add(Apply("GLM", Constant(0), Constant(item.Rate), Constant(repair.Rate), now));
        else if (item.Rate > 0)
            causes.Add(Apply("exponential", Constant(item.Rate), now));
        foreach (var wear in item.Ageing?.Terms.Cast<WeibullDistribution>() ?? [])
            causes.Add(Apply("Weibull", Constant(wear.Scale), Constant(wear.Shape), Constant(0), now));
        causes.Aggregate(Either).Invoke();
    }

    /// <summary>
    /// The "min" changes no value. SCRAM bounds each term on its own, and would refuse the sum as possibly above 1.
    /// </summary>
    private Action Either(Action first, Action second)
    {
        var onlySecond = Apply("mul", Apply("sub", Constant(1), first), second);
        return Apply("min", Constant(1), Apply("add", first, onlySecond));
    }

    private Action Constant(double value) => () => Empty("float", "value", Wording.Exact(value));

    private Action Apply(string element, params Action[] arguments) =>
        () =>
        {
            Open(element);
            foreach (var write in arguments)
                write();
            xml.WriteEndElement();
        };
}
