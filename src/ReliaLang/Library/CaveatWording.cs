using ReliaLang.Diagnostics;
using ReliaLang.Engines.Queries;
using ReliaLang.Text;

namespace ReliaLang.Library;

/// <summary>Puts the solvers' caveats into the words of the language.</summary>
internal static class CaveatWording
{
    private const string TakeMore = "take more with 'samples:'";

    public static (DiagnosticKind Kind, string Message, string Help) Of(Estimate estimate)
    {
        var (kind, count, item) = estimate.Caveat!;
        return kind switch
        {
            CaveatKind.OnlyBounds => (
                DiagnosticKind.OnlyBounds,
                $"this tree is too large for an exact value, which is proven to lie between {Ends(estimate)}",
                "the result is the middle of the two; if they are too far apart, try 'method: simulation'"
            ),
            CaveatKind.BoundsStayedApart => (
                DiagnosticKind.OnlyBounds,
                "this system has too many likely states for its bounds to come as close as intended",
                "the figure is still proven to lie in its interval; to accept that, give a wider 'precision:'"
            ),
            CaveatKind.CyclesTakenAsIndependent => (
                DiagnosticKind.Approximate,
                "items with a fixed life and a fixed repair time stay synchronised for ever, "
                    + "but here they are taken as independent",
                "ask for the mean over the life of the plant, with 'to:'"
            ),
            CaveatKind.NothingSeen => Rough(
                $"no failure was seen in {count:N0} samples, "
                    + "so this figure is only the 95 % upper bound on the probability of one",
                $"{TakeMore}, or check that it can fail at all"
            ),
            CaveatKind.Unsettled => Rough(
                $"'{item}' runs so seldom, or has such long up and down times, that it had not settled when the "
                    + "warm-up ended, "
                    + "so the steady state may be worse than this",
                "ask for the mean over the real life of the plant, with 'to:'"
            ),
            CaveatKind.FewSamples => Rough(
                $"this figure is based on very few of the {count:N0} samples, so it may be far outside its interval",
                TakeMore
            ),
            CaveatKind.TooDeep => Rough(
                "this failure takes so many rare and long-lasting faults at once that the samples may not reach "
                    + "all its "
                    + "ways, so the true figure may lie above this interval",
                "take many more with 'samples:', and see whether the figure holds"
            ),
            CaveatKind.Contradicted => Rough(
                "the samples missed something that matters: they gave a figure that is proven impossible, "
                    + "so this is only the nearest that is possible",
                "take many more with 'samples:', and see whether the warning goes"
            ),
            CaveatKind.BudgetEnded => Rough(
                $"the budget ended after {count:N0} samples, before the interval was as narrow as intended",
                TakeMore
            ),
            CaveatKind.LevelNotReached => Rough(
                $"the level was not reached at any of the {count:N0} times that were sampled; "
                    + "a brief peak between them would not show",
                "look at the curve over shorter spans"
            ),
        };
    }

    private static (DiagnosticKind, string, string) Rough(string message, string help) =>
        (DiagnosticKind.RoughSimulation, message, help);

    /// <summary>Moved outward, so that they are still bounds once they are rounded.</summary>
    private static string Ends(Estimate bounds)
    {
        double least = Math.Max(0, bounds.Value - bounds.Error) * (1 - 1e-5);
        double most = Math.Min(1, (bounds.Value + bounds.Error) * (1 + 1e-5));
        return $"{Wording.Number(least)} and {Wording.Number(most)}";
    }
}
