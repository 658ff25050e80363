using System.Text.RegularExpressions;

namespace ReliaLang.Tests.Oracle;

/// <summary>
/// Writes a plant and its questions in one of many ways that all mean the same. Every failure rate is multiplied by a
/// param, which may be written wrongly and put right by a 'with', a scenario or a setting. So an item that fails to
/// follow a replacement, or loses a plan or a group on its way, gives another number.
/// </summary>
internal sealed partial class Spelling(Dice dice)
{
    private const string Scenario = "righted";
    private const string Righting = "{ stress: 1 }";

    private const string Unused = """
        component idle[i in 1..2] { failure: exponential(rate: stress * 0.01 / h), detected: 0 }
        block idlers = 1 of 2 idle[1] { crews: 1 }
        ccf idling { of: idle, model: beta_factor(0.5) }
        maintenance idle_test { of: [idlers], every: 70 h, duration: 5 h, effect: test }
        let idle_share = unavailability(idlers, at: 10 h)
        """;

    private readonly List<string> helpers = [];
    private readonly List<string> replacements = ["stress: 1"];

    public enum Correction
    {
        None,
        With,
        Scenario,
        Setting,
    }

    public Correction How { get; } = dice.Pick(Enum.GetValues<Correction>());

    public string ScenarioName => How == Correction.Scenario ? Scenario : "base";

    public RunOptions Options =>
        How == Correction.Setting
            ? new RunOptions { Settings = { ["stress"] = "1" } }
            : new RunOptions { Scenarios = [ScenarioName] };

    /// <summary>The text of model.rel, and of parts.rel, which it imports.</summary>
    public (string Model, string Parts) Write(Plant plant, IReadOnlyList<Question> questions)
    {
        var structure = Respelled(plant, questions);
        string declared = PlantText
            .Print(structure, [])
            .Replace("failure: exponential(rate: ", "failure: exponential(rate: stress * ");
        var reports = questions.Select(Report).ToList();

        List<string> parts = [.. declared.Split('\n'), $"param stress = {(How == Correction.None ? 1 : 7)}"];
        parts.Add("let same(x) = x");
        parts.AddRange(helpers);
        if (dice.Chance(0.5))
            parts.AddRange([.. Unused.Split('\n'), .. UnusedRulesOver(plant)]);
        if (How == Correction.Scenario)
            reports.Add($"scenario {Scenario} {{ {string.Join(", ", replacements)} }}");

        return dice.Chance(0.5)
            ? (Shuffled([.. parts, .. reports]), "")
            : ($"import \"parts.rel\"\n{Shuffled(reports)}", Shuffled(parts));
    }

    /// <summary>A block that no measure takes in puts no rule on its members.</summary>
    private static IEnumerable<string> UnusedRulesOver(Plant plant) =>
        plant
            .Structure.OfType<Part>()
            .Take(1)
            .Select(part => $"block bystander = series({part.Name}, idle[2]) {{ crews: 1 }}");

    private static bool IsBare(Declaration declaration) =>
        declaration is Fault or Block { SpareFactor: 1, StartFailure: 0, Crews: null, Stops: false };

    private string Shuffled(List<string> lines) => string.Join('\n', dice.Shuffled(lines));

    /// <summary>
    /// Writes some blocks and faults in place, with no name, and passes members on in roundabout ways.
    /// </summary>
    private Plant Respelled(Plant plant, IReadOnlyList<Question> questions)
    {
        var references = questions
            .Select(question => question.Expression)
            .Concat(plant.Maintenance.SelectMany(plan => plan.Of));
        var named = Word().Matches(string.Join(' ', references)).Select(word => word.Value).ToHashSet();
        var uses = plant.Structure.SelectMany(declaration => declaration.Members).CountBy(name => name).ToDictionary();
        var unnamed = new Dictionary<string, string>();
        var structure = new List<Declaration>();
        foreach (var declaration in plant.Structure)
        {
            string[] members = [.. declaration.Members.Select(name => unnamed.GetValueOrDefault(name) ?? Passed(name))];
            var respelled = declaration with { Members = members };
            bool mayLoseName =
                IsBare(declaration)
                && !named.Contains(declaration.Name)
                && uses.GetValueOrDefault(declaration.Name) == 1;
            if (mayLoseName && dice.Chance(0.6))
                unnamed[declaration.Name] = $"({PlantText.Expression(respelled)})";
            else
                structure.Add(respelled);
        }
        return plant with
        {
            Structure = structure,
            Maintenance = [.. plant.Maintenance.Select(plan => plan with { Of = [.. plan.Of.Select(Passed)] })],
            CcfGroups = [.. plant.CcfGroups.Select(group => group with { Of = [.. group.Of.Select(Passed)] })],
        };
    }

    /// <summary>An expression for the same item.</summary>
    private string Passed(string item) =>
        dice.Between(0, 9) switch
        {
            0 => $"same({item})",
            1 => $"same({{ held: {item} }}).held",
            2 => $"same([{item}])[1]",
            3 => Declare(name => $"let {name} = {item}"),
            4 => Declare(name => $"param {name} = {item}"),
            5 => $"same(if stress > 0 then {item} else {item})",
            _ => item,
        };

    private string Report(Question question)
    {
        var call = Call().Match(question.Expression);
        string item = Passed(call.Groups["item"].Value);
        string with = How == Correction.With ? $" with {Righting}" : "";
        string Measured(string subject) => $"{call.Groups["measure"]}({subject}{call.Groups["rest"]}";

        string expression = dice.Between(0, 5) switch
        {
            0 => $"{Declare(name => $"let {name}(x) = {Measured("x")}{with}")}({item})",
            1 => $"{Declare(name => $"let {name}(x) = {Measured("x")}")}({item}){with}",
            2 => $"[{Measured("x")}{with} for x in [{item}]][1]",
            3 => $"[{Measured("row.x")}{with} for row in [{{ x: {item} }}]][1]",
            4 => Replaced(item, Measured),
            _ => Measured(item) + with,
        };
        return $"report {question.Name} = {expression}";
    }

    /// <summary>Measures a param that is replaced by the item, along with the stress.</summary>
    private string Replaced(string item, Func<string, string> measured)
    {
        string param = Declare(name => $"param {name} = {item}");
        if (How == Correction.Scenario)
            replacements.Add($"{param}: {item}");
        return How == Correction.With ? $"{measured(param)} with {{ {param}: {item}, stress: 1 }}" : measured(param);
    }

    private string Declare(Func<string, string> declaration)
    {
        string name = $"helper{helpers.Count + 1}";
        helpers.Add(declaration(name));
        return name;
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?<measure>\w+)\((?<item>[^,)]+)(?<rest>.*)$")]
    private static partial Regex Call();
}
