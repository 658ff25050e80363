using ReliaLang.Formatting;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>One single value of a run, as snapshots and diffs compare it: a number with its unit, or a text.</summary>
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

    private const string RequirementOpening = "require ";

    private static readonly string[] LabelFields = [".sequence", ".name"];

    public (string Scenario, string Name) Key => (Scenario, Name);

    public bool IsRequirement => Name.StartsWith(RequirementOpening, StringComparison.Ordinal);

    public bool HasError => Error > 0;

    /// <summary>How far its complement may be off, if it was read from a snapshot that kept only ten digits.</summary>
    public double Rounding { get; init; }

    /// <summary>The sequence or the item that its row is about; null for any other figure.</summary>
    public string? RowLabel { get; init; }

    /// <summary>Every figure of a run, in an order that does not depend on the order of the declarations.</summary>
    public static List<Figure> Of(RunResult run)
    {
        var results = run.Results.OrderBy(result => result.Name, StringComparer.Ordinal).SelectMany(Leaves);
        var verdicts = run
            .Requirements.Select(each => new Figure(each.Scenario, NameOf(each), each.Outcome))
            .OrderBy(figure => figure.Name, StringComparer.Ordinal)
            .DistinctBy(figure => figure.Key);
        return
        [
            .. results
                .Concat(verdicts)
                .OrderBy(figure => figure.Scenario != Running.Session.Base)
                .ThenBy(figure => figure.Scenario, StringComparer.Ordinal),
        ];
    }

    /// <summary>A requirement with no name goes by its condition, in a spelling that layout does not change.</summary>
    public static string NameOf(Requirement requirement)
    {
        if (requirement.Declaration.Syntax is { Name: null, Value: { } condition })
            return RequirementOpening + JsonText.Quoted(Formatter.OneLine(condition.At));
        return RequirementOpening + Names.Written(requirement.Name);
    }

    public bool Agrees(Figure other, double tolerance)
    {
        if (Text != other.Text || Unit != other.Unit)
            return false;
        if (Number == other.Number)
            return true;
        double smaller = Math.Min(Math.Abs(Number), Math.Abs(other.Number));
        if (!(double.IsFinite(Number) && Math.Abs(Number - other.Number) <= tolerance * smaller))
            return false;
        if (Complement.Of(this) is not { } own || Complement.Of(other) is not { } others)
            return true;
        return Math.Abs(own - others)
            <= tolerance * Math.Min(own, others) + Rounding + other.Rounding + Complement.Noise;
    }

    /// <summary>The change to a later figure, over this one's size; null unless both are numbers in one unit.</summary>
    public double? RelativeChange(Figure later)
    {
        if (Text is not null || later.Text is not null || Unit != later.Unit)
            return null;
        if (Number == later.Number)
            return 0;
        return double.IsInfinity(Number) ? -Math.Sign(Number) : (later.Number - Number) / Math.Abs(Number);
    }

    public string Spelling(int digits)
    {
        if (Text is not null)
            return Text;
        string infinity = Number > 0 ? "Infinity" : "-Infinity";
        string number = double.IsFinite(Number) ? Wording.Number(Number, digits) : infinity;
        string error = HasError ? $" ± {Wording.Number(Error, 2)}" : "";
        string unit = Unit.Length > 0 ? $" {Unit}" : "";
        return number + error + unit;
    }

    private static IEnumerable<Figure> Leaves(Result result)
    {
        var leaves = result.Value.Leaves(Step(result.Name), Step).ToList();
        var labelByRow = new Dictionary<string, string>();
        foreach (var (path, value) in leaves)
        {
            string? field = Array.Find(LabelFields, each => path.EndsWith(each, StringComparison.Ordinal));
            if (value.Kind == ResultKind.Text && field is not null)
                labelByRow.TryAdd(path[..^field.Length], Spelling(value));
        }

        foreach (var (path, value) in leaves)
        {
            string row = path[..Math.Max(0, path.LastIndexOf('.'))];
            yield return value.Kind == ResultKind.Number
                ? new Figure(result.Scenario, path, null, value.Number, value.Unit, value.Error ?? 0)
                {
                    RowLabel = labelByRow.GetValueOrDefault(row),
                }
                : new Figure(result.Scenario, path, Spelling(value));
        }
    }

    /// <summary>A column's name from a file may hold what backticks cannot.</summary>
    private static string Step(string name) =>
        name.Any(letter => letter == '`' || char.IsControl(letter)) ? JsonText.Quoted(name) : Names.Written(name);

    private static string Spelling(ResultValue value)
    {
        if (value.Kind == ResultKind.Text)
            return JsonText.Quoted(value.ToString());
        return value.Raw is MissingValue ? "missing" : value.ToString();
    }
}
