using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Scoring;

public class WordLevelTests
{
    private const string Scale = """
        scale concern {
          | level  | upto |
          | low    | 5    |
          | medium | 50   |
          | high   |      |
        }

        """;

    [Fact]
    public void Words_of_a_scale_are_not_ranked_by_their_spelling()
    {
        var error = Rel.Error(Scale + "report x = level(concern, 100) >= \"medium\"");
        Assert.Contains("between the words of the scale 'concern'", error.Message);
    }

    [Fact]
    public void Their_numbers_follow_the_order_of_the_rows() =>
        Assert.Equal(3, Rel.Number("concern[level(concern, 100)]", Scale));
}
