using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Reads the properties of a block as rules, and checks that its members can live under them.</summary>
internal sealed class BlockRules(GateValue block, Arguments properties)
{
    private readonly bool waits = Waits(properties);
    private readonly bool starts = properties.Has("start_failure");
    private readonly bool stops = Array.Exists(block.Rules, rule => rule is Stop);

    private Expansion Expansion => field ??= Expansion.Of(block);

    private Plant Plant => Expansion.Plant;

    private int[] Members => field ??= Expansion.NodesOfGate(Plant.Target).Members;

    private int Needed => ((AtLeastGate)block.Logic).Needed(block.Members.Length);

    /// <summary>Those that are not pending. The first is the standby, which may be hot, in all but a network.</summary>
    public static Rule[] Of(Arguments properties, GateValue shape)
    {
        bool IsKnown(string name) => properties.Has(name) && !properties.HasPending(name);

        double factor = IsKnown("standby") ? SpareFactor(properties["standby"]) : 1;
        double startFailure = IsKnown("start_failure") ? properties.Number("start_failure") : 0;
        List<Rule> rules = [];
        if (shape.Logic is AtLeastGate vote)
        {
            bool isExclusive = IsKnown("spares") && properties.Text("spares") == "exclusive";
            rules.Add(
                new Standby(vote.Needed(shape.Members.Length), factor, startFailure)
                {
                    IsStated = properties.Has("standby") || isExclusive,
                    IsExclusive = isExclusive,
                }
            );
        }
        else if (Array.Find(["standby", "start_failure", "spares"], properties.Has) is { } stray)
        {
            throw new ModelException(
                DiagnosticKind.BadRule,
                $"a network has no spares, so it takes no '{stray}:'",
                "make a link a standby block of its own",
                properties.Place(stray)
            );
        }

        if (IsKnown("crews"))
            rules.Add(new Crews(properties.Whole("crews")));
        if (properties.Text("when_down") == "stop")
            rules.Add(new Stop());
        if (IsKnown("holds_for") && properties.Number("holds_for") > 0)
            rules.Add(new Hold(properties.Number("holds_for")));
        return [.. rules];
    }

    public static Flow FlowOf(Arguments properties, GateValue shape) =>
        shape.Flow with
        {
            SparesAreIdle = Waits(properties) || properties.Text("spares") == "exclusive",
            Capacity = properties.Has("capacity") ? properties.Get<Quantity>("capacity") : null,
        };

    public static bool HasSpares(GateValue block) =>
        Array.Exists(block.Rules, rule =>
            rule is Standby { SpareFactor: not 1 } or Standby { IsExclusive: true } or Standby { StartFailure: > 0 }
        );

    /// <summary>False after a mistake that has been reported elsewhere.</summary>
    public bool Check()
    {
        CheckCrews();
        if (starts)
            CheckStarts();
        if (block.Rules is [Standby { IsStated: true }, ..] || starts)
            CheckNoneRunsAndWaits();
        if (waits || starts || block.IsExclusive)
            WarnOfHiddenTakeover();
        if (waits)
            WarnOfWhatCannotWait();
        if (stops)
            CheckStop();
        if (!waits && !stops)
            return true;
        return Components.CheckAgeingIsStated(
            properties.Evaluator,
            [block],
            waits ? $"can wait as a spare in '{block}'" : $"stops while '{block}' is down"
        );
    }

    private static bool Waits(Arguments properties) =>
        properties.Has("standby") && !properties.HasPending("standby") && properties.Text("standby") != "hot";

    private static bool IsUnmarked(Node node) => node.Chain is { IsMachine: false };

    private static double SpareFactor(Value standby) =>
        standby switch
        {
            WarmValue warm => warm.Factor,
            TextValue { Text: "cold" } => 0,
            TextValue { Text: "hot" } => 1,
            _ => throw new System.Diagnostics.UnreachableException($"'{standby}' is no kind of standby."),
        };

