using System.Globalization;
using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Review;

/// <summary>The .snap format: a line with its version, and then "scenario: name = value unit" for each figure.</summary>
internal static class Snapshot
{
    private const int Version = 1,
        Digits = 10;
    private const string Opening = "relia snapshot ";

    public static string PathFor(string model) => Path.ChangeExtension(model, ".snap");

    public static string Write(IEnumerable<Figure> figures)
    {
        var text = new StringBuilder($"{Opening}{Version}\n");
        foreach (var figure in figures)
            text.Append(Names.Written(figure.Scenario))
                .Append(": ")
                .Append(figure.Name)
                .Append(" = ")
                .Append(figure.Spelling(Digits))
                .Append('\n');
        return text.ToString();
    }

    public static List<Figure> Read(SourceText source)
    {
        var lines = Enumerable
            .Range(0, source.LineStarts.Length)
            .Select(index => (Text: source.Line(index).Trim(), Start: source.LineStarts[index]))
            .Where(line => line.Text is [not '#', ..])
            .ToList();
        ModelException Bad(
            (string Text, int Start) line,
            string message,
            string help = "run 'relia test --accept' to write it afresh, and review the change in git"
        ) =>
            new(
                DiagnosticKind.BadSnapshot,
                message,
                help,
                new Location(source, line.Start, line.Start + (line.Text?.Length ?? 0))
            );
        if (
            lines.Find(line =>
                line.Text is ['<', '<', '<', '<', ..] or ['=', '=', '=', '=', ..] or ['>', '>', '>', '>', ..]
            ) is
            { Text: not null } marker
        )
            throw Bad(
                marker,
                "this snapshot holds the markers of a git merge conflict",
                "settle the conflict in the model, and then run 'relia test --accept'"
            );
        if (
            lines is not [var first, ..]
            || !first.Text.StartsWith(Opening, StringComparison.Ordinal)
            || !int.TryParse(first.Text[Opening.Length..], out int version)
        )
            throw Bad(lines.FirstOrDefault(), $"this is not a snapshot: it does not start with '{Opening}{Version}'");
        if (version != Version)
            throw Bad(
                first,
                $"this snapshot has format version {version}, and this relia reads version {Version}",
                "use a newer relia"
            );

        var seen = new HashSet<(string, string)>();
        return
        [
            .. lines
                .Skip(1)
                .Select(line =>
                    Parse(line.Text) is not { } figure
                        ? throw Bad(line, "this line of the snapshot is not 'scenario: name = value'")
                    : seen.Add(figure.Key) ? figure
                    : throw Bad(line, $"the snapshot gives '{figure.Name}' twice")
                ),
        ];
    }

    private static Figure? Parse(string line)
    {
        int colon = Find(line, ": ", 0),
            equals = colon < 0 ? -1 : Find(line, " = ", colon);
        if (equals < 0)
            return null;
        var (scenario, name, value) = (line[..colon].Trim('`'), line[(colon + 2)..equals], line[(equals + 3)..]);
        string[] words = value.Split(' ');
        if (
            !double.TryParse(words[0], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || double.IsNaN(number)
        )
            return new Figure(scenario, name, value);
        bool hasError = words is [_, "±", _, ..];
        double error =
            !hasError ? 0
            : double.TryParse(words[2], CultureInfo.InvariantCulture, out double stated) ? stated
            : double.PositiveInfinity;
        return new Figure(scenario, name, null, number, string.Join(' ', words[(hasError ? 3 : 1)..]), error);
    }

    /// <summary>Where a sign first stands outside quotes and backticks.</summary>
    private static int Find(string line, string sign, int start)
    {
        for (var (i, quote) = (start, '\0'); i < line.Length; i++)
        {
            if (quote == '"' && line[i] == '\\')
                i++;
            else if (quote != '\0')
                quote = line[i] == quote ? '\0' : quote;
            else if (line[i] is '"' or '`')
                quote = line[i];
            else if (line.AsSpan(i).StartsWith(sign))
                return i;
        }
        return -1;
    }
}
