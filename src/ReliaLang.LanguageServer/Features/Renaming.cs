using System.Text;
using ReliaLang.Binding;
using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Features;

/// <summary>
/// Renames in every model that sees the name. Each is read again with the edits made, and must mean what it meant.
/// </summary>
internal static class Renaming
{
    public static RenameRange Prepare(BoundModel model, int offset)
    {
        var (at, symbol, _) = Target(model, offset);
        return new RenameRange(at.ToRange(), symbol.Name);
    }

    public static WorkspaceEdit Rename(Analysis analysis, BoundModel model, int offset, string asked)
    {
        var (_, symbol, declared) = Target(model, offset);
        string name = asked.Trim() is ['`', .. var inside, '`'] ? inside : asked.Trim();
        if (name.Length == 0 || name.Any(letter => letter == '`' || char.IsControl(letter)))
            throw Connection.Refusal("A name cannot be empty, or hold a backtick or a line end.");
        var models = Occurrences.ModelsHolding(analysis.Project, declared, analysis.Source.Path);
        var broken = models
            .SelectMany(each => each.Model.Declarations)
            .FirstOrDefault(each =>
                each.Kind == DeclarationKind.Broken
                && each.Syntax.At.Text.Contains(symbol.Name, StringComparison.Ordinal)
            );
        if (broken is not null)
            throw Connection.Refusal(
                $"Fix the syntax at {Place(broken.Syntax.At)} first, because '{symbol.Name}' may be used there."
            );

        bool isUnit =
            symbol is not DeclarationSymbol { Kind: DeclarationKind.Unit or DeclarationKind.Function }
            && models.Exists(each =>
                each.Model.Prelude.Units.ContainsKey(name)
                || each.Model.Declarations.Any(other => other.Kind == DeclarationKind.Unit && other.Name == name)
            );
        string written = isUnit ? $"`{name}`" : Names.Written(name);
        var certain = Occurrences.Distinct(
            models.SelectMany(each => Occurrences.Of(Occurrences.All(each.Model), declared))
        );
        var fields = Occurrences.Distinct(
            models.SelectMany(each => Occurrences.Of(Occurrences.Parts(each.Model), declared))
        );
        var before = models.ConvertAll(each =>
            (each.Path, Meaning: MeaningOf(each.Model), Errors: Errors(analysis.Project.Load(each.Path)).Count)
        );
        string? Objection(List<Location> places)
        {
            var edited = Edited(analysis.Project, places, written);
            foreach (var (path, meaning, errors) in before)
            {
                var after = edited.Load(path);
                var found = Errors(after);
                if (found.Count > errors)
                    return $"it would give the error \"{found[0].Message}\" at {Place(found[0].At)}";
                if (after.Bound is null || !MeaningOf(after.Bound).SequenceEqual(meaning))
                    return $"in {Path.GetFileName(path)} a name would then stand for something else";
            }
            return null;
        }

        // A field of the same name is a part of a copy, or else belongs to a record. Only one of the two readings
        // passes the check.
        var places = Occurrences.Distinct([.. certain, .. fields]);
        if (Objection(places) is { } objection)
        {
            if (fields.Count == 0 || Objection(certain) is not null)
                throw Connection.Refusal($"'{symbol.Name}' is not renamed to '{name}', because {objection}.");
            places = certain;
        }
        return new WorkspaceEdit(
            places
                .GroupBy(at => analysis.Project.UriOf(at.Source.Path))
                .ToDictionary(
                    file => file.Key,
                    file => file.Select(at => new TextEdit(at.ToRange(), written)).ToArray()
                )
        );
    }

    private static (Location At, Symbol Symbol, Location Declared) Target(BoundModel model, int offset)
    {
        if (Occurrences.At(model, offset) is not var (at, symbol))
            throw Connection.Refusal("There is no declared name here.");
        if (Occurrences.Declared(symbol) is not { Source.IsStandard: false } declared)
            throw Connection.Refusal($"'{symbol.Name}' is part of relia, and cannot be renamed.");
        return (at, symbol, declared);
    }

    private static string Place(Location at) => $"{Path.GetFileName(at.Source.Path)}:{at.Line}";

    private static List<Diagnostic> Errors(Model model) =>
        [.. model.Check().Where(diagnostic => diagnostic.Severity == Severity.Error)];

    /// <summary>For each name in turn, what it stands for, in terms that no renaming changes.</summary>
    private static List<string> MeaningOf(BoundModel model)
    {
        var numbers = new Dictionary<Symbol, int>();
        var meanings = new List<string>();
        var names = Occurrences
            .All(model)
            .OrderBy(each => each.At.Source.Path, StringComparer.Ordinal)
            .ThenBy(each => each.At.Start);
        foreach (var (_, symbol) in names)
        {
            numbers.TryAdd(symbol, numbers.Count);
            bool isBuiltIn = Occurrences.Declared(symbol) is null;
            meanings.Add(isBuiltIn ? symbol.Name : $"{numbers[symbol]}");
        }
        return meanings;
    }

    private static Project Edited(Project project, List<Location> places, string written)
    {
        var texts = new Dictionary<string, (string Uri, string Text)>(project.Open);
        foreach (var file in places.GroupBy(at => Occurrences.FileOf(at.Source)))
        {
            // From the end, so that an edit moves none that is still to come.
            var text = new StringBuilder(file.First().Source.Text);
            foreach (var at in file.Reverse())
                text.Remove(at.Start, at.End - at.Start).Insert(at.Start, written);
            texts[file.Key] = (Uri: "", text.ToString());
        }
        return project with { Open = texts };
    }
}
