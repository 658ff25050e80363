using ReliaLang.Formatting;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>One single value of a run, as snapshots and diffs compare it: a number with its unit, or else a text.</summary>
/// <param name="Name">Its path in a report, or "require" and the requirement's name.</param>
internal sealed record Figure(
    string Scenario,
    string Name,
    string? Text,
    double Number = 0,
    string Unit = "",
    double Error = 0
)
{
    public const double UsualTolerance = 1e-6;

    public (string Scenario, string Name) Key => (Scenario, Name);

    public bool IsRequirement => Name.StartsWith("require ", StringComparison.Ordinal);

    /// <summary>Every figure of a run, in an order that does not depend on the order of the declarations.</summary>
    public static List<Figure> Of(RunResult run)
    {
        var results = run
            .Results.OrderBy(result => result.Name, StringComparer.Ordinal)
            .SelectMany(result =>
                Leaves(Step(result.Name), result.Value)
                    .Select(leaf =>
                        leaf.Value.Kind == ResultKind.Number
                            ? new Figure(
                                result.Scenario,
                                leaf.Path,
                                null,
                                leaf.Value.Number,
                                leaf.Value.Unit,
                                leaf.Value.Error ?? 0
                            )
                            : new Figure(result.Scenario, leaf.Path, Spelling(leaf.Value))
                    )
            );
        var verdicts = run
            .Requirements.Select(each => new Figure(each.Scenario, NameOf(each), each.Outcome))
            .OrderBy(figure => figure.Name, StringComparer.Ordinal);
        return
        [
            .. results
                .Concat(verdicts.DistinctBy(figure => figure.Key))
                .OrderBy(figure => figure.Scenario != Running.Session.Base)
                .ThenBy(figure => figure.Scenario, StringComparer.Ordinal),
        ];
    }

    /// <summary>A requirement with no name goes by its condition, in a spelling that layout does not change.</summary>
    public static string NameOf(Requirement requirement) =>
        "require "
        + (
            requirement.Declaration.Syntax is { Name: null, Value: { } condition }
                ? Quoted(Formatter.OneLine(condition.At))
                : Names.Written(requirement.Name)
        );

    public static string Quoted(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '"' or '\\' ? $"\\{letter}" : letter == '\n' ? "\\n" : char.IsControl(letter) || letter is '\u2028' or '\u2029' ? $"\\u{(int)letter:x4}" : $"{letter}"))}\"";

    public bool Agrees(Figure other, double tolerance) =>
        Text == other.Text
        && Unit == other.Unit
        && (
            Number == other.Number
            || (
                double.IsFinite(Number)
                && Math.Abs(Number - other.Number) <= tolerance * Math.Min(Math.Abs(Number), Math.Abs(other.Number))
            )
        );

    /// <summary>The change from this to a later figure, over this one's size; null unless both are numbers in one unit.</summary>
    public double? RelativeChange(Figure later) =>
        Text is not null || later.Text is not null || Unit != later.Unit ? null
        : Number == later.Number ? 0
        : double.IsInfinity(Number) ? -Math.Sign(Number)
        : (later.Number - Number) / Math.Abs(Number);

    public string Spelling(int digits) =>
        Text
        ?? $"{(double.IsFinite(Number) ? Wording.Number(Number, digits) : Number > 0 ? "Infinity" : "-Infinity")}"
            + $"{(Error > 0 ? $" ± {Wording.Number(Error, 2)}" : "")}{(Unit.Length > 0 ? " " + Unit : "")}";

    private static IEnumerable<(string Path, ResultValue Value)> Leaves(string path, ResultValue value) =>
        value.Raw switch
        {
            ListValue { Count: > 0 } list => list.SelectMany(
                (item, index) => Leaves($"{path}[{index + 1}]", new ResultValue(item))
            ),
            RecordValue { Names.Length: > 0 } record => record.Names.SelectMany(
                (name, field) => Leaves($"{path}.{Step(name)}", new ResultValue(record[field]))
            ),
            _ => [(path, value)],
        };

    /// <summary>A column's name from a file may hold what backticks cannot.</summary>
    private static string Step(string name) =>
        name.Any(letter => letter == '`' || char.IsControl(letter)) ? Quoted(name) : Names.Written(name);

    private static string Spelling(ResultValue value) =>
        value.Kind == ResultKind.Text ? Quoted(value.ToString())
        : value.Raw is MissingValue ? "missing"
        : value.ToString();
}
