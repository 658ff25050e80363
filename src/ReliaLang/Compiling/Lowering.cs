using System.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Production;
using ReliaLang.Engines.Rules;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>The nodes that stand for a block or a fault.</summary>
/// <param name="Members">Its members, as they were written.</param>
/// <param name="Seats">For each member, the node that is down while the block lacks it.</param>
/// <param name="Loss">The gate over those.</param>
/// <param name="RunOut">The flag of its hold, if it has one.</param>
internal sealed record GateNodes(int[] Members, int[] Seats, int Loss, int? RunOut = null);

/// <summary>Writes blocks and faults as plain gates, with flags and rules for all that is more than logic.</summary>
internal sealed class Lowering(Expansion expansion, List<Node> nodes, List<PlacedRule> rules, SparePools pools)
{
    /// <summary>Adds the nodes of one. The last of them stands for it.</summary>
    /// <returns>Null if that is all, and its children are the members.</returns>
    public GateNodes? Add(Instance instance, int[] members)
    {
        var gate = (GateValue)instance.Value;
        string name = instance.ToString();
        if (gate.Form is not { } form)
            return AddBlock(instance, name, members);

        int[] terms = TermsOf(gate, form, name, members);

        // The members stand under a gate that is always true, so that they count among its items.
        if (members.Except(terms).Any())
            terms = [.. terms, AddGate(name, AtLeastGate.Constant(isDown: true), [.. members.Except(terms)])];
        if (members.Length > 0)
            AddGate(name, new AtLeastGate(terms.Length), terms);
        return new GateNodes(members, members, nodes.Count - 1);
    }

    private GateNodes? AddBlock(Instance instance, string name, int[] members)
    {
        var block = (GateValue)instance.Value;
        bool isContested = pools.IsContested(instance);
        int[] seats = isContested ? pools.Seat(instance, members, nodes) : members;
        int loss = AddGate(name, block.Logic, seats);
        int? runOut = null;
        if (Array.Find(block.Rules, rule => rule is Hold) is { } hold)
        {
            runOut = AddFlag($"{name} has run out", hold, loss);
            AddGate(name, new AtLeastGate(2), [loss, runOut.Value]);
        }

        foreach (var rule in block.Rules.Where(rule => rule is not Hold))
        {
            var placed = rule is Standby standby && isContested ? standby with { IsContested = true } : rule;
            rules.Add(new PlacedRule(name, placed, [rule is Stop ? nodes.Count - 1 : loss]));
        }
        return isContested || runOut is not null ? new GateNodes(members, seats, loss, runOut) : null;
    }

    /// <summary>The nodes that are all down while a condition is true.</summary>
    private int[] TermsOf(GateValue gate, Form form, string name, int[] members) =>
        form switch
        {
            InOrderForm => [.. members, .. members.Zip(members.Skip(1), NotAfter)],
            BeforeForm => [members[0], .. members.Skip(1).Select(other => NotAfter(members[0], other))],
            EverForm => [AddFlag(name, new Ever(), members)],
            InStateForm state => [AddFlag(name, new InState(state.States), members)],
            InUseForm => InUse(name, member: members[0], block: members[1]),
            PhaseForm phase => [AddFlag(name, new Phase(phase.Dates))],
            OutOfStockForm => [AddFlag(name, rule: null)],
            ShortageForm shortage => [gate.IsPending ? members[0] : ShortOf(members[0], shortage.Demand)],
            _ => throw new UnreachableException($"No nodes for {form}."),
        };

    private int NotAfter(int first, int second) =>
        AddFlag($"{nodes[first].Name} before {nodes[second].Name}", new NotAfter(), first, second);

    /// <summary>The block has the member, and has too few before it.</summary>
    private int[] InUse(string name, int member, int block)
    {
        var (members, seats, loss, _) = expansion.NodesOfGate(block);
        int place = Array.IndexOf(members, member);
        int needed = ((AtLeastGate)nodes[loss].Gate!).Needed(seats.Length);
        int isThere = AddGate(name, new NotGate(), [seats[place]]);
        return [isThere, AddGate(name, new AtLeastGate(place - needed + 1), seats[..place])];
    }

    private int ShortOf(int node, double demand)
    {
        var gates = new ShortageGates(nodes, rules, $"{nodes[node].Name} delivers too little");
        return gates.NodeOf(gates.Below(new Supplies(expansion).Of(node), Supply.Meeting(demand)));
    }

    private int AddGate(string name, GateLogic logic, int[] inputs)
    {
        nodes.Add(Node.Of(name, logic, inputs));
        return nodes.Count - 1;
    }

    /// <param name="rule">Null if a declaration brings the rule that sets it.</param>
    private int AddFlag(string name, Rule? rule, params int[] conditions)
    {
        nodes.Add(Node.Flag(name, isPhase: rule is Phase));
        if (rule is not null)
            rules.Add(new PlacedRule(name, rule, [nodes.Count - 1]) { Conditions = conditions });
        return nodes.Count - 1;
    }
}
