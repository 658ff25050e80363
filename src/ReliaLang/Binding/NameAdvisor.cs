using ReliaLang.Files;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Binding;

/// <summary>Guesses what was meant by a name that is not known in one declaration.</summary>
/// <param name="locals">The variables that are in scope.</param>
internal sealed class NameAdvisor(BoundModel model, DeclarationSymbol owner, IReadOnlyList<LocalSymbol> locals)
{
    /// <param name="words">The words that the argument takes, if the name stands in one.</param>
    public Advice ForValue(string name, string[] words)
    {
        if (owner.File.Functions.ContainsKey(name) || model.Prelude.Functions.ContainsKey(name))
            return $"'{name}' is a function: give it its arguments, as in '{name}(...)'";
        var report = model.Declarations.FirstOrDefault(each =>
            each.Name == name && each.Kind == DeclarationKind.Report
        );
        if (report is not null)
            return $"an import does not bring reports: declare it with 'let' at {report.Syntax.Head}";

        var candidates = words
            .Concat(locals.Select(local => local.Name))
            .Concat(owner.File.Values.Keys.Where(key => key != owner.Name))
            .Concat(model.Prelude.Units.Keys);
        if (Wording.NearMiss(name, candidates) is { } nearMiss)
            return nearMiss;
        if (name.Length > 1 && Unit.OtherSpellings.TryGetValue(name, out string? unit))
            return Advice.DidYouMean(name, unit);
        if (words.Length > 0)
            return $"write {Wording.Quoted(words, "or")}";
        return "declare it, or import the file that does; text goes in quotes";
    }

    public Advice ForUnit(string name)
    {
        // In '2oo3' and '250_000', all that follows the first digits is read as a unit.
        if (name is ['o', 'o', >= '0' and <= '9', ..])
            return $"a vote is written with 'of', as in '2 of {name[2..]} pump'";
        if (name is ['_', >= '0' and <= '9', ..])
            return "a number cannot hold '_': write 250000 or 2.5e5";
        if (owner.File.Values.ContainsKey(name) || locals.Any(local => local.Name == name))
            return $"to multiply, write '* {name}'";
        if (Unit.OtherSpellings.TryGetValue(name, out string? unit))
            return Advice.DidYouMean(name, unit);
        var units = model.Prelude.Units.Keys.Concat(NamesOf(DeclarationKind.Unit));
        return Wording.NearMiss(name, units) ?? $"declare it with 'unit {name}'";
    }

    public Advice ForParam(string name) => Wording.Suggest(name, NamesOf(DeclarationKind.Param), "the params are");

    public Advice ForFunction(string name)
    {
        if (owner.File.Values.ContainsKey(name))
            return $"'{name}' is a value: pick from a list with '{name}[1]', or multiply with '*'";
        if (name == "log")
            return "write 'ln' or 'log10'";
        if (StandardFileWith(name) is { } path)
            return new Advice($"add 'import \"{path}\"'", new QuickFix.AddImport(path));
        var functions = owner.File.Functions.Keys.Concat(model.Prelude.Functions.Keys);
        return Wording.NearMiss(name, functions) ?? $"declare it with 'let {name}(x) = ...'";
    }

    private static string? StandardFileWith(string function) =>
        Workspace
            .StandardNames()
            .FirstOrDefault(path =>
                Workspace.Standard(path)!.Text.Contains($"let {function}(", StringComparison.Ordinal)
            );

    private IEnumerable<string> NamesOf(DeclarationKind kind) =>
        owner.File.Values.Values.Where(symbol => symbol.Kind == kind).Select(symbol => symbol.Name);
}
