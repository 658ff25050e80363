namespace ReliaLang;

/// <summary>A run of a model, and the page that presents it.</summary>
public sealed class HtmlReport
{
    internal HtmlReport(string? html, RunResult run, IEnumerable<string> files)
    {
        Html = html;
        Run = run;
        Files = [.. files];
    }

    /// <summary>The page, which needs no other file; null if the run has errors.</summary>
    public string? Html { get; }

    /// <summary>The results, requirements and diagnostics.</summary>
    public RunResult Run { get; }

    /// <summary>The paths of the files that the model read.</summary>
    internal IReadOnlyList<string> Files { get; }
}
