using System.Text.RegularExpressions;

namespace ReliaLang.Tests.Robustness;

/// <summary>Makes the slips that a person might. Most keep to the grammar, so that they reach the solvers.</summary>
internal sealed partial class Mutator(Random random)
{
    private static readonly string[] Numbers =
    [
        "0",
        "1",
        "2",
        "3",
        "0.5",
        "-1",
        "1e-9",
        "1e-300",
        "1e300",
        "(1 / 0)",
        "1.0000001",
    ];
    private static readonly string[] Pieces =
    [
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ",",
        ":",
        ".",
        "..",
        "=",
        "->",
        "-",
        "/",
        "^",
        "%",
        "\"",
        "`",
        "|",
        "#",
        "\n",
        "\0",
        "\uD800",
        "é",
        "of",
        "with",
        "as",
        "if",
        "for",
        "not",
        "and",
        "true",
        "h",
        "[]",
        "{}",
        "\"text\"",
        "2024-02-29",
        "block",
        "fault",
        "param",
        "table",
    ];

    private static readonly string[][] Siblings =
    [
        ["series", "parallel"],
        ["hot", "cold"],
        ["renew", "restore", "test"],
        ["as_old", "as_new"],
        ["always", "when_running"],
        ["at", "to", "from"],
        ["h", "day"],
        ["month", "year"],
        ["weibull", "gamma"],
        ["mttf", "mttr", "rate", "mut", "mdt"],
        ["let", "param", "report"],
        ["block", "fault"],
        [
            "unavailability",
            "availability",
            "degraded",
            "failure_frequency",
            "unreliability",
            "reliability",
            "expected_failures",
            "unavailability_curve",
        ],
    ];

    public string Mutate(string model)
    {
        List<string> words = [.. Word().Matches(Comment().Replace(model, "")).Select(match => match.Value)];
        for (int slips = random.Next(4) == 0 ? 2 : 1; slips > 0; slips--)
            Slip(words);
        return string.Concat(words);
    }

    private void Slip(List<string> words)
    {
        int Place(Func<string, bool> fits) =>
            Enumerable.Range(0, words.Count).Where(index => fits(words[index])).ToList() is [_, ..] places
                ? Any(places)
                : 0;
        int anywhere = Place(word => !string.IsNullOrWhiteSpace(word));
        switch (random.Next(10))
        {
            case 0:
                words[anywhere] = "";
                break;
            case 1:
                words.Insert(anywhere, Any(Pieces) + " ");
                break;
            case 2:
                words[anywhere] = Any(Pieces);
                break;
            case 3:
                words.RemoveRange(anywhere, Math.Min(random.Next(30), words.Count - anywhere - 1));
                break;
            case 4 or 5:
                words[Place(IsName)] = words[Place(IsName)];
                break;
            case 6 or 7:
                words[Place(word => word is [>= '0' and <= '9', ..])] = Any(Numbers);
                break;
            default:
                int place = Place(word => Siblings.Any(kin => kin.Contains(word)));
                words[place] = Any(Array.Find(Siblings, kin => kin.Contains(words[place])) ?? Pieces);
                break;
        }
    }

    private static bool IsName(string word) => word.Length > 0 && char.IsLetter(word[0]);

    private T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    [GeneratedRegex(@"\d+(\.\d+)?(e-?\d+)?|\w+|\s+|.")]
    private static partial Regex Word();

    [GeneratedRegex("#.*")]
    private static partial Regex Comment();
}
