using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.KnownAnswers;

/// <summary>Any model under Models/ that holds <see cref="Expectations"/> is a test.</summary>
public class KnownAnswerTests
{
    internal const string Folder = "tests/ReliaLang.Tests/KnownAnswers/Models";

    public static TheoryData<string> Models =>
        [
            .. Checkout
                .ModelsUnder(Folder)
                .Where(path => Expectations.In(Checkout.PathOf(path)).Count > 0)
                .Select(path => path[(Folder.Length + 1)..]),
        ];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_model_gives_the_answers_in_its_comments(string model)
    {
        string[] unmet = [.. Expectations.Unmet(Checkout.PathOf($"{Folder}/{model}"))];
        Assert.True(unmet.Length == 0, string.Join('\n', unmet));
    }

    [Theory]
    [InlineData("report x = 1e-30  #? x = 1.00001e-30")]
    [InlineData("report x = 1e-30  #? x = \"Infinity\"")]
    [InlineData("report x = [1, 2]  #? x = [1]")]
    [InlineData("report x = [1, 2]  #? x[3] = 1")]
    [InlineData("report x = {a: 1}  #? x.b = 1")]
    [InlineData("report x = 1  #? other: x = 1")]
    [InlineData("report x = 1  #? exit 1")]
    [InlineData("report x = 1  #? warning")]
    [InlineData("report x = y  #? error elsewhere")]
    [InlineData("report x = 1  #? nonsense")]
    public void A_wrong_expectation_is_noticed(string model)
    {
        using var folder = new TempFolder();
        Assert.Single(Expectations.Unmet(folder.Write("model.rel", model)));
    }
}
