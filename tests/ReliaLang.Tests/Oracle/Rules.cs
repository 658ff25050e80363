namespace ReliaLang.Tests.Oracle;

/// <summary>
/// A way out of a state. With a <paramref name="WearingItem"/>, the rate is a multiple of that item's Weibull hazard.
/// </summary>
internal readonly record struct Transition(int To, double Rate, int? WearingItem = null);

/// <summary>The language's rules for how the items of one scope fail, start, and are repaired and maintained.</summary>
internal sealed class Rules
{
    private readonly Node scope;
    private readonly List<Cause> causes;
    private readonly List<(Node Node, Block Rule)> blocks;
    private readonly List<int> serviceOrder;
    private readonly List<double> coverages;

    public Rules(Layout layout, Node scope)
    {
        this.scope = scope;
        Parts = layout.Parts;
        Schedule = new Schedule(layout, scope);
        States = new StateSpace(layout, scope, Schedule);
        causes = [.. CommonCauses.Split(layout).Where(cause => cause.Share > 0 && (cause.Items & scope.Items) != 0)];
        blocks = [.. scope.DepthFirst().Where(node => node.Source is Block).Select(node => (node, (Block)node.Source))];
        coverages = [.. layout.Plant.Maintenance.Select(plan => plan.Coverage).Append(1).Distinct().Order()];

        // The outermost block with crews sets the order, even for an item that is also listed outside it.
        var outermostFirst = blocks
            .Where(block => block.Rule.Crews is not null)
            .Select(block => block.Node)
            .OrderByDescending(node => node.DepthFirst().Count());
        serviceOrder =
        [
            .. outermostFirst
                .Append(scope)
                .SelectMany(node => node.DepthFirst())
                .Where(node => node.Source is Part)
                .Select(node => int.Log2(node.Items))
                .Distinct(),
        ];
    }

    public IReadOnlyList<Part> Parts { get; }

    public Schedule Schedule { get; }

    public StateSpace States { get; }

    public IEnumerable<int> WearingItems => serviceOrder.Where(item => Parts[item].Wear is not null);

    public double[] Start()
    {
        var chances = new double[States.Count];
        chances[0] = 1;
        foreach (var cause in causes.Where(cause => cause.Part.Probability is not null))
        {
            var probability = cause.Share * cause.Part.Probability!.Value;
            var drawn = new double[States.Count];
            foreach (var (state, chance) in chances.Index())
            {
                drawn[state] += chance * (1 - probability);
                drawn[States.With(state, cause.Items & scope.Items, new(Health.FailedFromStart))] +=
                    chance * probability;
            }
            chances = drawn;
        }
        return chances;
    }

    public IEnumerable<Transition> Transitions(int state, int outItems) =>
        Failures(state, outItems).Concat(Repairs(state, outItems));

    /// <summary>The state after the effects of all maintenance that ends at this hour.</summary>
    public int Maintained(int state, int hour)
    {
        foreach (var item in serviceOrder)
        {
            foreach (var plan in Schedule.EndingAt(item, hour))
            {
                var condition = States[state, item];
                if (
                    condition.Health is Health.Working or Health.FailedFromStart
                    || plan.Coverage < condition.CoverageNeeded
                )
                    continue;
                var awaitsRepair = plan.Effect == Effect.Test && Parts[item].RepairRate is not null;
                state = States.With(state, 1 << item, new(awaitsRepair ? Health.Revealed : Health.Working));
            }
        }
        return state;
    }

    /// <summary>
    /// How calling in spares can end, once the down items have changed from <paramref name="downBefore"/>.
    /// </summary>
    public IEnumerable<(int State, double Chance)> CallSpares(int downBefore, int state, int outItems, int started = 0)
    {
        var down = States.Failed(state) | outItems;
        foreach (var (node, rule) in blocks.Where(block => block.Rule.StartFailure > 0))
        {
            var exempt = started | (Stopped(downBefore) & Stopped(down));
            if (
                node.Running(down)
                    .Intersect(node.Spares(downBefore))
                    .FirstOrDefault(spare => (spare.Items & exempt) == 0)
                is not { } called
            )
                continue;

            var starts = CallSpares(downBefore, state, outItems, started | called.Items);
            var fails = CallSpares(
                downBefore,
                States.With(state, called.Items, new(Health.Revealed)),
                outItems,
                started
            );
            return
            [
                .. starts.Select(end => (end.State, end.Chance * (1 - rule.StartFailure))),
                .. fails.Select(end => (end.State, end.Chance * rule.StartFailure)),
            ];
        }
        return [(state, 1)];
    }

    private IEnumerable<Transition> Failures(int state, int outItems)
    {
        var down = States.Failed(state) | outItems;
        var exposed = scope.Items & ~down & ~Stopped(down);
        var shocks = causes.Select(cause =>
            (
                cause.Items,
                cause.Part,
                Rate: cause.Share
                    * (cause.Part.FailureRate ?? 0)
                    * (cause.IsCommon ? 1 : StandbyFactor(cause.Items, down)),
                Wearing: (int?)null
            )
        );
        var wear = WearingItems.Select(item =>
            (Items: 1 << item, Part: Parts[item], Rate: StandbyFactor(1 << item, down), Wearing: (int?)item)
        );

        return from failure in shocks.Concat(wear)
            where failure.Rate > 0 && (failure.Items & exposed) != 0
            from kind in Kinds(failure.Part)
            where kind.Share > 0
            from end in CallSpares(down, States.With(state, failure.Items & exposed, kind.Condition), outItems)
            select new Transition(end.State, failure.Rate * kind.Share * end.Chance, failure.Wearing);
    }

    private IEnumerable<Transition> Repairs(int state, int outItems)
    {
        var inRepair = 0;
        foreach (var item in serviceOrder)
        {
            if (
                States[state, item].Health != Health.Revealed
                || Parts[item].RepairRate is not { } rate
                || (outItems >> item & 1) != 0
            )
                continue;
            if (
                blocks.Any(block =>
                    block.Node.Holds(item) && int.PopCount(inRepair & block.Node.Items) >= block.Rule.Crews
                )
            )
                continue;
            inRepair |= 1 << item;
            yield return new Transition(States.With(state, 1 << item, new(Health.Working)), rate);
        }
    }

    private IEnumerable<(Condition Condition, double Share)> Kinds(Part part) =>
        coverages
            .Select(
                (coverage, i) =>
                    (
                        new Condition(Health.Hidden, coverage),
                        (1 - part.Detected) * (coverage - (i == 0 ? 0 : coverages[i - 1]))
                    )
            )
            .Append((new Condition(Health.Revealed), part.Detected));

    private int Stopped(int down) =>
        blocks
            .Where(block => block.Rule.Stops && block.Node.IsDown(down))
            .Aggregate(0, (items, block) => items | block.Node.Items);

    private double StandbyFactor(int itemBit, int down) =>
        blocks
            .Where(block =>
                block.Rule.SpareFactor != 1 && block.Node.Spares(down).Any(spare => (spare.Items & itemBit) != 0)
            )
            .Aggregate(1.0, (factor, block) => factor * block.Rule.SpareFactor);
}
