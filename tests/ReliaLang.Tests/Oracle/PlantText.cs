namespace ReliaLang.Tests.Oracle;

/// <summary>Prints a plant as <c>.rel</c> text.</summary>
internal static class PlantText
{
    public static string Print(Plant plant, IEnumerable<Question> questions) =>
        string.Join(
            '\n',
            [
                .. plant.Structure.Select(Print),
                .. plant.Maintenance.Select(Print),
                .. plant.CcfGroups.Select(Print),
                .. plant.Stocks.Select(each =>
                    $"stock {each.Name} "
                    + $"{{ of: [{List(each.Of)}], count: {each.Count}, "
                    + $"resupply: exponential(rate: {each.ResupplyRate} / h) }}"
                ),
                .. plant.Stresses.Select(each =>
                    $"stress {each.Name} {{ of: [{List(each.Of)}], when: {each.When}, factor: {each.Factor} }}"
                ),
                .. plant.Triggers.Select(each =>
                    $"trigger {each.Name} "
                    + $"{{ of: [{List(each.Of)}], when: {each.When}, probability: {each.Probability} }}"
                ),
                .. questions.Select(question => $"report {question.Name} = {question.Expression}"),
                "",
            ]
        );

    /// <summary>What stands after the '=' of a block or a fault.</summary>
    public static string Expression(Declaration gate) => gate is Block block ? Vote(block) : Formula((Fault)gate);

    private static string Print(Declaration declaration) =>
        declaration switch
        {
            Part { Machine: { } machine } part => $"chain {part.Name}{Body(Transitions(part, machine))}",
            Part part => $"component {part.Name}{Body(Properties(part))}",
            Block block => $"block {block.Name} = {Vote(block)}{Body(Properties(block))}",
            _ => $"fault {declaration.Name} = {Formula((Fault)declaration)}",
        };

    private static string Print(Maintenance maintenance) =>
        $"maintenance {maintenance.Name}"
        + Body([
            $"of: [{List(maintenance.Of)}]",
            $"every: {maintenance.Every} h",
            maintenance.First == maintenance.Every ? null : $"first: {maintenance.First} h",
            maintenance.Duration == 0 ? null : $"duration: {maintenance.Duration} h",
            $"effect: {maintenance.Effect.ToString().ToLowerInvariant()}",
            maintenance.Coverage == 1 ? null : $"coverage: {maintenance.Coverage}",
        ]);

    private static string Print(CcfGroup group) =>
        $"ccf {group.Name}"
        + Body([
            $"of: [{List(group.Of)}]",
            group.Model switch
            {
                CcfModel.Beta => $"model: beta_factor({group.Factors[0]})",
                CcfModel.Mgl => $"model: mgl([{List(group.Factors)}])",
                CcfModel.AlphaStaggered => $"model: alpha_factor([{List(group.Factors)}], testing: staggered)",
                _ => $"model: alpha_factor([{List(group.Factors)}], testing: together)",
            },
        ]);

    private static string?[] Transitions(Part part, Machine machine) =>
        [
            "start: sound, down: [failed]",
            part.Capacity is null ? null : $"capacity: {{ sound: {part.Capacity}, worn: {part.Capacity / 2} }}",
            $"sound -> worn: {machine.WearRate} / h",
            $"sound -> failed: {part.FailureRate} / h",
            $"worn -> failed: 3 * {part.FailureRate} / h",
            machine.ServiceRate is null ? null : $"worn -> sound: repair({machine.ServiceRate} / h)",
            $"failed -> sound: repair({part.RepairRate} / h)",
        ];

    private static string?[] Properties(Part part) =>
        [
            part.CanFail ? $"failure: {FailureLaw(part)}" : null,
            part.RepairRate is null ? null : $"repair: exponential(rate: {part.RepairRate} / h)",
            part.Probability is null ? null : $"probability: {part.Probability}",
            part.Detected == 1 ? null : $"detected: {part.Detected}",
            part.Wear is null || part.RepairRate is null ? null : "after_repair: as_old",
            part.Wear is null ? null : "ages: always",
            part.DelayRate is null ? null : $"delay: exponential(rate: {part.DelayRate} / h)",
            part.Dormancy is null ? null : $"dormancy: {part.Dormancy}",
            part.Capacity is null ? null : $"capacity: {part.Capacity}",
        ];

    private static string?[] Properties(Block block) =>
        [
            block.SpareFactor switch
            {
                1 => block.StatesStandby ? "standby: hot" : null,
                0 => "standby: cold",
                var factor => $"standby: warm({factor})",
            },
            block.StartFailure == 0 ? null : $"start_failure: {block.StartFailure}",
            block.Crews is null ? null : $"crews: {block.Crews}",
            block.Stops ? "when_down: stop" : null,
            block.IsExclusive ? "spares: exclusive" : null,
            block.HoldsFor is null ? null : $"holds_for: {block.HoldsFor} h",
            block.Capacity is null ? null : $"capacity: {block.Capacity}",
        ];

    private static string FailureLaw(Part part)
    {
        string?[] terms =
        [
            part.FailureRate is null ? null : $"exponential(rate: {part.FailureRate} / h)",
            part.Wear is null ? null : $"weibull(shape: {part.Wear.Shape}, scale: {part.Wear.Scale} h)",
        ];
        return string.Join(" + ", terms.OfType<string>());
    }

    private static string Vote(Block block) =>
        block switch
        {
            { Links: { } links } => $"network([{List(links.Zip(block.Members, Link))}], from: 0, to: 1, directed: "
                + $"{(block.IsDirected ? "true" : "false")})",
            { Copies: { } copies } => $"{block.Needed} of {copies} {block.Members[0]}",
            { Needed: 1 } => $"parallel({List(block.Members)})",
            _ when block.Needed == block.Members.Count => $"series({List(block.Members)})",
            _ => $"{block.Needed} of ({List(block.Members)})",
        };

    private static string Link((int From, int To) link, string via) =>
        $"{{ from: {link.From}, to: {link.To}, via: {via} }}";

    private static string Formula(Fault fault) =>
        fault.Gate switch
        {
            Gate.Not => $"not {fault.Members[0]}",
            Gate.AtLeastTwo => $"at_least(2, {List(fault.Members)})",
            Gate.InOrder => $"in_order({List(fault.Members)})",
            Gate.Before => $"before({List(fault.Members)})",
            Gate.Ever => $"ever({fault.Members[0]})",
            Gate.Worn => $"in_state({fault.Members[0]}, \"worn\")",
            Gate.InUse => $"in_use({fault.Members[0]}, by: {fault.Members[1]})",
            Gate.OutOfStock => $"out_of_stock({fault.Stock})",
            Gate.ShortOf => $"short_of({fault.Members[0]}, {fault.Demand})",
            Gate.During => $"during(from: {fault.Phase.From} h, to: {fault.Phase.To} "
                + $"h{(fault.Phase.Every is { } every ? $", every: {every} h" : "")})",
            _ => string.Join($" {fault.Gate.ToString().ToLowerInvariant()} ", fault.Members),
        };

    private static string Body(string?[] properties) =>
        properties.All(property => property is null) ? "" : $" {{ {List(properties.OfType<string>())} }}";

    private static string List<T>(IEnumerable<T> values) => string.Join(", ", values);
}
