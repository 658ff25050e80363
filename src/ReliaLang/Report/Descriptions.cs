using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>What a model says in words about an item or a gate.</summary>
internal static class Descriptions
{
    /// <summary>Its property 'description', or else the comment above its declaration.</summary>
    public static string? Of(SystemValue system) =>
        (system as ComponentValue)?.Words ?? (system.Origin as DeclaredOrigin)?.Symbol.Syntax.Description;

    /// <summary>Its first sentence, cut to fit a box.</summary>
    public static string[] InBox(SystemValue system, double width)
    {
        const int MostLines = 3;
        string first = (Of(system) ?? "").ReplaceLineEndings(" ").Split(". ")[0].TrimEnd('.');
        return Svg.Wrap(first, width, MostLines);
    }
}
