namespace ReliaLang.Tests.Oracle;

/// <summary>A plant and the nodes to measure: its top, and one more, alone or within a block.</summary>
internal sealed record RandomCase(Layout Layout, string Inner, string? Within)
{
    public static RandomCase Draw(int seed, Features features)
    {
        var dice = new Dice(seed);
        return Of(dice, RandomPlant.Draw(dice, features));
    }

    public static RandomCase Of(Dice dice, Layout layout)
    {
        var nodes = RandomPlant.Addressable(layout.Top);
        var inner = dice.Pick(nodes[1..]);
        var above = nodes.Where(node => node.Source is Block && node.DepthFirst().Contains(inner)).ToList();
        return new RandomCase(layout, inner.Name, above.Count > 0 && dice.Chance(0.8) ? dice.Pick(above).Name : null);
    }

    public List<Question> Questions(int holdStages = 1) =>
        [
            .. Questionnaire.About(Layout, Layout.Top.Name, null, "top", holdStages),
            .. Questionnaire.About(Layout, Inner, Within, "inner", holdStages),
        ];
}
