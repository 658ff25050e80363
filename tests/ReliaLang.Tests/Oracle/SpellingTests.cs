using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Oracle;

/// <summary>However a plant is written, it gives the naive solver's answers.</summary>
public sealed class SpellingTests
{
    private const int Spellings = 5;
    private const int MostQuestions = 5;

    [Theory]
    [MemberData(nameof(RandomPlantTests.Seeds), MemberType = typeof(RandomPlantTests))]
    public void One_plant_written_in_many_ways_gives_one_answer(int seed)
    {
        var drawn = RandomCase.Draw(seed, Features.All);
        var all = drawn.Questions();
        var dice = new Dice(seed);
        using var folder = new TempFolder();
        for (int count = 0; count < Spellings; count++)
        {
            var questions = dice.Some(all, MostQuestions);
            var spelling = new Spelling(dice);
            var (model, parts) = spelling.Write(drawn.Layout.Plant, questions);
            folder.Write("parts.rel", parts);

            var run = Model.Load(folder.Write("model.rel", model)).Run(spelling.Options);

            string text = $"{model}\n{parts}";
            Assert.False(
                run.HasErrors,
                $"{run.Diagnostics.FirstOrDefault(each => each.Severity == Severity.Error)}\n{text}"
            );
            foreach (var question in questions)
            {
                double found = run[question.Name, spelling.ScenarioName].Number;
                Assert.True(question.Accepts(found), $"{question.Name} is {found}, not {question.Answer}\n{text}");
            }
        }
    }
}
