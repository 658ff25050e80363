using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Gates;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Reads a table of links as a block.</summary>
internal sealed class NetworkFunction(Arguments call)
{
    private static readonly ParameterType End = ParameterType.OneOfKinds("a text or an item", value =>
        value is TextValue or SystemValue or Quantity { Dimension.IsPlain: true }
    );

    /// <summary>A node is known by its text, or by its item.</summary>
    private readonly OrderedDictionary<object, Value> nodes = [];
    private readonly OrderedDictionary<SystemValue, int> members = [];

    public static Builtin Function { get; } =
        new(
            "network",
            "A block that is up while a path of working links and nodes joins two ends.",
            [
                new(
                    "links",
                    ParameterType.Table,
                    "A table of from, to and via, the item that carries the link. A node is a text, or an item "
                        + "if it can fail."
                ),
                new("from", End, "One end."),
                new("to", End, "The other end."),
                Parameter.Named(
                    "directed",
                    ParameterType.Condition,
                    "Whether each link leads only from its 'from' to its 'to'; false by default."
                ),
            ],
            call => new NetworkFunction(call).Read()
        )
        {
            TakesPending = true,
        };

    private static object KeyOf(Value node) => node as SystemValue ?? (object)node.ToString();

    private SystemValue Read()
    {
        var table = call.Get<ListValue>("links");
        if (table.Count > Limits.NetworkLinks)
            throw ModelException.PastLimit(
                "the number of links in this network",
                Limits.NetworkLinks,
                "join links in series or in parallel into blocks",
                call.Place("links")
            );

        var rows = table
            .Cast<RecordValue>()
            .Select(row =>
                (From: Cell(row, "from", End), Via: Cell(row, "via", ParameterType.System), To: Cell(row, "to", End))
            )
            .ToList();
        Value[] all = [call["from"], call["to"], .. rows.SelectMany(row => new[] { row.From, row.Via, row.To })];
        bool hasNoShape =
            table.IsOpen
            || call.HasPending("directed")
            || Array.Exists(all, value => value is PendingSystem || (value.IsPending && value is not SystemValue));
        if (hasNoShape)
            return new PendingSystem(call.Origin, [.. all.OfType<SystemValue>()]);

        CheckEnds([.. rows.SelectMany(row => new[] { row.From, row.To })]);
        foreach (var item in all.Skip(2).OfType<SystemValue>())
            members.TryAdd(item, members.Count);
        NodeOf(call["from"]);
        NodeOf(call["to"]);
        Link[] links =
        [
            .. rows.Select(row => new Link(NodeOf(row.From), NodeOf(row.To), members[(SystemValue)row.Via])),
        ];
        var inputs = nodes.Values.Select(node => node is SystemValue item ? members[item] : (int?)null);
        var network = new NetworkGate([.. links], [.. inputs], call.Flag("directed"));
        WarnOfLooseEnds(network);
        return new GateValue(call.Origin, network, [.. members.Keys]) { IsBlock = true };
    }

    private Value Cell(RecordValue row, string column, ParameterType type)
    {
        if (!row.Names.Contains(column))
            throw new ModelException(
                DiagnosticKind.NoSuchField,
                $"the links have no column '{column}'",
                "each link needs 'from', 'to' and 'via'",
                call.Place("links")
            );
        type.Check(row[column], column, call.Place("links"));
        return row[column];
    }

    private int NodeOf(Value node)
    {
        nodes.TryAdd(KeyOf(node), node, out int number);
        return number;
    }

    private void CheckEnds(Value[] linked)
    {
        foreach (string end in (string[])["from", "to"])
        {
            if (Array.Exists(linked, node => KeyOf(node).Equals(KeyOf(call[end]))))
                continue;
            var help = Wording.Suggest($"{call[end]}", linked.Select(node => $"{node}").Distinct(), "the nodes are");
            throw call.Wrong(end, $"no link has the node '{call[end]}'", help);
        }
        if (KeyOf(call["from"]).Equals(KeyOf(call["to"])))
            throw call.Wrong("to", $"both ends of the network are '{call["to"]}'", "name two nodes");
    }

    /// <summary>A name that is spelt in two ways makes two nodes, and cuts the paths through it.</summary>
    private void WarnOfLooseEnds(NetworkGate network)
    {
        if (network.IsDown([.. Enumerable.Range(0, members.Count)], new int[members.Count]))
        {
            call.Warn(
                DiagnosticKind.Doubtful,
                "links",
                $"no path leads from '{call["from"]}' to '{call["to"]}', so the network is always down",
                "check the names of the nodes, and the direction of the links"
            );
            return;
        }

        string[] names = [.. nodes.Values.Select(node => $"{node}")];
        var degrees = network.Links.SelectMany(link => new[] { link.From, link.To }).CountBy(node => node);
        foreach (var (node, _) in degrees.Where(each => each is { Key: > NetworkGate.Sink, Value: 1 }))
        {
            if (
                Array.Find(names, other =>
                    other != names[node] && other.Trim().Equals(names[node].Trim(), StringComparison.OrdinalIgnoreCase)
                ) is
                { } twin
            )
                call.Warn(
                    DiagnosticKind.Doubtful,
                    "links",
                    $"the nodes '{names[node]}' and '{twin}' count as different",
                    "if they are the same, spell them the same way"
                );
        }
    }
}
