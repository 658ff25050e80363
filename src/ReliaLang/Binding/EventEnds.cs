using System.Text.RegularExpressions;
using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Binding;

/// <summary>Doubts an end of an event tree that looks meant as a transfer, whose sequences would be lost.</summary>
internal static partial class EventEnds
{
    public static void Check(NameSyntax end, DeclarationSymbol owner, string[] trees, DiagnosticBag diagnostics)
    {
        if (end.At.Text.StartsWith('"'))
            return;

        string[] words = [.. Word().Matches(end.Text).Select(word => word.Value)];
        string[] others = [.. trees.Where(tree => tree != owner.Name)];

        string? meant = Array.Find(others, words.Contains)
            ?? Array.Find(trees, tree => tree.Equals(end.Text, StringComparison.OrdinalIgnoreCase))
            ?? Wording.Nearest(end.Text, others);
        if (meant is not null)
            Warn($"does not go on in the event tree '{meant}'");
        else if (IsValue(end.Text, owner) || (words is [var first, ..] && IsIndex(first, owner)))
            Warn("is taken as a text, and is not evaluated");

        void Warn(string doubt) =>
            diagnostics.Report(
                DiagnosticKind.Doubtful,
                end.At,
                $"'{Wording.Short(end.Text)}' is an end, and {doubt}",
                "for a transfer, write just the name of an event tree; for an end, put it in quotes"
            );
    }

    /// <summary>A measure is often named after an end, so only what may be a tree or a text counts.</summary>
    private static bool IsValue(string name, DeclarationSymbol owner) =>
        owner.File.Values.GetValueOrDefault(name)?.Syntax
            is {
                Kind: DeclarationKind.Let or DeclarationKind.Param,
                Value: NameSyntax or IndexSyntax or IfSyntax or TextSyntax
            };

    private static bool IsIndex(string name, DeclarationSymbol owner) => owner.Syntax.Family?.Variable?.Text == name;

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
