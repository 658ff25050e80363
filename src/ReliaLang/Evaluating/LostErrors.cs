using ReliaLang.Diagnostics;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The warnings for a place that cannot carry the error of a simulated or bounded figure.</summary>
internal static class LostErrors
{
    /// <summary>Warns if a value is, or holds, a figure with an error or an undecided condition.</summary>
    public static void WarnOfLostError(this Evaluator evaluator, Value value, Location at)
    {
        if (!value.HasError)
            return;
        if (Intervals.PartsWithErrors(value).First() is Quantity figure)
        {
            evaluator.BareNumber(figure, at);
            return;
        }
        evaluator.Report(
            DiagnosticKind.Approximate,
            at,
            "this is undecided, but it is taken as false here; "
                + "what rests on it shows no error, and may seem to decide a requirement",
            "take more samples, or try both true and false"
        );
    }
}
