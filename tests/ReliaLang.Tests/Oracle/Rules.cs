namespace ReliaLang.Tests.Oracle;

/// <summary>
/// A way out of a situation. With a <paramref name="WearingItem"/>, the rate is a multiple of that item's Weibull
/// hazard.
/// </summary>
internal readonly record struct Transition(Situation To, double Rate, int? WearingItem = null, bool IsRepair = false);

/// <summary>The language's rules for how the items of one scope fail, wait, and are repaired and maintained.</summary>
internal sealed class Rules
{
    private readonly List<Cause> causes;
    private readonly List<int> serviceOrder;
    private readonly List<double> coverages;

    /// <param name="holdStages">A hold runs out in this many exponential stages, which tends to a fixed time.</param>
    public Rules(Layout layout, Scope scope, int holdStages)
    {
        Layout = layout;
        Scope = scope;
        HoldStages = holdStages;
        Schedule = new Schedule(layout, scope);
        causes = [.. CommonCauses.Split(layout).Where(cause => cause.Share > 0 && (cause.Items & scope.Items) != 0)];
        Blocks = [.. scope.Nodes.Where(node => node.Source is Block).Select(node => (node, (Block)node.Source))];
        Exclusive =
        [
            .. scope
                .Nodes.Where(Scope.IsExclusive)
                .OrderBy(node => layout.Plant.Structure.ToList().IndexOf(node.Source)),
        ];
        coverages = [.. layout.Plant.Maintenance.Select(plan => plan.Coverage).Append(1).Distinct().Order()];

        // The outermost block with crews sets the order, even for an item that is also listed outside it.
        var outermostFirst = Blocks
            .Where(block => block.Rule.Crews is not null)
            .Select(block => block.Node)
            .OrderByDescending(node => node.DepthFirst().Count());
        serviceOrder =
        [
            .. outermostFirst
                .SelectMany(node => node.DepthFirst())
                .Concat(scope.Nodes)
                .Where(node => node.Source is Part)
                .Select(node => int.Log2(node.Items))
                .Distinct(),
        ];
    }

    public Layout Layout { get; }

    public Scope Scope { get; }

    public int HoldStages { get; }

    public IReadOnlyList<Part> Parts => Layout.Parts;

    public Schedule Schedule { get; }

    public List<(Node Node, Block Rule)> Blocks { get; }

    /// <summary>In the order of their declarations.</summary>
    public List<Node> Exclusive { get; }

    public IEnumerable<int> WearingItems => serviceOrder.Where(item => Parts[item].Wear is not null);

    public bool IsContested(Node member) => Exclusive.Count(block => block.Members.Contains(member)) > 1;

    public IEnumerable<(Situation Situation, double Chance)> Start()
    {
        var sound = new Situation { Items = new Condition[Parts.Count] };

        // A loss at time 0 finds everything sound before it.
        foreach (
            var (node, _) in Blocks.Where(block =>
                block.Rule.HoldsFor is not null && block.Node.Members.Any(Moment.HasCapacity)
            )
        )
            sound[$"level {node.Name}"] = new Moment(this, sound, 0).Delivered(node);

        List<(Situation Situation, double Chance)> drawn = [(sound, 1)];
        foreach (var cause in causes.Where(cause => cause.Part.Probability is not null))
        {
            var probability = cause.Share * cause.Part.Probability!.Value;
            var outcomes = drawn.SelectMany(each =>
                new[]
                {
                    (each.Situation, Chance: each.Chance * (1 - probability)),
                    (
                        Situation: Failing(each.Situation, cause.Items & Scope.Items, new(Health.FailedFromStart)),
                        Chance: each.Chance * probability
                    ),
                }
            );
            drawn =
            [
                .. outcomes
                    .GroupBy(each => each.Situation.Key)
                    .Select(same => (same.First().Situation, same.Sum(each => each.Chance))),
            ];
        }

        var aftermath = new Aftermath(this, null, Schedule.OutAt(0));
        return drawn.SelectMany(each =>
            aftermath.Of(each.Situation, callsSpares: false).Select(end => (end.Situation, each.Chance * end.Chance))
        );
    }

