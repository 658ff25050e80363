using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Compatibility;

/// <summary>
/// Each folder here holds models and snapshots as one release wrote them. They are never edited, formatted or
/// accepted again.
/// </summary>
public sealed class ReleasedModelTests
{
    public static TheoryData<string> Models => [.. Checkout.ModelsUnder("tests/ReliaLang.Tests/Compatibility")];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_released_model_still_matches_its_released_snapshot(string model)
    {
        var outcome = Relia.Run("test", Checkout.PathOf(model));

        Assert.True(outcome.Status == 0, outcome.ToString());
        Assert.EndsWith("1 passed, 0 failed\n", outcome.Output);
    }
}
