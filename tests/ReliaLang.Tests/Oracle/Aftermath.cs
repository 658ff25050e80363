namespace ReliaLang.Tests.Oracle;

/// <summary>
/// What follows an event at once: parts and spares are handed out, spares start, and triggers strike.
/// </summary>
/// <param name="before">The moment before the event; null at time 0, which calls no spares.</param>
internal sealed class Aftermath(Rules rules, Moment? before, int outItems)
{
    private Scope Scope => rules.Scope;

    /// <summary>How it can end.</summary>
    /// <param name="callsSpares">False after a repair, until a trigger strikes.</param>
    public IEnumerable<(Situation Situation, double Chance)> Of(Situation situation, bool callsSpares) =>
        Follow(situation, callsSpares, started: 0, strikes: []);

    /// <summary>The part of it that is left to no chance, and belongs to the event itself.</summary>
    public Situation Settled(Situation situation)
    {
        var next = situation.Copy();
        HandOutParts(next);
        HandOutSpares(next);
        NoteOrder(next);
        return next;
    }

    private static IEnumerable<(Situation, double)> Times(
        double chance,
        Func<IEnumerable<(Situation Situation, double Chance)>> ends
    ) => chance == 0 ? [] : ends().Select(end => (end.Situation, chance * end.Chance));

    private Moment Now(Situation situation) => new(rules, situation, outItems);

    private IEnumerable<(Situation Situation, double Chance)> Follow(
        Situation unsettled,
        bool callsSpares,
        int started,
        int[] strikes
    )
    {
        var situation = Settled(unsettled);
        var now = Now(situation);
        foreach (var trigger in Scope.Triggers)
        {
            bool wasSeen = situation[$"seen {trigger.Name}"] > 0;
            situation[$"seen {trigger.Name}"] = now.IsDown(rules.Layout[trigger.When]) ? 1 : 0;
            if (wasSeen || situation[$"seen {trigger.Name}"] == 0)
                continue;

            var up = rules
                .Layout.ListedItems(trigger.Of)
                .Where(item => ((Scope.Items & ~situation.Failed & ~outItems) >> item & 1) != 0);
            return
            [
                .. Times(trigger.Probability, () => Follow(situation, callsSpares, started, [.. strikes, .. up])),
                .. Times(1 - trigger.Probability, () => Follow(situation, callsSpares, started, strikes)),
            ];
        }

        if (callsSpares && CalledSpare(now, started) is var (spare, startFailure))
        {
            var failed = rules.Failing(situation, spare, new(Health.Revealed));
            return
            [
                .. Times(1 - startFailure, () => Follow(situation, callsSpares, started | spare, strikes)),
                .. Times(startFailure, () => Follow(failed, callsSpares, started, strikes)),
            ];
        }

        if (strikes is not [int struck, .. var rest])
            return [(AtRest(situation), 1)];
        if (situation.Items[struck].IsFailed)
            return Follow(situation, callsSpares, started, rest);
        return rules
            .Kinds(rules.Parts[struck])
            .SelectMany(kind =>
                Times(kind.Share, () =>
                    Follow(rules.Failing(situation, 1 << struck, kind.Condition), true, started, rest)
                )
            );
    }

    private (int Item, double StartFailure)? CalledSpare(Moment now, int started)
    {
        foreach (var (node, rule) in before is null ? [] : rules.Blocks.Where(block => block.Rule.StartFailure > 0))
        {
            var exempt = started | (rules.Stopped(before!) & rules.Stopped(now));
            if (
                now.Running(node)
                    .Intersect(before!.Spares(node))
                    .FirstOrDefault(spare => (spare.Items & exempt) == 0) is
                { } called
            )
                return (called.Items, rule.StartFailure);
        }
        return null;
    }

    private void HandOutParts(Situation situation)
    {
        foreach (var stock in Scope.Stocks)
        {
            foreach (int item in rules.Layout.ListedItems(stock.Of).Where(item => situation.Items[item].AwaitsPart))
            {
                if (situation[$"taken {stock.Name}"] == stock.Count)
                    break;
                situation[$"taken {stock.Name}"]++;
                situation.Items[item] = situation.Items[item] with { AwaitsPart = false };
            }
        }
    }

    private void HandOutSpares(Situation situation)
    {
        var now = Now(situation);
        foreach (var member in rules.Exclusive.SelectMany(block => block.Members).Where(now.IsDown))
            situation[$"holder {member.Name}"] = 0;

        IEnumerable<Node> Held(Node block) =>
            block.Members.Where(member => situation[$"holder {member.Name}"] == block.Number + 1);
        while (rules.Exclusive.Find(block => !Held(block).SequenceEqual(now.Running(block))) is { } block)
        {
            var wanted = now.Running(block).ToList();
            foreach (var member in Held(block).Concat(wanted).ToList())
                situation[$"holder {member.Name}"] = wanted.Contains(member) ? block.Number + 1 : 0;
        }
    }

    private void NoteOrder(Situation situation)
    {
        var now = Now(situation);
        foreach (var node in Scope.Nodes)
        {
            if (node.Source is Fault { Gate: Gate.Ever } && now.IsDown(node.Members[0]))
                situation[$"ever {node.Name}"] = 1;
            if (node.Source is not Fault { Gate: Gate.InOrder or Gate.Before })
                continue;

            double Since(Node input, int place) =>
                !now.IsDown(input) ? 0
                : situation[$"order {node.Name} {place}"] is > 0 and var rank ? rank
                : double.MaxValue;
            double[] times = [.. node.Members.Select(Since)];
            foreach (var (place, time) in times.Index())
                situation[$"order {node.Name} {place}"] = times.Distinct().Count(other => other > 0 && other <= time);
        }
    }

    /// <summary>A hold sees only situations that last.</summary>
    private Situation AtRest(Situation situation)
    {
        var now = Now(situation);
        foreach (var (node, _) in rules.Blocks.Where(block => block.Rule.HoldsFor is not null))
        {
            if (!now.Lacks(node))
                situation[$"hold {node.Name}"] = 0;
            if (node.Members.Any(Moment.HasCapacity))
                situation[$"level {node.Name}"] = now.Delivered(node);
        }
        return situation;
    }
}
