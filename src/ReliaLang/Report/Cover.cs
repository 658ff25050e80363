using System.Text;
using ReliaLang.Compiling;
using ReliaLang.Output;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>What the model says of its report, in a record that it calls <c>document</c>.</summary>
internal sealed class Cover
{
    private const string TitleField = "title";
    private const int LongestHeader = 110;

    private static readonly string[] Signers = ["prepared_by", "checked_by", "approved_by"];

    private readonly OrderedDictionary<string, string> fields = [];
    private readonly string fileName;

    public Cover(Study study)
    {
        fileName = Path.GetFileName(study.Path);
        var declared = study.Model.Main.Values.GetValueOrDefault("document");
        if (
            declared is not { Kind: DeclarationKind.Let or DeclarationKind.Param, Measures: false }
            || study.ValueOf(declared) is not RecordValue record
        )
            return;
        Declaration = declared;
        foreach (string name in record.Names)
            fields[name] = Figures.WithUnit(new ResultValue(record[name]));
    }

    public Binding.DeclarationSymbol? Declaration { get; }

    public string Title => fields.GetValueOrDefault(TitleField) ?? fileName;

    /// <summary>The project, the revision and whatever else it gives, with the model's file.</summary>
    public List<(string Label, string Text)> Facts =>
        [
            .. fields
                .Where(each => each.Key != TitleField && !Signers.Contains(each.Key))
                .Select(each => (LabelOf(each.Key), each.Value)),
            ("Model", fileName),
        ];

    /// <summary>A name is empty where the model gives none.</summary>
    public List<(string Label, string Text)> Signatures =>
        [.. Signers.Select(role => (LabelOf(role), fields.GetValueOrDefault(role, "")))];

    /// <summary>A style rule that repeats the title and the revision on each printed page after the first.</summary>
    public string RunningHeader()
    {
        string? revision = fields.TryGetValue("revision", out string? given) ? $"revision {given}" : null;
        string text = RuleWording.Joined(" · ", Title, fields.GetValueOrDefault("project"), revision)!;

        // All but letters and digits are escaped, so that the model's text cannot end the string or the style sheet.
        var letters = text.EnumerateRunes()
            .Take(LongestHeader)
            .Select(letter => Rune.IsLetterOrDigit(letter) ? $"{letter}" : $"\\{letter.Value:x6} ");
        string header = $"@page {{ @top-left {{ content: \"{string.Concat(letters)}\"; }} }}";
        return header + "\n@page :first { @top-left { content: none; } }";
    }

    public string Markup()
    {
        string facts = string.Concat(
            Facts.Select(fact => $"<div>{Html.Text("dt", fact.Label)}{Html.Text("dd", fact.Text)}</div>")
        );
        var signatures = new Grid("", "name", "date", "signature");
        foreach (var (role, name) in Signatures)
            signatures.Add(role, name, "", "");
        return $"<dl class=\"facts\">{facts}</dl>\n<div class=\"signatures\">{Html.Table(signatures)}</div>";
    }

    private static string LabelOf(string name) =>
        name.Length == 0 ? "" : char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');
}
