using System.Text.RegularExpressions;
using ReliaLang.Diagnostics;

namespace ReliaLang.Tests.Robustness;

/// <summary>What must hold of a run, however wrong its model is.</summary>
internal static partial class RunAudit
{
    /// <param name="reports">How many the model declares.</param>
    public static IEnumerable<string> Faults(RunResult run, int reports)
    {
        foreach (var diagnostic in run.Diagnostics)
        {
            string words = $"{diagnostic.Message} {diagnostic.Help}";
            if (diagnostic.Kind == DiagnosticKind.Internal || TypeName().IsMatch(words))
                yield return $"a message shows the inside of the program: {words}";
            if (diagnostic.Help.Length == 0)
                yield return $"a message gives no help: {words}";
            if (diagnostic.At.Start > diagnostic.At.End || diagnostic.At.End > diagnostic.At.Source.Text.Length + 1)
                yield return $"a message points outside its file: {words}";
        }

        if (!run.HasErrors && run.Results.Count != reports)
            yield return $"there is no error, but {run.Results.Count} results for {reports} reports";

        foreach (var (path, value) in run.Results.SelectMany(result => result.Value.Leaves(result.Name)))
        {
            if (value.Raw.IsPending || value is { Kind: ResultKind.Number, Number: double.NaN })
                yield return $"'{path}' has no value";
        }
    }

    [GeneratedRegex(@"(?<![/\\])\b(ReliaLang|System)\.[A-Z]")]
    private static partial Regex TypeName();
}
