using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The measures of how likely, how often and how soon a system is down.</summary>
internal static class MeasureFunctions
{
    private static readonly Parameter At = new("at", ParameterType.Times, "The time. A list gives a list.")
    {
        CarriesError = true,
    };
    private static readonly Parameter To = new("to", ParameterType.Time, "The end of the span.");
    public static readonly Parameter From = Parameter.Named(
        "from",
        ParameterType.Time,
        "The start of the span; 0 by default."
    );
    private static readonly Parameter Level = new("unavailability", ParameterType.Probability, "The level.");

    public static readonly Parameter[] When =
    [
        Parameter.Named(
            "at",
            ParameterType.Times,
            "For an instant. A list gives a list. With no time, the steady state."
        ) with
        {
            CarriesError = true,
        },
        Parameter.Named("to", ParameterType.Time, "For the mean up to this time."),
        From,
    ];

    /// <summary>The same, with no list of times.</summary>
    public static readonly Parameter[] AtOneTime =
    [
        Parameter.Named("at", ParameterType.Time, "For an instant. With no time, the steady state."),
        .. When[1..],
    ];

    public static IEnumerable<Builtin> All() =>
        [
            Timed("unavailability", "The probability of being down.", Metric.Unavailability),
            Timed("availability", "The probability of being up.", Metric.Availability),
            Timed(
                "probability",
                "The probability of being down, under the name that fault trees use.",
                Metric.Unavailability
            ),
            Timed(
                "degraded",
                "The probability of being up with at least one component failed, or one chain down.",
                Metric.Degraded
            ),
            Timed("failure_frequency", "The rate of going from up to down, through any failure.", Metric.Frequency),
            SafetyFunctions.Pfh,
            Mission(
                "unreliability",
                "The probability of having been down by a time. Repairs and maintenance go on while x is up.",
                Metric.Unreliability
            ),
            Mission("reliability", "The probability of never having been down by a time.", Metric.Reliability),
            Measure.Planned("mttf", "The mean time to the first failure.", [], MeanLife),
            MeanTime("mut", "The mean up time in the steady state.", Metric.Availability),
            MeanTime(
                "mtbf",
                "The mean operating time between failures, which is the mean up time.",
                Metric.Availability
            ),
            MeanTime("mdt", "The mean down time in the steady state.", Metric.Unavailability),
            Measure.Planned(
                "expected_failures",
                "The expected number of times that x goes from up to down.",
                [To, From],
                ExpectedFailures
            ),
            Measure.Planned(
                "first_time",
                "When the unavailability first reaches a level; infinite if it does not.",
                [Level, To],
                measure =>
                    measure.Figure(
                        new FirstCrossing(measure.Call.Number("unavailability"), measure.Call.Number("to")),
                        Dimension.Time
                    )
            ),
            CurveOf(
                "unavailability_curve",
                "The unavailability through time, as a table of time and value with both sides of every jump.",
                Metric.Unavailability
            ),
            CurveOf(
                "reliability_curve",
                "The reliability through time, as a table of time and value.",
                Metric.Reliability
            ),
        ];

    /// <summary>What the arguments of <see cref="When"/> ask for; null if that is 'at:'.</summary>
    public static Query? QueryWithoutInstants(MeasureCall measure, Metric metric)
    {
        var call = measure.Call;
        if (call.Has("from") && !call.Has("to"))
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                "'from:' starts a span, which needs its end",
                "add 'to:', or write 'at:' for an instant",
                call.Place("from")
            );
        if (!call.Has("at") && !call.Has("to"))
        {
            measure.CheckSteadyState("ask for an instant with 'at: 1 year', or for a mean with 'to: 10 year'");
            return new SteadyState(metric);
        }
        if (call.OneOf("at", "to") == "at")
            return null;

