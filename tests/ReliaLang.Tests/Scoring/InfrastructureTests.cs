using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Scoring;

public class InfrastructureTests
{
    private static string Links(string rows) => $"table links {{\n{Scheme.Rows(rows)}}}\n";

    [Theory]
    [InlineData("dependence", "water 10 3 0.75 water 24 7 0.7 rail 10 1 0.25 rail 24 3 0.3")]
    [InlineData("criticality", "power 10 2 0.5 power 24 8 0.8 rail 10 2 0.5 rail 24 2 0.2")]
    public void Sums_go_by_segment_as_first_seen_and_then_by_horizon(string function, string expected) =>
        Assert.Equal(
            expected,
            Scheme.Words(
                $"[cell for r in {function}(links) for cell in [r.segment, r.horizon / 1 h, r.points, r.share]]",
                Links("segment, depends_on, 1 day, 10 h; water, power, 5, 1; rail, power, 3, 1; water, rail, 2, 2")
            )
        );

    [Theory]
    [InlineData("segment, depends_on, 1 h; water, power, 11", "not a rating from 0 to 10")]
    [InlineData("segment, depends_on, 1 h; water, power, ", "is empty")]
    [InlineData("segment, depends_on, 1 h; water, , 1; , power, 2", "is empty")]
    [InlineData("segment, depends_on, 10; water, power, 1", "not a time")]
    [InlineData("segment, depends_on, 1 day, 24 h; water, power, 1, 2", "one column for each horizon")]
    public void A_bad_table_is_refused(string rows, string words) =>
        Assert.Contains(words, Rel.Error(Links(rows) + "report r = dependence(links)").Message);

    [Fact]
    public void A_pair_rated_twice_gets_a_warning() =>
        Assert.Contains(
            "rows 1 and 2",
            Assert
                .Single(
                    Rel.Run(
                        Links("segment, depends_on, 1 h; water, power, 1; water, power, 2")
                            + "report r = dependence(links)"
                    ).Diagnostics
                )
                .Message
        );
}
