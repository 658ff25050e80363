using ReliaLang.Cli;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Docs;

public sealed class ModelTests
{
    [Fact]
    public void The_example_models_agree_with_their_snapshots() =>
        AssertClean(Relia.Run("test", Checkout.PathOf("models")));

    [Fact]
    public void The_example_models_and_the_library_are_formatted() =>
        AssertClean(Relia.Run("fmt", "--check", Checkout.PathOf("models"), Checkout.PathOf("src/ReliaLang/Std")));

    private static void AssertClean(Outcome outcome) =>
        Assert.True(outcome is { Status: ExitStatus.Success, Errors: "" }, $"{outcome}");
}
