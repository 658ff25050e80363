using ReliaLang.Tests.KnownAnswers;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Exchange;

/// <summary>Files that are valid Open-PSA, though they leave something out or spell it otherwise.</summary>
public class LenientFileTests
{
    private const string Unknown =
        "event a = unquantified()\nevent b = 0.1\nevent c = 0.2\nfault top = (b and c) or a\n";

    [Theory]
    [InlineData("other-root", "dry_probability", 0.28)]
    [InlineData("rounded-alphas", "top_probability", 7.314e-4)]
    public void It_gives_the_figure_in_its_comment(string file, string report, double expected) =>
        Assert.Equal(1, Load(file).Run()[report].Number / expected, 1e-4);

    [Fact]
    public void Alpha_factors_far_from_a_sum_of_one_are_named()
    {
        const string Factors = "<factors><factor>0.7</factor><factor>0.2</factor><factor>0.2</factor></factors>";
        var warning = Assert.Single(Mef.Run(Mef.Document(MefImportTests.Group("alpha-factor", Factors))).Diagnostics);
        Assert.Contains("sum to 1.1", warning.Message);
    }

    [Theory]
    [InlineData("0.101", false)]
    [InlineData("0.5", true)]
    public void Factors_that_are_parameters_may_be_rounded_but_not_wrong(string last, bool isRefused)
    {
        const string Factors =
            "<factors><factor>0.7</factor><factor>0.2</factor><factor><parameter name='p'/></factor></factors>";
        string parameter = $"<define-parameter name='p'><float value='{last}'/></define-parameter>";
        Assert.Equal(
            isRefused,
            Mef.Run(Mef.Document(MefImportTests.Group("alpha-factor", Factors) + parameter)).HasErrors
        );
    }

    [Fact]
    public void A_tree_with_no_probabilities_lists_its_cut_sets_and_invents_no_figure()
    {
        var run = Load("no-probabilities").Run();
        var set = Assert.Single(run["top_cut_sets"].Items);
        Assert.Equal(["a", "b"], set["members"].Items.Select(name => $"{name}"));
        Assert.Equal(ResultKind.Missing, set["probability"].Kind);
        Assert.Equal("REL0451", Assert.Single(run.Diagnostics).Code);
    }

    [Theory]
    [InlineData("probability(top)")]
    [InlineData("importance(top)")]
    [InlineData("mttf(top)")]
    [InlineData("cut_sets(top, top: 1)")]
    [InlineData("uncertainty(probability(top) * p)")]
    public void No_figure_rests_on_an_event_with_no_probability(string measure) =>
        Assert.Contains(
            "'a' has no probability",
            Rel.Error($"{Unknown}param p = 0.5 ~ uniform(0, 1)\nreport r = {measure}").Message
        );

    [Fact]
    public void What_does_not_hold_such_an_event_is_still_measured_or_exported()
    {
        Assert.Equal(0.02, Rel.Number("probability(b and c)", Unknown), 1e-15);
        Assert.Equal(2, Rel.Number("cut_set_count(top)", Unknown));
        Assert.Null(Model.Parse(Unknown).Compile("top", CompileFormat.Mef).Text);
    }

    private static Model Load(string file) =>
        Model.Load(Checkout.PathOf($"{KnownAnswerTests.Folder}/sheets/open-psa/{file}.xml"));
}
