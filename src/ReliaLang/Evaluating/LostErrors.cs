using ReliaLang.Diagnostics;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The warnings for a place that cannot carry the error of a simulated or bounded figure.</summary>
internal static class LostErrors
{
    /// <summary>
    /// The number alone. This is the one way to drop an interval, and it warns if there is one to drop.
    /// </summary>
    public static double BareNumber(this Evaluator evaluator, Quantity quantity, Location at)
    {
        if (quantity.HasError)
        {
            evaluator.Report(
                DiagnosticKind.Approximate,
                at,
                $"this is {Figures.WithUnit(new ResultValue(quantity))}, but only its value is used here; "
                    + "results that use it show no error, and may seem to decide a requirement",
                "measure the whole in one go, or try both ends of the interval"
            );
        }
        return quantity.Number;
    }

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
                + "results that use it show no error, and may seem to decide a requirement",
            "take more samples, or try both true and false"
        );
    }
}
