using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

/// <summary>A probability near 1 is compared by what it lacks of 1.</summary>
public sealed class ComplementTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0.9999999", "0.999999", "complement × 10")]
    [InlineData("0.9999999 as %", "0.999999 as %", "complement × 10")]
    [InlineData("1 - 1e-12", "1 - 2e-12", "complement +100 %")]
    [InlineData("0.9999999", "1 - 1.0001e-7", "complement +0.01 %")]
    [InlineData("1", "0.9999999", "complement up")]
    public void More_downtime_fails_a_test_and_shows_in_a_diff(string old, string now, string change)
    {
        string before = folder.Write("old.rel", $"report a = {old}");
        Relia.Run("test", folder.Write("a.rel", $"report a = {old}"), "--accept");
        Assert.Equal(0, Relia.Run("test", folder.PathOf("a.rel"), "--tolerance", "1e-9").Status);
        string after = folder.Write("a.rel", $"report a = {now}");
        Assert.Equal(1, Relia.Run("test", after).Status);
        Assert.Contains(change, Relia.Run("diff", before, after).Output);
    }

    [Theory]
    [InlineData("0.9999999877", "1 - 1.23456e-8")]
    [InlineData("1", "1 - 3e-11")]
    [InlineData("99.99999877 %", "(1 - 1.23456e-8) as %")]
    public void A_snapshot_of_ten_digits_agrees_to_those_digits_and_is_then_renewed(string stored, string now)
    {
        string snapshot = folder.Write("a.snap", $"relia snapshot 1\nbase: a = {stored}\nbase: b = 1\n");
        Assert.Equal(0, Relia.Run("test", folder.Write("a.rel", $"report a = {now}\nreport b = 1")).Status);
        Relia.Run("test", folder.Write("a.rel", $"report a = {now}\nreport b = 2"), "--accept");
        Assert.DoesNotContain($"= {stored}\n", File.ReadAllText(snapshot));
        Assert.Equal(0, Relia.Run("test", folder.PathOf("a.rel")).Status);
    }

    [Theory]
    [InlineData("0.9999999 h", "0.9999995 h")]
    [InlineData("1", "0.1 * 3 + 0.6 + 0.1")]
    public void A_time_has_no_complement_and_rounding_is_no_change(string old, string now) =>
        Assert.Empty(
            Relia
                .Run(
                    "diff",
                    folder.Write("a.rel", $"report a = {old}"),
                    folder.Write("b.rel", $"report a = {now}"),
                    "--format",
                    "json"
                )
                .Json.GetProperty("results")
                .EnumerateArray()
        );
}