        var (from, to) = SpanOf(call);
        WarnIfBeforeFirstTest(measure, to);
        if (metric != Metric.Frequency)
            WarnIfAnOutageIsMissed(measure, from, to);
        return from == to ? new Instants(metric, [to]) : new MeanOver(metric, from, to);
    }

    /// <summary>What the arguments of <see cref="When"/> ask for, where 'at:' takes only one instant.</summary>
    public static Query SingleQuery(MeasureCall measure, Metric metric) =>
        QueryWithoutInstants(measure, metric) ?? new Instants(metric, [measure.Call.Number("at")]);

    private static Builtin Timed(string name, string description, Metric metric) =>
        Measure.Planned(name, description, When, measure =>
        {
            var dimension = metric == Metric.Frequency ? Dimension.Rate : Dimension.None;
            return QueryWithoutInstants(measure, metric) is { } query
                ? measure.Figure(query, dimension)
                : new InstantFigures(measure, metric, dimension).At(measure.Call["at"]);
        });

    private static Builtin Mission(string name, string description, Metric metric) =>
        Measure.Planned(name, description, [At], measure =>
            new InstantFigures(measure, metric, Dimension.None).At(measure.Call["at"])
        );

    private static Builtin MeanTime(string name, string description, Metric metric) =>
        Measure.Planned(name, description, [], measure =>
        {
            bool isUp = metric == Metric.Availability;
            string share = isUp ? "availability" : "unavailability";
            measure.CheckSteadyState(
                $"divide two means over a span: '{share}(x, to: 10 year) / failure_frequency(x, to: 10 year)'"
            );
            if (!measure.IsSolving)
                return Quantity.Pending(Dimension.Time);

            var figures = measure.Solve(new SteadyState(Metric.Frequency, Beside: metric)).Figures;
            var frequency = figures[0];
            var timeShare = figures[1];
            if (frequency.Caveat is { Kind: CaveatKind.NothingSeen } unseen)
                throw new RefusalException(RefusalKind.NoFailureInHistories, unseen.Count);
            if (frequency.Value == 0 && timeShare.Value == 0)
            {
                throw new ModelException(
                    DiagnosticKind.Undefined,
                    $"'{measure.Call["x"]}' is never {(isUp ? "up" : "down")} in the steady state, "
                        + $"so it has no '{name}'",
                    isUp ? "give its components a 'repair:', or ask for 'mttf'" : "check that its components can fail"
                );
            }
            return Arithmetic.Apply(
                Operator.Divide,
                measure.Shown(timeShare, Dimension.None),
                measure.Shown(frequency, Dimension.Rate)
            );
        });

    private static Builtin CurveOf(string name, string description, Metric metric) =>
        Measure.Planned(name, description, [To], measure =>
        {
            if (!measure.IsSolving)
                return TableValue.Open(("time", Quantity.Pending(Dimension.Time)), ("value", Pending.Number));
            var curve = measure.Solve(new Curve(metric, measure.Call.Number("to")));
            return TableValue.Of(
                ("time", curve.Times.Select(Quantity.Hours)),
                ("value", curve.Figures.Select(figure => measure.Shown(figure, Dimension.None)))
            );
        });

    private static Quantity MeanLife(MeasureCall measure)
    {
        var mean = measure.Figure(new MeanTimeToFailure(), Dimension.Time);
        if (!double.IsPositiveInfinity(mean.Number))
            return mean;

        var nodes = measure.Plant.Nodes;
        var drawn = Array.Find(nodes, node => node.Behaviour is { CanFail: false, Probability: > 0 });
        if (drawn is not null && Array.Exists(nodes, node => node.Behaviour is { CanFail: true }))
        {
            measure.Call.Warn(
                DiagnosticKind.Doubtful,
                "x",
                $"the mean life is infinite: an event such as '{drawn.Name}' is drawn once, at time 0, "
                    + $"and without it '{measure.Call["x"]}' may never fail",
                "for a probability per demand, use 'start_failure:', or ask for 'mtbf'"
            );
        }
        return mean;
    }

    private static Quantity ExpectedFailures(MeasureCall measure)
    {
        var (from, to) = SpanOf(measure.Call);
        if (measure.IsSolving && from == to)
        {
            measure.Call.Evaluator.Note(Methods.ClosedForm);
            return Quantity.Plain(0);
        }
        var frequency = measure.Figure(new MeanOver(Metric.Frequency, from, to), Dimension.Rate);
        return Arithmetic.Times(frequency, Quantity.Hours(to - from));
    }

    private static (double From, double To) SpanOf(Arguments call)
    {
        double from = call.Number("from", 0);
        double to = call.Number("to");
        if (from > to)
            throw call.Wrong(
                "to",
                $"the span runs backwards, from {call["from"]} to {call["to"]}",
                "'to:' is when it ends, not how long it lasts"
            );
        return (from, to);
    }

    /// <summary>By default the first outage starts after one interval, so n intervals from 0 hold only n − 1.</summary>
    private static void WarnIfAnOutageIsMissed(MeasureCall measure, double from, double to)
    {
        foreach (var (placed, plan) in measure.System?.Plant.RulesOf<Maintenance>() ?? [])
        {
            var (first, every, duration, _) = plan.Dates;
            double before = (to - first) / every;
            bool endsAtOutage = before > -1e-9 && Math.Abs(before - Math.Round(before)) < 1e-9;
            if (!plan.Dates.IsOutage || !endsAtOutage)
                continue;

            double passed = Math.Max(0, from - first);
            double outBefore = Math.Floor(passed / every) * duration + Math.Min(duration, passed % every);
            double outInSpan = Math.Round(before) * duration - outBefore;
            double inLongRun = (to - from) / every * duration;
            if (outInSpan >= 0.99 * inLongRun)
                continue;
            measure.Call.Warn(
                DiagnosticKind.Doubtful,
                "to",
                $"this mean ends just as an outage of '{placed.Name}' starts, so it has less planned downtime "
                    + $"than the long run: {Quantity.Hours(outInSpan)} in place of {Quantity.Hours(inLongRun)}",
                $"give the plan an earlier 'first:', such as {Quantity.Hours(every / 2)}, or take the mean from "
                    + "the start of one outage to that of another"
            );
        }
    }

    private static void WarnIfBeforeFirstTest(MeasureCall measure, double to)
    {
        foreach (var (placed, plan) in measure.System?.Plant.RulesOf<Maintenance>() ?? [])
        {
            if (plan.Effect != Effect.Test || !(plan.Dates.First > to * (1 + 1e-9)))
                continue;
            measure.Call.Warn(
                DiagnosticKind.Doubtful,
                "to",
                $"this mean ends before the first test of '{placed.Name}', at {Quantity.Hours(plan.Dates.First)}, "
                    + "so it misses the worst of that interval",
                "take the mean over whole test intervals, or over the life of the plant"
            );
        }
    }
}
