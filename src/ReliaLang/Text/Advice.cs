namespace ReliaLang.Text;

/// <summary>What a message tells the user to do, and the edit that would do it, if there is one.</summary>
internal sealed record Advice(string Text, QuickFix? Fix = null)
{
    public static implicit operator Advice(string text) => new(text);

    public static Advice DidYouMean(string written, string meant) =>
        new($"did you mean '{meant}'?", new QuickFix.Respell(written, meant));

    public override string ToString() => Text;
}

/// <summary>An edit that an editor can offer for a diagnostic.</summary>
internal abstract record QuickFix
{
    private QuickFix() { }

    /// <summary>Changes one word, which is looked for in the text that the diagnostic marks.</summary>
    public sealed record Respell(string Written, string Meant) : QuickFix;

    /// <summary>Puts new text in place of an expression.</summary>
    public sealed record Replace(Location At, string Text) : QuickFix;

    /// <summary>Adds an import to the file that the diagnostic is in.</summary>
    public sealed record AddImport(string Path) : QuickFix;
}
