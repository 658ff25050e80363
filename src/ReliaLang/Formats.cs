namespace ReliaLang;

/// <summary>How <see cref="Model.Compile"/> writes its target.</summary>
public enum CompileFormat
{
    /// <summary>Tables for a person to read.</summary>
    Text,

    /// <summary>The states and rates of a system, or the steps of a score, as JSON.</summary>
    Json,

    /// <summary>The generator matrix, in the Matrix Market format.</summary>
    Mtx,

    /// <summary>A fault tree or the Markov chains, for Graphviz.</summary>
    Dot,

    /// <summary>The Markov chain, in the PRISM language.</summary>
    Prism,

    /// <summary>A fault tree, in the Open-PSA Model Exchange Format.</summary>
    Mef,
}

/// <summary>How <see cref="Model.Explain"/> writes an explanation.</summary>
public enum ExplainFormat
{
    /// <summary>Aligned plain text.</summary>
    Text,

    /// <summary>GitHub's Markdown.</summary>
    Markdown,
}
