using ReliaLang.Engines;

namespace ReliaLang.Diagnostics;

/// <summary>Puts the engines' refusals into the words of the language.</summary>
internal static class RefusalWording
{
    private const string SplitTheChain =
        "ask for an earlier time, or give the fastest items crews of their own, so that they are solved apart";
    private const string UseExponential = "use 'fit_exponential' or 'rate_estimate', or take the shape from experience";

    public static ModelException ToMistake(this Refusal refusal)
    {
        double amount = refusal.Amount;
        return refusal.Kind switch
        {
            RefusalKind.RepairNotExponential => NotExact("a time to repair, or a wait for one, is not exponential"),
            RefusalKind.RepairResetsAge => NotExact(
                "repair makes an ageing item new, so its age depends on its history"
            ),
            RefusalKind.AgeDependsOnRunning => NotExact(
                "an item ages only while it runs, so its age depends on its history"
            ),
            RefusalKind.AgeingHasNoSteadyState => NotExact("an item ages"),
            RefusalKind.HazardBecomesInfinite => NotExact(
                "an item outlives the end of its failure distribution, where the hazard is infinite"
            ),
            RefusalKind.HazardTooAbrupt => NotExact("a failure distribution changes too abruptly to be followed"),
            RefusalKind.FailsAtFixedTime => NotExact("an item fails at a fixed time, so it has no failure rate"),
            RefusalKind.HoldsForFixedTime => NotExact("'holds_for' is a fixed time, which is not exponential"),
            RefusalKind.NetworkTooWide => PastLimit(
                "the network is too densely meshed for a decision diagram, whose limit is "
                    + $"{Limits.NetworkStates:N0} states",
                "a probability, a frequency or a mean time is simulated unless 'method: exact' forbids it"
            ),
            RefusalKind.TooManyLevels => PastLimit(
                $"the capacities add up to more than the limit of {Limits.CapacityLevels:N0} different totals",
                "round them to a common step, such as 1 % of the smallest"
            ),
            RefusalKind.TooManyDependentLevels => PastLimit(
                "the capacities of items that depend on one another add up to more than the limit of "
                    + $"{Limits.DependentLevels:N0} different totals",
                "round them to a common step, put what they share in series with their block, or ask for 'short_of'"
            ),
            RefusalKind.TooManyStates => PastLimit(
                $"{amount:N0} items depend on one another, and their chain exceeds the limit of "
                    + $"{Limits.States:N0} states or {Limits.Transitions:N0} transitions (fewer where states are wide)",
                "give groups of items their own crews, or write identical items as 'm of n x' so that they are counted "
                    + "together"
            ),

            RefusalKind.TooManyDates => PastLimit(
                $"this takes more than the limit of {Limits.MaintenanceDates:N0} maintenance dates",
                "check the unit of 'every:', or ask for a shorter time"
            ),
            RefusalKind.TooManyStoredStates => PastLimit(
                $"{amount:N0} states over this many maintenance dates pass the memory limit",
                "ask for a shorter time"
            ),
            RefusalKind.TooManySteps => PastLimit(
                $"following {amount:N0} states that far takes more than the limit of {Operations}",
                SplitTheChain
            ),
            RefusalKind.TooManyAgeingSteps => PastLimit(
                $"following {amount:N0} states with ageing that far takes more than the limit of {Operations}",
                SplitTheChain
            ),
            RefusalKind.IterationDoesNotSettle => PastLimit(
                $"the iteration over {amount:N0} states does not settle within the limit of {Operations}",
                "give the slowest and the fastest items crews of their own, so that they are solved apart"
            ),
            RefusalKind.TooManyLandmarks => PastLimit(
                $"the failure distributions change sharply at {amount:N0} different times, so that an integral "
                    + "over them "
                    + $"takes more than the limit of {Operations}",
                "round the lives so that more of them are equal, or write 'method: simulation'"
            ),
            RefusalKind.DiagramTooLarge => PastLimit(
                $"the decision diagram exceeds the memory limit of {Limits.DiagramNodes:N0} nodes",
                "measure the largest independent subtrees on their own, and use the results as the probabilities "
                    + "of events; for cut sets, give 'order:'"
            ),
            RefusalKind.TooManyBranchPairs => PastLimit(
                $"comparing the diagram's branches exceeds the limit of {Limits.BranchPairs:N0} pairs",
                "measure the largest subtrees on their own"
            ),
            RefusalKind.TooManyCommonCauseEvents => PastLimit(
                $"the common-cause groups have more than the limit of {Limits.CommonCauseEvents:N0} events to name",
                "use 'beta_factor' for large groups"
            ),
            RefusalKind.TooManyCutSets => PastLimit(
                $"there are {amount:N0} cut sets, more than the limit of {Limits.CutSets:N0} to list",
                "give 'top:' or 'order:', or ask for 'cut_set_count'"
            ),
            RefusalKind.TooManyDependentCutSets => PastLimit(
                $"there are {amount:N0} cut sets, more than the limit of {Limits.DependentCutSets:N0} for items that "
                    + "depend on one another",
                "give 'order:' to keep the short ones, or ask for 'cut_set_count'"
            ),
            RefusalKind.TooManyDependentItems => PastLimit(
                $"{amount:N0} items depend on others, more than the limit of {Limits.DependentItems:N0} that are "
                    + "ranked "
                    + "one by one",
                "ask for the importance within a part"
            ),
            RefusalKind.HistoryTooLong => PastLimit(
                $"one simulated history exceeds the limit of {Limits.EventsInOneSample:N0} events",
                "ask for a shorter time; in place of a very long 'mttf', ask for 'unreliability'"
            ),
            RefusalKind.FormulaTooLong => PastLimit(
                $"the formula of this score exceeds the limit of {Limits.FormulaSteps:N0} steps",
                "compute its constant parts with 'let'"
            ),
            RefusalKind.AuditTooLong => PastLimit(
                $"this audit takes more than the limit of {Operations}",
                "give fewer ratios"
            ),

            RefusalKind.RatesTooFarApart => Unsolvable(
                "the rates are too far apart for floating-point numbers",
                "check the rates and their units"
            ),
            RefusalKind.HazardTooEarly => Unsolvable(
                "a failure distribution acts too soon for floating-point numbers",
                "check its scale and its unit"
            ),
            RefusalKind.IntegralDoesNotSettle => Unsolvable(
                "the integral over time does not settle to full accuracy",
                "check the distributions for an extreme shape or spread"
            ),
            RefusalKind.MeanTimeTooLong => Unsolvable(
                "the mean time to failure is beyond 1e300 h",
                "ask for 'unreliability' at a time instead"
            ),

            RefusalKind.OutsideScope => throw new System.Diagnostics.UnreachableException(
                "The last solver must be a general one."
            ),
            RefusalKind.FrequencyAtInstant => Unsolvable(
                "a frequency at one instant cannot be simulated",
                "ask for its mean over a short span, with 'from:' and 'to:'"
            ),
            RefusalKind.ChainTooLargeToSettle => Unsolvable(
                $"the steady state of a chain of more than {Limits.SimulatedChainStates} states cannot be simulated",
                "ask for the mean over the life of the plant, with 'to:'"
            ),
            RefusalKind.TooManyDatesOnCurve => ModelException.PastLimit(
                "the number of maintenance dates on a simulated curve",
                Limits.SimulatedCurveDates,
                "ask for a shorter time"
            ),
            RefusalKind.NoFailureInCycles => Unsolvable(
                $"no failure was seen in {amount:N0} simulated cycles, so the mean time to one is only known to "
                    + $"exceed {refusal.Detail:G3} h",
                "check that it can fail at all"
            ),
            RefusalKind.NoFailureInHistories => Unsolvable(
                $"no failure was seen in {amount:N0} simulated histories, so there is no mean time between or in them",
                "ask for 'failure_frequency', which gives a bound"
            ),
            RefusalKind.SampleInNoBand => Unsolvable(
                $"a sample has the value {amount:G6}, which lies in no band",
                "leave the first and the last band open, or narrow the ranges"
            ),
            RefusalKind.SampleInGap => Unsolvable(
                $"a sample of input {refusal.Detail} has the value {amount:G6}, which lies in a gap of its scale",
                "close the gap"
            ),

            RefusalKind.NoFailures => Unsolvable(
                "there is no failure among these times, so no distribution can be fitted",
                "'rate_estimate(events: 0, time: ...)' gives an upper bound on the rate"
            ),
            RefusalKind.NoTimeObserved => Unsolvable(
                "the units were observed for no time at all, so there is no rate",
                "check the times and the ages at entry"
            ),
            RefusalKind.FailureAtTimeZero => Unsolvable(
                "a failure at time 0 has no likelihood under this distribution",
                "count such units as 'probability:' of the component, and fit the rest"
            ),
            RefusalKind.AllFailuresAtLatestTime => Unsolvable(
                (
                    amount == 1
                        ? "the one failure comes at the longest time"
                        : "all the failures come at the same time, and no unit outlasts it"
                ) + ", so the likelihood has no maximum: a narrower distribution always fits better",
                UseExponential
            ),
            RefusalKind.FailuresTooEarly => Unsolvable(
                "the failures come so early in each unit's time under observation that the likelihood has no "
                    + "maximum at "
                    + "a shape above 0.01",
                UseExponential
            ),
            RefusalKind.FailureTimesEqual => Unsolvable(
                "the failure times are so nearly equal that the shape has no estimate",
                "use 'fixed' for a life that does not vary"
            ),
            RefusalKind.NoLognormalMaximum => Unsolvable(
                "the likelihood of a lognormal distribution has no maximum for these data",
                "use 'fit_weibull' or 'fit_exponential'"
            ),
            RefusalKind.NoMaximum => Unsolvable(
                "no maximum of the likelihood was found, so these data seem not to fix every parameter",
                "that happens if no unit was seen working, if failures do not grow with age, or if each stress "
                    + "has one time of failure; gather more data, or use 'fit_exponential'"
            ),
            RefusalKind.FailuresInOneInterval => Unsolvable(
                "every failure may lie in one interval, or at the border of two, and no unit outlasts it; so the "
                    + "data do not show how the lives spread",
                UseExponential
            ),
            RefusalKind.OneStressLevel => Unsolvable(
                "all the units have the same stress, so the data do not show how the life depends on it",
                "test at a second stress, or leave out 'stress:', 'model:' and 'use:'"
            ),
            RefusalKind.FailuresAtOneStress => Unsolvable(
                "all the failures are at one stress, so a steeper dependence always fits better",
                "go on until units fail at a second stress"
            ),
            RefusalKind.EvidenceImpossible => Unsolvable(
                "the prior and the evidence conflict so far that the prior gives this evidence a probability of 0",
                "check the units and the range of the prior"
            ),
            RefusalKind.TimesImpossible => Unsolvable(
                "the distribution gives these times a probability of 0",
                "check its unit and its range"
            ),
        };
    }

    /// <summary>The mistake that an exception stands for; null for one that is a fault of the program.</summary>
    public static ModelException? AsMistake(this Exception failure) =>
        failure is RefusalException refused ? refused.Refusal.ToMistake() : failure as ModelException;

    private static string Operations => $"{Limits.SolverWork:0e0} operations";

    private static ModelException PastLimit(string message, string help) =>
        new(DiagnosticKind.PastLimit, message, help);

    private static ModelException Unsolvable(string message, string help) =>
        new(DiagnosticKind.Unsolvable, message, help);

    private static ModelException NotExact(string reason) =>
        Unsolvable(
            reason,
            "this needs exact chains; a probability, a frequency or a mean time is simulated unless 'method: exact' "
                + "forbids it"
        );
}