    private Node? FirstChain() => block.HoldsChain ? Array.Find(Plant.Nodes, IsUnmarked) : null;

    private void CheckCrews()
    {
        if (block.Rules.OfType<Crews>().FirstOrDefault() is not { } crews)
            return;
        if (crews.Count == 0)
            properties.Warn(
                DiagnosticKind.Doubtful,
                "crews",
                $"with no crew, nothing under '{block}' is ever repaired",
                "leave 'crews:' out for no limit"
            );
        if (FirstChain() is not { } chain)
            return;
        properties.Warn(
            DiagnosticKind.Doubtful,
            "crews",
            $"the chain '{chain.Name}' keeps its own rates, and never takes or waits for a crew of '{block}'",
            "mark its repairs with 'repair(...)' if they should share the crews"
        );
    }

    private void CheckStarts()
    {
        if (
            Members
                .Select(member => Plant.Nodes[member])
                .FirstOrDefault(member => member.Behaviour is not { IsFlag: false })
            is not { } other
        )
            return;
        throw new ModelException(
            DiagnosticKind.BadRule,
            $"only a component can fail to start, and '{other.Name}' is none",
            "make each member of this block one component",
            properties.Place("start_failure")
        );
    }

    private void CheckNoneRunsAndWaits()
    {
        bool MayWait(int leaf) =>
            !Plant.IsFlag(leaf) && (waits || starts || Plant.Nodes[leaf].Behaviour is { Dormancy: not null });
        var seen = new HashSet<int>();
        foreach (int leaf in Members.SelectMany(Plant.LeavesUnder).Where(MayWait))
        {
            if (seen.Add(leaf))
                continue;
            throw new ModelException(
                DiagnosticKind.SharedSpare,
                $"'{Plant.Nodes[leaf].Name}' belongs to two members of '{block}', so it would run and wait at once",
                "take it out of both, and put it in series with the block",
                properties.At
            );
        }
    }

    private void WarnOfHiddenTakeover()
    {
        if (
            Needed == Members.Length
            || Array.Find(Plant.Nodes, node => node.Behaviour is { Detected: < 1 }) is not { } hidden
        )
            return;
        properties.Warn(
            DiagnosticKind.HiddenTakeover,
            Array.Find(["standby", "start_failure", "spares"], properties.Has)!,
            $"a spare of '{block}' is taken to step in even when a failure of '{hidden.Name}' is hidden",
            "if nothing would call the spare then, put the hidden failure in series with the block"
        );
    }

    private void WarnOfWhatCannotWait()
    {
        bool[] isSpare = Plant.Reach(Members.Skip(Needed));
        if (Plant.Nodes.Where((node, index) => isSpare[index] && IsUnmarked(node)).FirstOrDefault() is { } chain)
        {
            properties.Warn(
                DiagnosticKind.Doubtful,
                "standby",
                $"the chain '{chain.Name}' keeps its own rates while it is a spare",
                "mark its repairs with 'repair(...)' if it should fail less while it waits"
            );
        }

        if (
            Array.Find(Plant.Rules, placed => isSpare[placed.Over[0]] && placed.Rule is Standby { StartFailure: > 0 })
            is not { } group
        )
            return;
        properties.Warn(
            DiagnosticKind.Doubtful,
            "standby",
            $"when '{block}' calls '{group.Name}', the members that are first in line always start; "
                + "its 'start_failure' applies only to its own spares",
            "list the members in one standby block with what they back up, or fail them with a 'trigger' when "
                + "they are called"
        );
    }

    private void CheckStop()
    {
        if (Members.Length == 1 || FirstChain() is not { } chain)
            return;
        throw new ModelException(
            DiagnosticKind.BadRule,
            $"the chain '{chain.Name}' does not say which of its transitions are failures, so it cannot be stopped",
            "mark its repairs with 'repair(...)', or put it in series outside this block",
            properties.Place("when_down")
        );
    }
}
