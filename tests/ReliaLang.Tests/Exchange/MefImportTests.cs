using ReliaLang.Tests.Faults;
using ReliaLang.Tests.Support;
using static ReliaLang.Tests.Exchange.Mef;

namespace ReliaLang.Tests.Exchange;

public class MefImportTests
{
    private const string A = "<basic-event name='a'/>",
        B = "<event name='b'/>",
        C = "<event name='c' type='basic-event'/>",
        Time = "<system-mission-time/>";

    private static readonly string Events = Event("a", "0.1") + Event("b", "0.2") + Event("c", "0.3");

    public static TheoryData<string, double> Expressions =>
        new()
        {
            { "<sub>1 0.2 <sub>0.5 0.3</sub></sub>", 0.6 },
            { "<div>1 2 <div>4 2</div></div>", 0.25 },
            { "<mul><add>0.1 0.2</add> <neg>-2</neg></mul>", 0.6 },
            { "<pow>-0.5 2</pow>", 0.25 },
            { "<pow><pow>0.5 2</pow> 3</pow>", 1 / 64.0 },
            { "<add>1 <neg><pow>0.5 2</pow></neg></add>", 0.75 },
            { "<div><mod><int value='7'/> <int value='4'/></mod> <pi/></div>", 3 / Math.PI },
            { "<mean><min>0.2 0.3</min> <max>0.1 0.4 0.3</max> <mean>0.9</mean></mean>", 0.5 },
            {
                "<mul><log>2</log> <log10>2</log10> <exp>-1</exp> <sqrt>2</sqrt> <abs>-1</abs></mul>",
                Math.Log(2) * Math.Log10(2) * Math.Sqrt(2) / Math.E
            },
            {
                "<mul><sin>1</sin> <cos>1</cos> <tan>0.5</tan> <sinh>1</sinh> <cosh>1</cosh> <tanh>1</tanh></mul>",
                Math.Sin(2) / 2 * Math.Tan(0.5) * Math.Pow(Math.Sinh(1), 2)
            },
            { "<mul><asin>0.5</asin> <acos>0.5</acos> <atan>1</atan></mul>", Math.Pow(Math.PI, 3) / 72 },
            { "<div><ceil>1.2</ceil> <floor>10.8</floor></div>", 0.2 },
            { "<ite><and><gt>2 1</gt> <leq>1 1</leq> <not><lt>1 1</lt></not></and> 0.1 0.2</ite>", 0.1 },
            { "<mul><or><geq>1 2</geq> <bool value='true'/></or> 0.5</mul>", 0.5 },
            { "<switch><case><eq>1 2</eq> 0.1</case> <case><df>1 2</df> 0.3</case> 0.5</switch>", 0.3 },
            { $"<div>876 {Time}</div>", 0.1 },
            { $"<exponential>1e-5 {Time}</exponential>", 1 - Math.Exp(-0.0876) },
            { "<exponential>1e-20 10</exponential>", 1e-19 },
            { "<GLM>0.1 0.001 0.009 100</GLM>", 0.1 },
            { "<GLM>0.3 0.001 0.009 100</GLM>", 0.1 + 0.2 / Math.E },
            { "<GLM>0.3 0 0 100</GLM>", 0.3 },
            { "<Weibull>1000 2 100 500</Weibull>", 1 - Math.Exp(-0.16) },
            { "<Weibull>1000 2 600 500</Weibull>", 0 },
            { "<periodic-test>0.001 100 50 20</periodic-test>", 1 - Math.Exp(-0.02) },
            { "<periodic-test>0.001 100 50 170</periodic-test>", 1 - Math.Exp(-0.02) },
            { "<periodic-test>0.001 100 50 150</periodic-test>", 1 - Math.Exp(-0.1) },
            {
                "<periodic-test>0.001 0.05 100 50 70</periodic-test>",
                1 - Math.Exp(-0.05) * Math.Exp(-0.02) - (1 - Math.Exp(-0.05)) * Mended(20)
            },
            { Tested(available: true, at: 52), 1 - Math.Exp(-0.05) * 0.99 * Math.Exp(-0.004) },
            { Tested(available: false, at: 52), 1 },
            {
                Tested(available: false, at: 70),
                1 - Math.Exp(-0.06) * 0.99 * Math.Exp(-0.015) - (1 - Math.Exp(-0.06) * 0.99) * 0.9 * 0.98 * Mended(15)
            },
            { "<periodic-test>0.001 0 1 100 0.7 0 0.1 <bool value='false'/> 1 0 0.8</periodic-test>", 1 },
            { "<uniform-deviate>0.1 0.3</uniform-deviate>", 0.2 },
            { "<mul>2 <normal-deviate>0.1 0.001</normal-deviate></mul>", 0.2 },
            { "<lognormal-deviate>0.001 3 0.95</lognormal-deviate>", 0.001 },
            { "<lognormal-deviate>-7 0.5</lognormal-deviate>", Math.Exp(-6.875) },
            { "<gamma-deviate>2 0.001</gamma-deviate>", 0.002 },
            { "<beta-deviate>2 30</beta-deviate>", 0.0625 },
            { "<histogram>0 <bin>0.1 1</bin><bin>0.3 3</bin></histogram>", (0.05 + 3 * 0.2) / 4 },
        };

