using System.Globalization;
using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Review;

/// <summary>Reads the text of a <see cref="Snapshot"/>.</summary>
internal sealed class SnapshotReader(SourceText source)
{
    private const string WriteAfresh = "run 'relia test --accept' to write it afresh, and review the change in git";

    private static readonly string[] ConflictMarkers = ["<<<<", "====", ">>>>"];

    /// <exception cref="ModelException">The text is not a sound snapshot.</exception>
    public Snapshot Read()
    {
        var all = source.LineStarts.Select((start, index) => new Line(source.Line(index).Trim(), start)).ToList();
        var lines = all.FindAll(line => line.Text is [not '#', ..]);
        if (lines.Find(line => ConflictMarkers.Any(line.StartsWith)) is { } marker)
            throw Bad(
                marker,
                "this snapshot holds the markers of a git merge conflict",
                "settle the conflict in the model, and then run 'relia test --accept'"
            );
        CheckVersion(lines.FirstOrDefault(new Line("", 0)));
        return new Snapshot(Figures(lines.Skip(1)), Edition(all));
    }

    private static Figure? Parse(string line)
    {
        const string AfterScenario = ": ";
        const string AfterName = " = ";
        int colon = Find(line, AfterScenario, 0);
        int equals = colon < 0 ? -1 : Find(line, AfterName, colon);
        if (equals < 0)
            return null;
        string scenario = line[..colon].Trim('`');
        string name = line[(colon + AfterScenario.Length)..equals];
        string value = line[(equals + AfterName.Length)..];

        string[] words = value.Split(' ');
        bool isNumber = double.TryParse(words[0], NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!isNumber || double.IsNaN(number))
            return new Figure(scenario, name, value);
        var figure = words is [_, "±", var error, .. var unit]
            ? new Figure(scenario, name, null, number, string.Join(' ', unit), ParseError(error))
            : new Figure(scenario, name, null, number, string.Join(' ', words[1..]));
        bool isRounded = words[0].TrimStart('0', '.').Count(char.IsAsciiDigit) <= Snapshot.Digits;
        return isRounded ? figure with { Rounding = 0.5 * Math.Pow(10, -Snapshot.Digits) } : figure;
    }

    /// <summary>An error that cannot be read counts as none, so that damage never makes figures agree.</summary>
    private static double ParseError(string word)
    {
        if (word == Wording.Number(double.PositiveInfinity))
            return double.PositiveInfinity;
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double error) && error > 0
            ? error
            : 0;
    }

    /// <summary>Where a sign first stands outside quotes and backticks.</summary>
    private static int Find(string line, string sign, int start)
    {
        char? quote = null;
        for (int i = start; i < line.Length; i++)
        {
            if (quote == '"' && line[i] == '\\')
                i++;
            else if (quote is not null)
                quote = line[i] == quote ? null : quote;
            else if (line[i] is '"' or '`')
                quote = line[i];
            else if (line.AsSpan(i).StartsWith(sign))
                return i;
        }
        return -1;
    }

    private void CheckVersion(Line first)
    {
        if (
            !first.StartsWith(Snapshot.Opening) || !int.TryParse(first.Text[Snapshot.Opening.Length..], out int version)
        )
            throw Bad(first, $"this is not a snapshot: it does not start with '{Snapshot.Opening}{Snapshot.Version}'");
        if (version != Snapshot.Version)
            throw Bad(
                first,
                $"this snapshot has format version {version}, and this relia reads version {Snapshot.Version}",
                "use a newer relia"
            );
    }

    private int Edition(List<Line> lines)
    {
        var records = lines.FindAll(line => line.StartsWith(Snapshot.EditionOpening.TrimEnd()));
        if (records.Count == 0)
            return Snapshot.FirstEdition;
        if (records.Count > 1)
            throw Bad(records[1], "the snapshot gives the edition of its random numbers twice");
        string number = records[0].Text[Snapshot.EditionOpening.TrimEnd().Length..];
        if (!int.TryParse(number, out int edition) || edition < Snapshot.FirstEdition)
            throw Bad(records[0], "the edition of the random numbers is not a whole number from 1");
        return edition;
    }

    private List<Figure> Figures(IEnumerable<Line> lines)
    {
        var figures = new List<Figure>();
        var seen = new HashSet<(string, string)>();
        foreach (var line in lines)
        {
            if (Parse(line.Text) is not { } figure)
                throw Bad(line, "this line of the snapshot is not 'scenario: name = value'");
            if (!seen.Add(figure.Key))
                throw Bad(line, $"the snapshot gives '{figure.Name}' twice");
            figures.Add(figure);
        }
        return figures;
    }

    private ModelException Bad(Line line, string message, string help = WriteAfresh) =>
        new(DiagnosticKind.BadSnapshot, message, help, new Location(source, line.Start, line.Start + line.Text.Length));

    private sealed record Line(string Text, int Start)
    {
        public bool StartsWith(string opening) => Text.StartsWith(opening, StringComparison.Ordinal);
    }
}