    public IEnumerable<Transition> Transitions(Situation situation, int outItems)
    {
        var now = new Moment(this, situation, outItems);
        var aftermath = new Aftermath(this, now, outItems);
        return from transition in Failures(now, outItems).Concat(Repairs(situation, outItems)).Concat(Waits(now))
            where transition.Rate > 0
            from end in aftermath.Of(transition.To, callsSpares: !transition.IsRepair)
            select transition with
            {
                To = end.Situation,
                Rate = transition.Rate * end.Chance,
            };
    }

    /// <summary>The situation after the effects of all maintenance that ends at this hour.</summary>
    public Situation Maintained(Situation situation, int hour)
    {
        foreach (var item in serviceOrder)
        {
            foreach (var plan in Schedule.EndingAt(item, hour))
            {
                var condition = situation.Items[item];
                if (
                    condition.Health is Health.Working or Health.FailedFromStart
                    || plan.Coverage < condition.CoverageNeeded
                )
                    continue;
                if (plan.Effect != Effect.Test || Parts[item].RepairRate is null)
                    situation = With(situation, item, new(Health.Working));
                else if (condition.Health == Health.Hidden)
                    situation = Failing(situation, 1 << item, new(Health.Revealed));
            }
        }
        return situation;
    }

    /// <summary>A hidden fault is filed under the weakest test of the item that finds it.</summary>
    public Situation Failing(Situation situation, int items, Condition condition)
    {
        var next = situation.Copy();
        foreach (int item in serviceOrder.Where(item => (items >> item & 1) != 0))
        {
            bool isRevealed = condition.Health == Health.Revealed;
            var tests = Schedule.PlansFor(item).Select(plan => plan.Coverage).Append(1);
            next.Items[item] = new Condition(
                condition.Health,
                condition.Health == Health.Hidden
                    ? tests.Where(coverage => coverage >= condition.CoverageNeeded).Min()
                    : 0,
                IsDelayed: isRevealed && Parts[item].DelayRate is not null,
                AwaitsPart: isRevealed && Scope.Stocks.Exists(stock => Layout.ListedItems(stock.Of).Contains(item))
            );
        }
        return next;
    }

    public IEnumerable<(Condition Condition, double Share)> Kinds(Part part) =>
        coverages
            .Select(
                (coverage, i) =>
                    (
                        new Condition(Health.Hidden, coverage),
                        (1 - part.Detected) * (coverage - (i == 0 ? 0 : coverages[i - 1]))
                    )
            )
            .Append((new Condition(Health.Revealed), part.Detected));

    public int Stopped(Moment now) =>
        Blocks
            .Where(block => block.Rule.Stops && now.IsDown(block.Node))
            .Aggregate(0, (items, block) => items | block.Node.Items);

    private static Situation With(Situation situation, int item, Condition condition)
    {
        var next = situation.Copy();
        next.Items[item] = condition;
        return next;
    }

    private static Situation Changed(Situation situation, string memory, int change)
    {
        var next = situation.Copy();
        next[memory] += change;
        return next;
    }