    /// <summary>
    /// The probability that a repair at the rate 0.05 is over, and that the item has not failed again at the rate
    /// 0.001.
    /// </summary>
    private static double Mended(double hours) => 0.05 / 0.049 * (Math.Exp(-0.001 * hours) - Math.Exp(-0.05 * hours));

    private static string Tested(bool available, int at) =>
        $"<periodic-test>0.001 0.002 0.05 100 50 0.01 5 <bool value='{(available ? "true" : "false")}'/> 0.9 0.02 "
        + $"{at}</periodic-test>";

    internal static string Group(string model, string factors) =>
        Gate("top", $"<and>{A}{B}{C}</and>")
        + $"<define-CCF-group name='g' model='{model}'><members>{A}<basic-event name='b'/><basic-event "
        + "name='c'/></members>"
        + Floats($"<distribution>0.1</distribution>{factors}</define-CCF-group>");

    [Theory]
    [InlineData(A, 0.1)]
    [InlineData($"<and>{A}{B}{C}</and>", 0.006)]
    [InlineData($"<or>{A}{B}{C}</or>", 0.496)]
    [InlineData($"<not><not>{A}</not></not>", 0.1)]
    [InlineData($"<nand>{A}{B}</nand>", 0.98)]
    [InlineData($"<nor>{A}{B}</nor>", 0.72)]
    [InlineData($"<xor>{A}{B}{C}</xor>", 0.404)]
    [InlineData($"<iff>{A}{B}</iff>", 0.74)]
    [InlineData($"<iff>{A}{B}{C}</iff>", 0.404)]
    [InlineData($"<imply>{A}{B}</imply>", 0.92)]
    [InlineData($"<and>{A}<or>{B}{C}</or></and>", 0.044)]
    [InlineData($"<atleast min='2'>{A}{B}{C}</atleast>", 0.098)]
    [InlineData($"<cardinality min='1' max='2'>{A}{B}{C}</cardinality>", 0.49)]
    [InlineData($"<cardinality min='0' max='1'>{A}{B}{C}</cardinality>", 0.902)]
    [InlineData($"<and>{A}<house-event name='on'/></and>", 0.1)]
    [InlineData($"<or>{A}<house-event name='unset'/></or>", 0.1)]
    [InlineData("<constant value='true'/>", 1)]
    public void Every_gate_has_its_truth_table(string formula, double expected) =>
        Near.Equal(
            expected,
            Top(
                Document(
                    Gate("top", formula)
                        + Events
                        + "<define-house-event name='on'><constant "
                        + "value='true'/></define-house-event><define-house-event name='unset'/>"
                )
            )
        );

    [Theory]
    [MemberData(nameof(Expressions))]
    public void Every_expression_has_its_value_in_an_event_and_in_a_parameter(string expression, double expected)
    {
        Near.Equal(expected, Top(Document(Gate("top", A) + Event("a", expression))));
        Near.Equal(
            expected,
            Top(
                Document(
                    Gate("top", A)
                        + Event("a", "<parameter name='a'/>")
                        + $"<define-parameter name='a'>{Floats(expression)}</define-parameter>"
                )
            )
        );
    }

    [Theory]
    [InlineData("beta-factor", "<factor>0.2</factor>", 0.08, 0, 0.02)]
    [InlineData(
        "MGL",
        "<factors><factor level='3'>0.4</factor><factor level='2'>0.2</factor></factors>",
        0.08,
        0.006,
        0.008
    )]
    [InlineData("MGL", "<factors><factor level='2'>0.2</factor></factors>", 0.08, 0.01, 0)]
    [InlineData(
        "alpha-factor",
        "<factors><factor>0.7</factor><factor>0.2</factor><factor>0.1</factor></factors>",
        0.07 / 1.4,
        0.02 / 1.4,
        0.03 / 1.4
    )]
    [InlineData(
        "phi-factor",
        "<factors><factor>0.7</factor><factor>0.2</factor><factor>0.1</factor></factors>",
        0.07,
        0.02,
        0.01
    )]
    public void Every_group_model_gives_its_events(string model, string factors, double one, double two, double three)
    {
        // Without the triple event, all three fail with no double event, with one, or with more.
        double rest =
            Math.Pow(1 - two, 3) * Math.Pow(one, 3)
            + 3 * two * Math.Pow(1 - two, 2) * one
            + 3 * two * two * (1 - two)
            + Math.Pow(two, 3);
        Near.Equal(three + (1 - three) * rest, Top(Document(Group(model, factors))));
    }

