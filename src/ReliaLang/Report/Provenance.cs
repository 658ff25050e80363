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
    private const int MostDeclarations = 500,
        MostLines = 40,
        MostLetters = 4000;

    public string Inputs() => Params() + Scenarios() + Declarations();

    public string Methods()
    {
        var results = study.Run.Results.Select(result => (result.Name, result.Methods));
        var requirements = study.Run.Requirements.Select(requirement =>
            (
                Name: Wording.Short(requirement.Name),
                Methods: study.Session.Enter(requirement.Scenario, Evaluating.Mode.Solve)
                    ? study.Session.Evaluator.Evaluate(requirement.Declaration).Trace.Methods
                    : default
            )
        );
        var grid = new Grid("results and requirements", "how they were worked out");
        foreach (
            var same in results
                .Concat(requirements)
                .GroupBy(each => each.Name)
                .GroupBy(
                    same => same.Aggregate(Engines.Methods.None, (all, each) => all | each.Methods),
                    same => same.Key
                )
        )
            grid.Add(
                string.Join(", ", same),
                same.Key.Describe() ?? "directly from the inputs, with no measure of a system"
            );
        return grid.Rows.Count == 0 ? "" : Html.Table(grid);
    }

    public string Files()
    {
        var standard = study
            .Model.Files.Select(file => file.Tree.Source)
            .Where(source => source.IsStandard)
            .Select(source =>
                (
                    Name: source.Path,
                    Hash: Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source.Text)))
                )
            );
        var files = study
            .Files.Select(file =>
                (Name: study.Relative(file.Key), Hash: Convert.ToHexStringLower(SHA256.HashData(file.Value)))
            )
            .Distinct()
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .Concat(standard);
        return Html.Text(
                "p",
                $"Made by relia {Release.Version} from these files. Paths are relative to the model's folder."
            )
            + Html.Table(
                [Html.Head("file"), Html.Head("SHA-256")],
                files.Select(file => $"{Html.Cell(file.Name)}<td>{Html.Text("code", file.Hash)}</td>")
            );
    }

    private static string Shown(Value value) =>
        value.Weight > 40 || value is TableValue
            ? $"{value.Kind}{(value is ListValue list ? $" of {list.Count:N0}" : "")}"
            : Figures.WithUnit(new ResultValue(value), 10);

    private static string Excerpt(DeclarationSymbol symbol)
    {
        string text = symbol.Syntax.At.Text,
            kept = string.Join('\n', text[..Math.Min(text.Length, MostLetters)].Split('\n').Take(MostLines));
        return kept.Length < text.Length ? $"{kept}\n… (the rest is in the file)" : text;
    }

    private static string Part(string heading, string[] header, List<string> rows) =>
        rows.Count == 0
            ? ""
            : Html.Text("h3", heading)
                + Html.Table(header.Select(name => Html.Head(name)), rows.Take(MostDeclarations))
                + Html.Note(
                    rows.Count > MostDeclarations ? $"{rows.Count - MostDeclarations:N0} more are in the files." : null
                );

    private string Place(DeclarationSymbol symbol) => $"<td class=\"place\">{Html.Escape(study.Place(symbol))}</td>";

    private string Params() =>
        Part(
            "Parameters",
            ["parameter", "as written", "value in base", "place"],
            [
                .. study
                    .Declarations.Where(symbol => symbol.Kind == DeclarationKind.Param)
                    .Select(symbol =>
                    {
                        string? set = study
                            .Options.Replacements.FirstOrDefault(setting => setting.Key.Trim('`') == symbol.Name)
                            .Value;
                        string written =
                            Parser.OneLine(symbol.Syntax.Value!.At)
                            + (symbol.Syntax.Distribution is { } law ? $" ~ {Parser.OneLine(law.At)}" : "");
                        return $"{Html.Named(symbol.Name, symbol.Syntax.Description)}<td>{Html.Text("code", written.Length > 300 ? Wording.Short(written) : written)}</td>"
                            + $"<td>{Html.Escape(Shown(study.ValueOf(symbol, Running.Session.Base)))}{Html.Text("small", set is null ? null : $"replaced by --set {symbol.Name}={set}")}</td>{Place(symbol)}";
                    }),
            ]
        );

    private string Scenarios() =>
        Part(
            "Scenarios",
            ["scenario", "replaces", "place"],
            [
                .. study
                    .Model.OfKind(DeclarationKind.Scenario)
                    .Where(symbol => study.Scenarios.Contains(symbol.Name))
                    .Select(symbol =>
                        $"{Html.Named(symbol.Name, symbol.Syntax.Description)}<td>{Html.Text("code", string.Join(", ", symbol.Syntax.Body?.Entries.Select(entry => Parser.OneLine(entry.At)) ?? []))}</td>{Place(symbol)}"
                    ),
            ]
        );

    private string Declarations() =>
        Part(
            "The model",
            ["declaration", "place"],
            [
                .. study
                    .Declarations.Where(symbol =>
                        symbol.Kind is not (DeclarationKind.Param or DeclarationKind.Scenario or DeclarationKind.Import)
                    )
                    .Select(symbol =>
                        $"<td>{Html.Text("small", symbol.Kind is DeclarationKind.Report or DeclarationKind.Require ? null : symbol.Syntax.Description)}{Html.Text("pre", Excerpt(symbol))}</td>{Place(symbol)}"
                    ),
            ]
        );
}
