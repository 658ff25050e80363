using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Plants;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Blocks with their rules, and faults.</summary>
internal static class Blocks
{
    public static Value Vote(Evaluator evaluator, VoteSyntax vote, Scope? scope)
    {
        Value Part(ExpressionSyntax syntax, ParameterType need, string name) => evaluator.Guarded(syntax.At, () =>
            {
                var value = evaluator.Expressions.Evaluate(syntax, scope);
                if (value is Quantity && need == ParameterType.Systems && syntax == vote.Members)
                    throw new ModelException(
                        DiagnosticKind.WrongKind,
                        "the block does not say what it holds that many of",
                        $"name the pattern, as in '{vote.At.Text} pump'"
                    );
                if (value is not Unknown)
                    need.Check(value, name, syntax.At);
                return value.IsPending ? Unknown.Value : value;
            });

        var needed = Part(vote.Needed, ParameterType.Count, "m");
        var members = vote.Pattern is null
            ? Part(vote.Members, ParameterType.Systems, "of")
            : Part(vote.Members, ParameterType.PositiveCount, "n");
        var pattern = vote.Pattern is null ? null : Part(vote.Pattern, ParameterType.System, "the pattern");
        if (needed is Unknown || members is Unknown || pattern is Unknown)
            return Unknown.Value;
        double least = Math.Round(((Quantity)needed).Number);
        if (pattern is not SystemValue model)
            return Of(vote.At, least, [.. Arguments.Flatten(members).Cast<SystemValue>()]);

        double count = Math.Round(((Quantity)members).Number);
        if (count > Limits.Items)
            throw ModelException.PastLimit(
                "the number of items in this block",
                Limits.Items,
                "stand in for groups of them with one component each",
                vote.Members.At
            );
        var copies = new CopySet(model, (int)count, evaluator.Frame.NameCopies(model));
        evaluator.Frame.Steps += Math.Min(
            20 * copies.Count,
            Math.Max(0, Limits.EvaluationSteps - evaluator.Frame.Steps)
        );
        return Of(
            vote.At,
            least,
            [
                .. Enumerable
                    .Range(1, copies.Count)
                    .Select(position => new CopyValue(new CopyPath(null, copies, position), model)),
            ],
            copies
        );
    }

    public static GateValue Of(Location at, double needed, SystemValue[] members, CopySet? copies = null)
    {
        if (members.Length == 0)
            throw new ModelException(
                DiagnosticKind.ImpossibleVote,
                "this block has no members",
                "check the list that it is given",
                at
            );
        return needed <= members.Length
            ? GateValue.Block(at, (int)needed, members, copies)
            : throw new ModelException(
                DiagnosticKind.ImpossibleVote,
                $"the block needs {needed} members up, but it has only {members.Length}",
                "in 'm of n', m is how many must work, and n is how many there are",
                at
            );
    }

    public static Value Declare(
        Evaluator evaluator,
        ItemName? name,
        Location at,
        ExpressionSyntax definition,
        BodySyntax? body,
        Scope? scope
    )
    {
        var value = evaluator.Expressions.Evaluate(definition, scope);
        var properties = Arguments.Evaluate(evaluator, Properties.Block, body, scope, at);
        if (value is Unknown || properties is null)
            return Unknown.Value;
        if (value is GateValue { Name: null, IsBlock: false })
        {
            throw new ModelException(
                DiagnosticKind.WrongKind,
                "'and' and 'or' speak of what is down, so they make a fault, not a block",
                "write 'series(...)' or 'parallel(...)', or declare it with 'fault'",
                definition.At
            );
        }
        ParameterType.System.Check(value, "block", definition.At);

        var rules = body is null ? null : RulesOf(properties);
        bool isOwn = value is GateValue { Name: null } unnamed && (unnamed.Rules is null || rules is null);
        var shape = isOwn ? (GateValue)value : Of(at, 1, [(SystemValue)value]);
        if (!isOwn && rules is { SpareFactor: not 1 } or { StartFailure: > 0 })
            throw new ModelException(
                DiagnosticKind.BadRule,
                $"'{value}' is this block's only member, so there is no spare",
                $"give '{value}' the standby rule itself",
                body!.At
            );
        if (name is { } owner)
            shape.Copies?.Adopt(owner);
        var block = new GateValue(name, at, shape.Logic, shape.Threshold, shape.Members)
        {
            IsBlock = true,
            Copies = shape.Copies,
            Rules = rules ?? shape.Rules,
        };
        return rules is null || CheckRules(block, properties) ? block : Unknown.Value;
    }