    private IEnumerable<Transition> Failures(Moment now, int outItems)
    {
        var situation = now.Situation;
        var exposed = Scope.Items & ~situation.Failed & ~outItems & ~Stopped(now);
        double Own(int itemBit) =>
            HazardFactor(now, int.Log2(itemBit)) * (situation.Items[int.Log2(itemBit)].Health == Health.Worn ? 3 : 1);
        var shocks = causes
            .Where(cause => (cause.Items & exposed) != 0)
            .Select(cause =>
                (
                    cause.Items,
                    cause.Part,
                    Rate: cause.Share * (cause.Part.FailureRate ?? 0) * (cause.IsCommon ? 1 : Own(cause.Items)),
                    Wearing: (int?)null
                )
            );
        var wear = WearingItems.Select(item =>
            (Items: 1 << item, Part: Parts[item], Rate: Own(1 << item), Wearing: (int?)item)
        );
        var wearing =
            from item in serviceOrder
            where
                Parts[item].Machine is not null
                && (exposed >> item & 1) != 0
                && situation.Items[item].Health == Health.Working
            select new Transition(
                With(situation, item, new(Health.Worn)),
                Parts[item].Machine!.WearRate * Own(1 << item)
            );
        return wearing.Concat(
            from failure in shocks.Concat(wear)
            where failure.Rate > 0 && (failure.Items & exposed) != 0
            from kind in Kinds(failure.Part)
            where kind.Share > 0
            select new Transition(
                Failing(situation, failure.Items & exposed, kind.Condition),
                failure.Rate * kind.Share,
                failure.Wearing
            )
        );
    }

    private IEnumerable<Transition> Repairs(Situation situation, int outItems)
    {
        var inRepair = 0;
        foreach (var item in serviceOrder)
        {
            double? wanted = situation.Items[item] switch
            {
                { Health: Health.Revealed, IsDelayed: false, AwaitsPart: false } => Parts[item].RepairRate,
                { Health: Health.Worn } => Parts[item].Machine!.ServiceRate,
                _ => null,
            };
            if (wanted is not { } rate || (outItems >> item & 1) != 0)
                continue;
            if (
                Blocks.Any(block =>
                    block.Node.Holds(item) && int.PopCount(inRepair & block.Node.Items) >= block.Rule.Crews
                )
            )
                continue;
            inRepair |= 1 << item;
            yield return new Transition(With(situation, item, new(Health.Working)), rate, IsRepair: true);
        }
    }

    private IEnumerable<Transition> Waits(Moment now)
    {
        var situation = now.Situation;
        foreach (int item in serviceOrder.Where(item => situation.Items[item].IsDelayed))
            yield return new Transition(
                With(situation, item, situation.Items[item] with { IsDelayed = false }),
                Parts[item].DelayRate!.Value,
                IsRepair: true
            );

        // A part that arrives goes to the shelf, from which the first item that waits takes it.
        foreach (var stock in Scope.Stocks)
        {
            double orders =
                situation[$"taken {stock.Name}"]
                + Layout.ListedItems(stock.Of).Count(item => situation.Items[item].AwaitsPart);
            yield return new Transition(
                Changed(situation, $"taken {stock.Name}", -1),
                orders * stock.ResupplyRate,
                IsRepair: true
            );
        }

        foreach (var (node, rule) in Blocks.Where(block => now.Lacks(block.Node) && !now.IsDown(block.Node)))
            yield return new Transition(Changed(situation, $"hold {node.Name}", 1), HoldStages / rule.HoldsFor!.Value);
    }

    private double HazardFactor(Moment now, int item)
    {
        var waits = (
            from block in Blocks
            where block.Rule.SpeaksOfSpares
            from spare in now.Spares(block.Node)
            where spare.Holds(item)
            select (Spare: spare, block.Rule)
        ).ToList();

        // A member of several exclusive blocks takes the largest of their factors, once.
        var factors = waits
            .Where(wait => !wait.Rule.IsExclusive)
            .Select(wait => wait.Rule.SpareFactor)
            .Concat(
                waits
                    .Where(wait => wait.Rule.IsExclusive)
                    .GroupBy(wait => wait.Spare)
                    .Select(same => same.Max(wait => wait.Rule.SpareFactor))
            );
        double standby =
            waits.Count > 0 && Parts[item].Dormancy is { } dormancy
                ? dormancy
                : factors.Aggregate(1.0, (product, factor) => product * factor);
        return Scope
            .Stresses.Where(stress => (Layout.ItemsOf(stress.Of) >> item & 1) != 0 && now.IsDown(Layout[stress.When]))
            .Aggregate(standby, (product, stress) => product * stress.Factor);
    }
}
