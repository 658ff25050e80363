namespace ReliaLang.Exchange;

/// <summary>A piece of .rel text, and how tightly it binds.</summary>
internal readonly record struct Term(string Text, Tightness Tightness = Tightness.Atom)
{
    public bool IsCondition => Tightness is > Tightness.Choice and <= Tightness.Comparison || Text is "true" or "false";

    /// <summary>The text, in brackets unless it binds at least this tightly.</summary>
    public string In(Tightness context) => Tightness >= context ? Text : $"({Text})";
}

/// <summary>The precedence of a term's outermost operator, from the loosest.</summary>
internal enum Tightness
{
    Choice,
    Junction,
    Negation,
    Comparison,
    Sum,
    Product,
    Sign,
    Atom,
}