    [Fact]
    public void Private_names_belong_to_their_containers()
    {
        static string Train(string name, string chance) =>
            $"<define-component name='{name}' "
            + $"role='private'>{Gate("lost", A)}{Event("a", chance, "private")}</define-component>";
        Near.Equal(
            0.1 * 0.2 * 0.5,
            Top(
                Document(
                    Gate("top", $"<and>{A}<gate name='left.lost'/><gate name='tree.right.lost'/></and>")
                        + Event("a", "0.5")
                        + Train("left", "0.1")
                        + Train("right", "0.2")
                )
            )
        );
    }

    [Fact]
    public void A_public_name_comes_before_a_private_one_further_out_with_a_warning()
    {
        var run = Run(
            Document(
                $"{Event("a", "0.1", "private")}\n<define-component name='inner'>{Gate("top", A)}</define-component>"
            ),
            $"<opsa-mef><model-data>{Event("a", "0.2")}</model-data></opsa-mef>"
        );
        Assert.Equal(0.2, run["top_probability"].Number);
        Assert.Equal(3, Assert.Single(run.Diagnostics, each => each.Code == "REL0451").Line);
    }

    [Fact]
    public void Names_that_mean_something_in_the_language_are_kept_apart()
    {
        string[] names =
        [
            "h",
            "year",
            "and",
            "true",
            "exp",
            "exponential_at",
            "mission_time",
            "top_probability_2",
            "PUMP-01",
            "report",
        ];
        Near.Equal(
            1 - Math.Exp(-0.0876),
            Top(
                Document(
                    Gate("top", $"<or>{string.Concat(names.Select(name => $"<event name='{name}'/>"))}</or>")
                        + string.Concat(names.Select(name => Event(name, $"<exponential>1e-6 {Time}</exponential>")))
                )
            )
        );
    }

    [Fact]
    public void Several_files_make_one_clean_model_with_their_labels()
    {
        using var folder = new TempFolder();
        string[] files =
        [
            folder.Write(
                "tree.xml",
                Document(
                    Gate(
                        "top",
                        "<label>No\n flow</label><attributes><attribute name='room' "
                            + $"value='12'/></attributes><or>{A}{B}</or>"
                    ) + Gate("other", B)
                )
            ),
            folder.Write(
                "data.xml",
                "<opsa-mef><model-data>"
                    + Event("a", $"<exponential>0.001 {Time}</exponential>")
                    + Event("b", "0.2")
                    + "</model-data></opsa-mef>"
            ),
        ];
        var imported = Relia.Run(["import", .. files]);
        Assert.Contains("# No flow\n# room: 12\nfault top = a or b\n", imported.Output);
        Assert.Equal("", imported.Errors);
        Assert.Empty(Rel.Run(imported.Output).Diagnostics);
        var results = Relia
            .Run(["run", .. files, "--set", "mission_time=100 h", "--format", "json"])
            .Json.GetProperty("results");
        Near.Equal(1 - 0.8 * Math.Exp(-0.1), results[0].GetProperty("value").GetDouble());
        Near.Equal(0.2, results[1].GetProperty("value").GetDouble());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_tree_ten_thousand_gates_deep_is_solved(bool isNested)
    {
        var levels = Enumerable
            .Range(0, DeepTree.Depth)
            .Select(i =>
                (Index: i, Open: $"<{DeepTree.Logic(i)}><event name='e{i}'/>", Close: $"</{DeepTree.Logic(i)}>")
            )
            .ToList();
        string last = $"g{DeepTree.Depth}",
            gates = isNested
                ? Gate(
                    "g0",
                    $"{string.Concat(levels.Select(level => level.Open))}<event "
                        + $"name='{last}'/>{string.Concat(levels.Select(level => level.Close).Reverse())}"
                )
                : string.Join(
                    '\n',
                    levels.Select(level =>
                        Gate($"g{level.Index}", $"{level.Open}<event name='g{level.Index + 1}'/>{level.Close}")
                    )
                );
        string events = string.Join(
            '\n',
            levels.Select(level => Event($"e{level.Index}", $"{DeepTree.Chance(level.Index)}"))
        );
        Near.Equal(DeepTree.Probability, Run(Document(gates + events + Event(last, "0.5")))["g0_probability"].Number);
    }

    [Fact]
    public void A_gate_of_five_thousand_inputs_is_solved()
    {
        var names = Enumerable.Range(0, 5000).Select(i => $"e{i}").ToList();
        Near.Equal(
            1 - Math.Pow(0.9999, 5000),
            Top(
                Document(
                    Gate("top", $"<or>{string.Concat(names.Select(name => $"<event name='{name}'/>"))}</or>")
                        + string.Concat(names.Select(name => Event(name, "0.0001")))
                )
            )
        );
    }
}
