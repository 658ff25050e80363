using System.Globalization;
using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>A piece of .rel text, and how tightly it binds.</summary>
internal readonly record struct Term(string Text, Tightness Tightness = Tightness.Atom)
{
    public bool IsCondition => Tightness is > Tightness.Choice and <= Tightness.Comparison || Text is "true" or "false";

    /// <summary>The text, in brackets unless it binds at least this tightly.</summary>
    public string In(Tightness context) => Tightness >= context ? Text : $"({Text})";
}

internal enum Tightness
{
    Choice,
    Junction,
    Negation,
    Comparison,
    Sum,
    Product,
    Sign,
    Atom,
}

/// <summary>Writes the formulas and expressions of one Open-PSA definition as .rel text.</summary>
/// <param name="declare">Adds a declaration of a part that needs a name of its own.</param>
internal sealed class MefTerms(
    MefDefinition owner,
    MefNames names,
    Action<string, Element> declare,
    DiagnosticBag diagnostics
)
{
    /// <summary>Well inside the limit of nesting, and about as deep as a reader can follow.</summary>
    private const int DeepestInline = 20;

    private static readonly string[] Functions =
    [
        "abs",
        "acos",
        "asin",
        "atan",
        "cos",
        "cosh",
        "exp",
        "log10",
        "sin",
        "sinh",
        "tan",
        "tanh",
        "sqrt",
        "ceil",
        "floor",
    ];
    private static readonly Dictionary<string, string> Comparisons = new()
    {
        ["eq"] = "==",
        ["df"] = "!=",
        ["lt"] = "<",
        ["gt"] = ">",
        ["leq"] = "<=",
        ["geq"] = ">=",
    };
    private int depth,
        parts;

    public bool UsesLibrary { get; set; }

    public static string Truth(Element constant) =>
        constant.Required("value") switch
        {
            "true" or "1" => "true",
            "false" or "0" => "false",
            var other => throw constant.Bad($"has the value '{Wording.Short(other)}'", "write true or false"),
        };

    public static int Whole(Element element, string attribute) =>
        int.TryParse(element.Required(attribute), out int number) && number >= 0
            ? number
            : throw element.Bad(
                $"has '{Wording.Short(element.Required(attribute))}' as its {attribute}",
                "write a whole number"
            );

    public Term Formula(Element element) => Nested(element, "fault", () =>
        {
            Term[] Inputs(int least = 1, int most = int.MaxValue) =>
                [.. Arguments(element, least, most).Select(Formula)];
            static Term Join(Term[] inputs, string sign) =>
                inputs is [var only]
                    ? only
                    : new(
                        string.Join($" {sign} ", inputs.Select(input => input.In(Tightness.Negation))),
                        Tightness.Junction
                    );
            static Term Not(Term input) => new($"not {input.In(Tightness.Atom)}", Tightness.Negation);
            static Term AtLeast(int count, Term[] inputs) =>
                new($"at_least({count}, {string.Join(", ", inputs.Select(input => input.Text))})");
            return element.Name switch
            {
                "gate" or "basic-event" or "house-event" or "event" => Leaf(
                    element,
                    names.Resolve(element, owner.Container, diagnostics)
                ),
                "constant" => Leaf(element, Truth(element)),
                "and" or "or" or "xor" => Join(Inputs(), element.Name),
                "not" => Not(Inputs(1, 1)[0]),
                "nand" or "nor" => Not(Join(Inputs(), element.Name[1..])),
                "iff" => element.Children.Count % 2 == 0 ? Not(Join(Inputs(), "xor")) : Join(Inputs(), "xor"),
                "imply" => Inputs(2, 2) is var both ? Join([Not(both[0]), both[1]], "or") : default,
                "atleast" => AtLeast(Whole(element, "min"), Inputs()),
                "cardinality" => (Whole(element, "min"), Whole(element, "max"), Inputs()) switch
                {
                    var (least, most, _) when least > most => throw element.Bad("has a min above its max", "swap them"),
                    var (least, most, inputs) when most >= inputs.Length => AtLeast(least, inputs),
                    var (least, most, inputs) => Join([AtLeast(least, inputs), Not(AtLeast(most + 1, inputs))], "and"),
                },
                _ => throw element.Unsupported("in a formula"),
            };
        });

    public Term Number(Element element) =>
        Expression(element) is var term && term.IsCondition
            ? new($"if {term.Text} then 1 else 0", Tightness.Choice)
            : term;

    /// <summary>The value of a param: its mean, and its law if it is a random deviate.</summary>
    public string ParamValue(Element element)
    {
        string[] Values(int least, int most) =>
            [.. Arguments(element, least, most).Select(each => Number(each).In(Tightness.Atom))];
        UsesLibrary |= element is { Name: "lognormal-deviate", Children.Count: 3 };
        return element.Name switch
        {
            "uniform-deviate" when Values(2, 2) is [var from, var to] =>
                $"({from} + {to}) / 2 ~ uniform(from: {from}, to: {to})",
            "normal-deviate" when Values(2, 2) is [var mean, var sd] => $"{mean} ~ normal(mean: {mean}, sd: {sd})",
            "gamma-deviate" when Values(2, 2) is [var shape, var scale] =>
                $"{shape} * {scale} ~ gamma(shape: {shape}, scale: {scale})",
            "beta-deviate" when Values(2, 2) is [var a, var b] => $"{a} / ({a} + {b}) ~ beta(a: {a}, b: {b})",
            "lognormal-deviate" => Values(2, 3) is var v && v.Length == 3
                ? $"{v[0]} ~ lognormal_by_mean({v[0]}, error_factor: {v[1]}, level: {v[2]})"
                : $"exp({v[0]} + {v[1]} ^ 2 / 2) ~ lognormal(median: exp({v[0]}), sigma: {v[1]})",
            "histogram" => Histogram(element),
            _ => Number(element).Text,
        };
    }

    private static List<Element> Arguments(Element element, int least, int most)
    {
        if (element.Children.Count >= least && element.Children.Count <= most)
            return element.Children;
        throw element.Bad(
            $"has {Wording.Count(element.Children.Count, "argument")}",
            $"it takes {(least == most ? $"{least}" : most == int.MaxValue ? $"at least {least}" : $"{least} to {most}")}"
        );
    }

    private static Term Leaf(Element element, string text, Tightness tightness = Tightness.Atom) =>
        Arguments(element, 0, 0) is not null ? new(text, tightness) : default;

    private string Condition(Element element, Tightness context) =>
        (
            Expression(element) is var term && term.IsCondition
                ? term
                : new($"{term.In(Tightness.Sum)} != 0", Tightness.Comparison)
        ).In(context);

    private Term Nested(Element element, string keyword, Func<Term> write)
    {
        bool isTooDeep = ++depth % DeepestInline == 0 && element.Children.Count > 0;
        var term = write();
        depth--;
        if (!isTooDeep)
            return term;
        string name = MefNames.Written(names.Fresh($"{owner.Name}_part{++parts}"));
        declare($"{keyword} {name} = {term.Text}", element);
        return keyword == "let" && term.IsCondition ? new Term(name, Tightness.Comparison) : new Term(name);
    }

    private Term Expression(Element element) => Nested(element, "let", () =>
        {
            Term[] Values(int least, int most) => [.. Arguments(element, least, most).Select(Number)];
            Term Chain(string sign, Tightness tightness) =>
                new(
                    string.Join(
                        $" {sign} ",
                        Values(1, int.MaxValue).Select((each, index) => each.In(index == 0 ? tightness : tightness + 1))
                    ),
                    tightness
                );
            Term Call(string name, int least, int most) =>
                new($"{name}({string.Join(", ", Values(least, most).Select(each => each.Text))})");
            Term Law(string name, params string[] labels)
            {
                UsesLibrary |= name != "periodic_test";
                return new(
                    $"{name}({string.Join(", ", Arguments(element, labels.Length, labels.Length).Zip(labels, (each, label) =>
                $"{label}: {(label == "available" ? Condition(each, Tightness.Choice) : Number(each).Text)}"))})"
                );
            }

            return element.Name switch
            {
                "float" or "int" => Literal(element),
                "bool" or "constant" => Leaf(element, Truth(element)),
                "parameter" => Leaf(element, names.Resolve(element, owner.Container, diagnostics)),
                "system-mission-time" or "mission-time" => Leaf(
                    element,
                    $"{MefImporter.MissionTime} / 1 h",
                    Tightness.Product
                ),
                "pi" => Leaf(element, "acos(-1)"),
                "neg" => new($"-{Values(1, 1)[0].In(Tightness.Atom)}", Tightness.Sign),
                "add" or "sub" => Chain(element.Name == "add" ? "+" : "-", Tightness.Sum),
                "mul" or "div" => Chain(element.Name == "mul" ? "*" : "/", Tightness.Product),
                "pow" => new(string.Join(" ^ ", Values(2, 2).Select(each => each.In(Tightness.Atom))), Tightness.Sign),
                "log" => Call("ln", 1, 1),
                "mod" => Call("mod", 2, 2),
                "min" or "max" or "mean" => Call(element.Name, 1, int.MaxValue),
                var name when Functions.Contains(name) => Call(name, 1, 1),
                var name when Comparisons.TryGetValue(name, out string? sign) => new(
                    string.Join($" {sign} ", Values(2, 2).Select(each => each.In(Tightness.Sum))),
                    Tightness.Comparison
                ),
                "not" => new($"not {Condition(Arguments(element, 1, 1)[0], Tightness.Atom)}", Tightness.Negation),
                "and" or "or" => new(
                    string.Join(
                        $" {element.Name} ",
                        Arguments(element, 1, int.MaxValue).Select(each => Condition(each, Tightness.Negation))
                    ),
                    Tightness.Junction
                ),
                "ite" => Choice([(Arguments(element, 3, 3)[0], element.Children[1])], element.Children[2]),
                "switch" => Choice(
                    Arguments(element, 1, 1000)[..^1]
                        .Select(each =>
                            each.Name == "case"
                                ? (Arguments(each, 2, 2)[0], each.Children[1])
                                : throw each.Unsupported("among the cases of a <switch>")
                        ),
                    element.Children[^1]
                ),
                "exponential" => Law("exponential_at", "rate", "at"),
                "GLM" => Law("glm_at", "on_demand", "rate", "repair", "at"),
                "Weibull" => Law("weibull_at", "scale", "shape", "shift", "at"),
                "periodic-test" => element.Children.Count switch
                {
                    4 => Law("periodic_test", "rate", "every", "first", "at"),
                    5 => Law("periodic_test", "rate", "repair", "every", "first", "at"),
                    11 => Law(
                        "periodic_test",
                        "rate",
                        "rate_in_test",
                        "repair",
                        "every",
                        "first",
                        "damage",
                        "duration",
                        "available",
                        "coverage",
                        "bad_restart",
                        "at"
                    ),
                    var count => throw element.Bad($"has {Wording.Count(count, "argument")}", "it takes 4, 5 or 11"),
                },
                "uniform-deviate"
                or "normal-deviate"
                or "lognormal-deviate"
                or "gamma-deviate"
                or "beta-deviate"
                or "histogram" => Deviate(element),
                _ => throw element.Unsupported("in an expression"),
            };
        });

    private static Term Literal(Element element) =>
        double.TryParse(element.Required("value"), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
        && (element.Name == "float" || double.IsInteger(value))
            ? Leaf(element, Wording.Exact(value), value < 0 ? Tightness.Sign : Tightness.Atom)
            : throw element.Bad(
                $"has the value '{Wording.Short(element.Required("value"))}'",
                element.Name == "int" ? "write a whole number" : "write a number with a decimal point, such as 1.5e-3"
            );

    private Term Choice(IEnumerable<(Element Condition, Element Value)> cases, Element otherwise) =>
        new(
            string.Concat(
                cases.Select(each =>
                    $"if {Condition(each.Condition, Tightness.Junction)} then {Number(each.Value).In(Tightness.Sum)} else "
                )
            ) + Number(otherwise).Text,
            Tightness.Choice
        );

    /// <summary>Only a param can have a law, so a deviate inside an expression gets one of its own.</summary>
    private Term Deviate(Element element)
    {
        string name = MefNames.Written(names.Fresh($"{owner.Name}_value"));
        declare($"param {name} = {ParamValue(element)}", element);
        return new Term(name);
    }

    private string Histogram(Element element)
    {
        var bins = Arguments(element, 2, int.MaxValue)[1..]
            .ConvertAll(bin =>
                bin.Name == "bin" ? Arguments(bin, 2, 2) : throw bin.Unsupported("among the bins of a <histogram>")
            );
        diagnostics.Report(
            DiagnosticKind.MefReading,
            element.At,
            "the second number of each <bin> is read as its weight, as SCRAM does; the standard's text takes it as the bin's value",
            "if the values were meant, write their mean in place of the histogram"
        );
        string edges = string.Join(
            ", ",
            bins.Select(bin => bin[0]).Prepend(element.Children[0]).Select(edge => Number(edge).Text)
        );
        string law =
            $"histogram(edges: [{edges}], weights: [{string.Join(", ", bins.Select(bin => Number(bin[1]).Text))}])";
        return $"mean({law}) ~ {law}";
    }
}
