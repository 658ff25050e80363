using System.Security.Cryptography;
using System.Text;
using ReliaLang.Binding;
using ReliaLang.Engines;
using ReliaLang.Output;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>What the results rest on: the inputs, the methods and the files.</summary>
internal sealed class Provenance(Study study)
{
    private const int MostDeclarations = 500;
    private const int MostLines = 40;
    private const int MostLetters = 4000;
    private const int MostLettersOfParam = 300;

    /// <param name="cover">The declaration that the top of the page shows, if any.</param>
    public string Inputs(DeclarationSymbol? cover) => Params() + Scenarios() + Declarations(cover);

    public string Methods()
    {
        var results = study.Run.Results.Select(result => (result.Name, result.Methods));
        var requirements = study.Run.Requirements.Select(each =>
            (Name: Wording.Short(each.Name), Methods: MethodsOf(each))
        );
        var namesByMethods = results
            .Concat(requirements)
            .GroupBy(each => each.Name)
            .GroupBy(same => same.Aggregate(Engines.Methods.None, (all, each) => all | each.Methods), same => same.Key);
        var grid = new Grid("results and requirements", "how they were computed");
        foreach (var names in namesByMethods)
        {
            string how = names.Key.Describe() ?? "directly from the inputs, with no measure of a system";
            grid.Add(string.Join(", ", names), how);
        }
        return grid.Rows.Count == 0 ? "" : Html.Table(grid);
    }

    public IEnumerable<(string Name, string Hash)> Hashes()
    {
        var own = study
            .Files.Select(file => (Name: study.Relative(file.Key), Hash: Hash(file.Value)))
            .Distinct()
            .OrderBy(file => file.Name, StringComparer.Ordinal);
        var standard = study
            .Model.Files.Select(file => file.Tree.Source)
            .Where(source => source.IsStandard)
            .Select(source => (Name: source.Path, Hash: Hash(Encoding.UTF8.GetBytes(source.Text))));
        return own.Concat(standard);
    }

    public string Files()
    {
        var rows = Hashes().Select(file => $"{Html.Cell(file.Name)}<td>{Html.Text("code", file.Hash)}</td>");
        string note =
            $"Made by relia {Release.Version} from these files. Paths are relative to the model's folder. "
            + "A text file is hashed with its line ends as LF.";
        return Html.Text("p", note) + Html.Table([Html.Head("file"), Html.Head("SHA-256")], rows);
    }

    /// <summary>Git may change the line ends of any file that has no zero byte, so those do not count.</summary>
    private static string Hash(byte[] bytes)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var rest = bytes.AsSpan();
        bool isText = !rest.Contains((byte)0);
        while (isText && rest.IndexOf("\r\n"u8) is >= 0 and var end)
        {
            hash.AppendData(rest[..end]);
            rest = rest[(end + 1)..];
        }
        hash.AppendData(rest);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static string Shown(Value value)
    {
        if (value.Weight <= 40 && value is not TableValue)
            return Figures.WithUnit(new ResultValue(value), 10);
        return value is ListValue list ? $"{list.Kind} of {list.Count:N0}" : value.Kind;
    }

    private static string Excerpt(DeclarationSymbol symbol)
    {
        string text = symbol.Syntax.At.Text;
        string kept = string.Join('\n', text[..Math.Min(text.Length, MostLetters)].Split('\n').Take(MostLines));
        return kept.Length < text.Length ? $"{kept}\n… (the rest is in the file)" : text;
    }

    private static string Part(string heading, string[] header, List<string> rows)
    {
        if (rows.Count == 0)
            return "";
        int hidden = rows.Count - MostDeclarations;
        return Html.Text("h3", heading)
            + Html.Table(header.Select(name => Html.Head(name)), rows.Take(MostDeclarations))
            + Html.Note(hidden > 0 ? $"{hidden:N0} more are in the files." : null);
    }

    private Methods MethodsOf(Requirement requirement) =>
        study.Session.Enter(requirement.Scenario, Evaluating.Mode.Solve)
            ? study.Session.Evaluator.Evaluate(requirement.Declaration).Trace.Methods
            : Engines.Methods.None;

    private string Place(DeclarationSymbol symbol) => $"<td class=\"place\">{Html.Escape(study.Place(symbol))}</td>";

    private string Params()
    {
        var all = study.Declarations.Where(symbol => symbol.Kind == DeclarationKind.Param);
        return Part("Parameters", ["parameter", "value in base", "place"], [.. all.Select(ParamRow)]);
    }

    private string ParamRow(DeclarationSymbol param)
    {
        string written = Parser.OneLine(param.Syntax.Value!.At);
        if (param.Syntax.Distribution is { } distribution)
            written += $" ~ {Parser.OneLine(distribution.At)}";
        if (written.Length > MostLettersOfParam)
            written = Wording.Short(written);

        string? set = study.Options.Replacements.FirstOrDefault(each => each.Key.Trim('`') == param.Name).Value;
        string value = Shown(study.ValueOf(param, Running.Session.Base));
        bool isLiteral =
            param.Uses.All(used => used.Kind == DeclarationKind.Unit) && param.Syntax.Value is not CallSyntax;
        string? computed = isLiteral ? null : $"which is {value}";
        string? note = set is null ? computed : $"replaced by --set {param.Name}={set}, which is {value}";
        return Html.Named(param.Name, param.Syntax.Description)
            + $"<td>{Html.Text("code", written)}{Html.Text("small", note)}</td>"
            + Place(param);
    }

    private string Scenarios()
    {
        var run = study.Model.OfKind(DeclarationKind.Scenario).Where(symbol => study.Scenarios.Contains(symbol.Name));
        return Part("Scenarios", ["scenario", "replaces", "place"], [.. run.Select(ScenarioRow)]);
    }

    private string ScenarioRow(DeclarationSymbol scenario) =>
        Html.Named(scenario.Name, scenario.Syntax.Description)
        + $"<td>{Html.Text("code", ModelEntry.Of(scenario).Written)}</td>"
        + Place(scenario);

    private string Declarations(DeclarationSymbol? cover)
    {
        var others = study.Declarations.Where(symbol =>
            symbol != cover
            && !symbol.Syntax.At.Source.IsStandard
            && symbol.Kind
                is not (
                    DeclarationKind.Param
                    or DeclarationKind.Scenario
                    or DeclarationKind.Import
                    or DeclarationKind.Component
                    or DeclarationKind.Event
                )
        );
        return Part("Structure and formulas", ["declaration", "place"], [.. others.Select(DeclarationRow)]);
    }

    private string DeclarationRow(DeclarationSymbol symbol)
    {
        // The description of a report or a requirement stands beside its result.
        bool hasResult = symbol.Kind is DeclarationKind.Report or DeclarationKind.Require;
        string description = Html.Text("small", hasResult ? null : symbol.Syntax.Description);
        return $"<td>{description}{Html.Text("pre", Excerpt(symbol))}</td>{Place(symbol)}";
    }
}
