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
                .. questions.Select(question => $"report {question.Name} = {question.Expression}"),
                "",
            ]
        );

    /// <summary>What stands after the '=' of a block or a fault.</summary>
    public static string Expression(Declaration gate) => gate is Block block ? Vote(block) : Formula((Fault)gate);

    private static string Print(Declaration declaration) =>
        declaration switch
        {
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

    private static string?[] Properties(Part part) =>
        [
            part.CanFail ? $"failure: {FailureLaw(part)}" : null,
            part.RepairRate is null ? null : $"repair: exponential(rate: {part.RepairRate} / h)",
            part.Probability is null ? null : $"probability: {part.Probability}",
            part.Detected == 1 ? null : $"detected: {part.Detected}",
            part.Wear is null || part.RepairRate is null ? null : "after_repair: as_old",
            part.Wear is null ? null : "ages: always",
        ];

    private static string?[] Properties(Block block) =>
        [
            block.SpareFactor switch
            {
                1 => null,
                0 => "standby: cold",
                var factor => $"standby: warm({factor})",
            },
            block.StartFailure == 0 ? null : $"start_failure: {block.StartFailure}",
            block.Crews is null ? null : $"crews: {block.Crews}",
            block.Stops ? "when_down: stop" : null,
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
            { Copies: { } copies } => $"{block.Needed} of {copies} {block.Members[0]}",
            { Needed: 1 } => $"parallel({List(block.Members)})",
            _ when block.Needed == block.Members.Count => $"series({List(block.Members)})",
            _ => $"{block.Needed} of ({List(block.Members)})",
        };

    private static string Formula(Fault fault) =>
        fault.Gate switch
        {
            Gate.Not => $"not {fault.Members[0]}",
            Gate.AtLeastTwo => $"at_least(2, {List(fault.Members)})",
            _ => string.Join($" {fault.Gate.ToString().ToLowerInvariant()} ", fault.Members),
        };

    private static string Body(string?[] properties) =>
        properties.All(property => property is null) ? "" : $" {{ {List(properties.OfType<string>())} }}";

    private static string List<T>(IEnumerable<T> values) => string.Join(", ", values);
}
