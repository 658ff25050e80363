using ReliaLang.Output;

namespace ReliaLang;

/// <summary>A text that was made from a model, or the reasons why it was not.</summary>
public sealed class TextResult
{
    internal TextResult(string? text, IReadOnlyList<Diagnostic> diagnostics)
    {
        Diagnostics = diagnostics;
        Text = diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error) ? null : text;
    }

    /// <summary>The text; null if any diagnostic is an error.</summary>
    public string? Text { get; }

    /// <summary>The errors and warnings.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    internal static TextResult Capture(Func<OutputWriter, IReadOnlyList<Diagnostic>> write)
    {
        IReadOnlyList<Diagnostic> diagnostics = [];
        string text = OutputWriter.Capture(output => diagnostics = write(output));
        return new TextResult(text, diagnostics);
    }
}