    public static Value DeclareFault(ItemName name, DeclarationSyntax syntax, Value value)
    {
        if (value is Unknown || value.IsPending)
            return Unknown.Value;
        var gate = value is GateValue { Name: null, IsBlock: false } unnamed
            ? unnamed
            : (GateValue)
                Conditions.Gate(
                    1,
                    value is SystemValue ? [value] : [value, GateValue.Constant(false, syntax.Head)],
                    syntax.Value!.At
                );
        return new GateValue(name, syntax.Head, gate.Logic, gate.Threshold, gate.Members);
    }

    private static Rules RulesOf(Arguments properties) =>
        new(
            properties.Has("standby") && properties["standby"] is WarmValue warm ? warm.Factor
                : properties.Text("standby") == "cold" ? 0
                : 1,
            properties.Number("start_failure", 0),
            properties.Whole("crews", int.MaxValue),
            properties.Text("when_down") == "stop"
        );

    private static bool CheckRules(GateValue block, Arguments properties)
    {
        bool waits = properties.Has("standby") && properties.Text("standby") != "hot",
            starts = properties.Has("start_failure");
        if (block.Rules!.Crews == 0)
            properties.Warn(
                DiagnosticKind.Doubtful,
                "crews",
                $"with no crew, nothing under '{block}' is ever repaired",
                "leave 'crews:' out for no limit"
            );
        if (!waits && !starts && !block.Rules.Stops)
            return true;

        var expansion = PlantCompiler.Expand(block);
        var (plant, top) = (expansion.Plant, expansion.Plant.Nodes[^1]);
        ModelException Bad(DiagnosticKind problem, string property, string message, string help) =>
            new(problem, message, help, properties.Place(property));
        if (
            starts
            && Array.FindIndex(top.Children, member => plant.Nodes[member].Kind != NodeKind.Item) is >= 0 and var whole
        )
            throw Bad(
                DiagnosticKind.BadRule,
                "start_failure",
                $"only a component can fail to start, and '{plant.Nodes[top.Children[whole]].Name}' is none",
                "make each member of this block one component"
            );

        var owners = new Dictionary<int, int>();
        for (int place = 0; place < top.Children.Length && (waits || starts); place++)
        {
            foreach (int leaf in plant.LeavesUnder(top.Children[place]))
            {
                if (!owners.TryAdd(leaf, place))
                {
                    throw new ModelException(
                        DiagnosticKind.SharedSpare,
                        $"'{plant.Nodes[leaf].Name}' lies under two members of '{block}', so it would run and wait at once",
                        "take it out of both, and put it in series with the block",
                        properties.At
                    );
                }
                if (waits && place >= top.Needed && plant.Nodes[leaf].Kind == NodeKind.Chain)
                    properties.Warn(
                        DiagnosticKind.Doubtful,
                        "standby",
                        $"the chain '{plant.Nodes[leaf].Name}' keeps its own rates while it is a spare",
                        "write it as components if it should fail less while it waits"
                    );
            }
        }
        if (
            waits
            && plant
                .Reach(top.Children.Skip(top.Needed))
                .Zip(plant.Nodes)
                .FirstOrDefault(each => each.First && each.Second.Rules is { StartFailure: > 0 })
                .Second
                is { } group
        )
        {
            properties.Warn(
                DiagnosticKind.Doubtful,
                "standby",
                $"when '{block}' calls '{group.Name}', the members that are first in line always start; its 'start_failure' applies only to its own spares",
                "list the members in one standby block with what they back up, or work the failed starts out for each demand; see 'Emergency generators' in the manual"
            );
        }
        if (
            block.Rules.Stops
            && top.Children.Length > 1
            && Array.Find(plant.Nodes, node => node.Kind == NodeKind.Chain) is { } chain
        )
            throw Bad(
                DiagnosticKind.BadRule,
                "when_down",
                $"the chain '{chain.Name}' does not say which of its transitions are failures, so it cannot be stopped",
                "write it as components, or put it in series outside this block"
            );
        if (
            (waits || starts)
            && top.Needed < top.Children.Length
            && Array.Find(plant.Nodes, node => node.Behaviour is { Detected: < 1 }) is { } hidden
        )
        {
            properties.Warn(
                DiagnosticKind.HiddenTakeover,
                waits ? "standby" : "start_failure",
                $"a spare of '{block}' is taken to step in even when a failure of '{hidden.Name}' is hidden",
                "if nothing would call the spare then, put the hidden failure in series with the block"
            );
        }
        return (!waits && !block.Rules.Stops)
            || Components.StateAgeing(
                properties.Evaluator,
                [block],
                waits ? $"can wait as a spare in '{block}'" : $"stops while '{block}' is down"
            );
    }
}
