using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class MeasureFunctions
{
    private const string AskForATime = "ask for an instant with 'at: 1 year', or for a mean with 'to: 10 year'";

    private static readonly Parameter At = new("at", ParameterType.Times, "The time. A list gives a list.");
    private static readonly Parameter To = new("to", ParameterType.Time, "The end of the span.");
    private static readonly Parameter From = Parameter.Named(
        "from",
        ParameterType.Time,
        "The start of the span; 0 by default."
    );
    private static readonly Parameter[] When =
    [
        Parameter.Named(
            "at",
            ParameterType.Times,
            "For an instant. A list gives a list. With no time, the steady state."
        ),
        Parameter.Named("to", ParameterType.Time, "For the mean up to this time."),
        From,
    ];

    public static IEnumerable<Builtin> All() =>
        [
            Timed("unavailability", "The probability of being down.", Metric.Down, (q, horizon) =>
                q.Analyst.Availability(q.Plant, horizon)
            ),
            Timed("availability", "The probability of being up.", Metric.Up, (q, horizon) =>
                q.Analyst.Availability(q.Plant, horizon)
            ),
            Timed(
                "probability",
                "The probability of being down, under the name that fault trees use.",
                Metric.Down,
                (q, horizon) => q.Analyst.Availability(q.Plant, horizon)
            ),
            Timed(
                "degraded",
                "The probability of being up with at least one component failed.",
                Metric.Down,
                (q, horizon) => q.Analyst.Degradation(q.Plant, horizon)
            ),
            Timed(
                "failure_frequency",
                "The rate of going from up to down. Its mean is the PFH.",
                Metric.Frequency,
                (q, horizon) => q.Analyst.Failures(q.Plant, horizon)
            ),
            Survival(
                "unreliability",
                "The probability of having been down by a time. Repairs and maintenance go on while x is up.",
                Metric.Down
            ),
            Survival("reliability", "The probability of never having been down by a time.", Metric.Up),
            Question.Measure(
                "mttf",
                "The mean time to the first failure.",
                [],
                _ => Quantity.Pending(Dimension.Time),
                q => Life(q, q.Result(MeanLife.Of(q.Analyst, q.Plant), Dimension.Time)),
                simulated => simulated.MeanLife()
            ),
            MeanSpell("mut", "The mean up time in the steady state.", Metric.Up),
            MeanSpell("mtbf", "The mean operating time between failures, which is the mean up time.", Metric.Up),
            MeanSpell("mdt", "The mean down time in the steady state.", Metric.Down),
            Question.Measure(
                "expected_failures",
                "The expected number of times that x goes from up to down.",
                [To, From],
                q => CheckSpan(q.Call, Dimension.None),
                q =>
                    q.Result(
                        q.Analyst.ExpectedFailures(q.Plant, q.Call.Number("from", 0), q.Call.Number("to")),
                        Dimension.None
                    ),
                simulated => simulated.ExpectedFailures()
            ),
            Question.Measure(
                "first_time",
                "When the unavailability first reaches a level; infinite if it does not.",
                [new("unavailability", ParameterType.Probability, "The level."), To],
                _ => Quantity.Pending(Dimension.Time),
                FirstTime,
                simulated => simulated.FirstTime()
            ),
            Curve(
                "unavailability_curve",
                "The unavailability through time, as a table of time and value with both sides of every jump.",
                Metric.Down,
                q => q.Analyst.Availability(q.Plant, q.Call.Number("to"))
            ),
            Curve("reliability_curve", "The reliability through time, as a table of time and value.", Metric.Up, q =>
                q.Analyst.Survival(q.Plant, q.Call.Number("to"))
            ),
        ];

    private static Builtin Timed(string name, string description, Metric aspect, Func<Question, double, Course> follow)
    {
        var dimension = aspect == Metric.Frequency ? Dimension.Rate : Dimension.None;
        return Question.Measure(
            name,
            description,
            When,
            q => CheckWhen(q, dimension),
            q =>
            {
                var (from, to) = (q.Call.Number("from", 0), q.Call.Number("to", 0));
                if (q.Call.Has("at"))
                    return AtEach(q, follow(q, q.Call.Horizon), aspect, dimension);
                if (aspect == Metric.Frequency && to > from)
                    return q.Result(
                        q.Analyst.ExpectedFailures(q.Plant, from, to) is var count
                            ? count with
                            {
                                Value = count.Value / (to - from),
                            }
                            : default,
                        dimension
                    );
                var course = follow(q, to);
                return q.ResultOrBounds(
                    course,
                    () =>
                        !q.Call.Has("to") ? course.Steady(aspect)
                        : to == from ? course.At(aspect, to)
                        : Math.Min(1, course.Integral(aspect, from, to) / (to - from)),
                    dimension
                );
            },
            simulated => simulated.Timed(aspect, degraded: name == "degraded")
        );
    }

    private static Builtin Survival(string name, string description, Metric aspect) =>
        Question.Measure(
            name,
            description,
            [At],
            q => PendingAtEach(q, Dimension.None),
            q => AtEach(q, q.Analyst.Survival(q.Plant, q.Call.Horizon), aspect, Dimension.None),
            simulated => simulated.Survival(aspect)
        );

    private static Builtin MeanSpell(string name, string description, Metric aspect) =>
        Question.Measure(
            name,
            description,
            [],
            q =>
            {
                q.CheckSteadyState(
                    $"divide two means over a span: '{(aspect == Metric.Up ? "" : "un")}availability(x, to: 10 year) / failure_frequency(x, to: 10 year)'"
                );
                return Quantity.Pending(Dimension.Time);
            },
            q =>
            {
                var course = q.Analyst.Failures(q.Plant, 0);
                var (share, frequency) = (course.Steady(aspect), course.Steady(Metric.Frequency));
                return share > 0 || frequency > 0
                    ? q.Result(course, share / frequency, Dimension.Time)
                    : throw new ModelException(
                        DiagnosticKind.Undefined,
                        $"'{q.Call["x"]}' is never {(aspect == Metric.Up ? "up" : "down")} in the steady state, so it has no '{name}'",
                        aspect == Metric.Up
                            ? "give its components a 'repair:', or ask for 'mttf'"
                            : "check that its components can fail"
                    );
            },
            simulated => simulated.MeanSpell(aspect)
        );

    private static Builtin Curve(string name, string description, Metric aspect, Func<Question, Course> follow) =>
        Question.Measure(
            name,
            description,
            [To],
            _ =>
                TableValue.Open(
                    ("time", Quantity.Pending(Dimension.Time)),
                    ("value", Quantity.Pending(Dimension.None))
                ),
            q =>
            {
                var course = follow(q);
                var points = CourseScan.Curve(course, aspect, q.Call.Number("to"));
                return TableValue.Of(
                    ("time", points.Select(point => Quantity.Hours(point.Time))),
                    ("value", points.Select(point => q.Result(course, point.Value, Dimension.None)))
                );
            },
            simulated => simulated.Curve(aspect)
        );

    private static Quantity Life(Question q, Quantity mean)
    {
        if (
            double.IsPositiveInfinity(mean.Number)
            && Array.Exists(q.Plant.Nodes, node => node.Behaviour is { CanFail: true })
            && Array.Find(q.Plant.Nodes, node => node.Behaviour is { CanFail: false, Probability: > 0 }) is { } drawn
        )
        {
            q.Call.Warn(
                DiagnosticKind.Doubtful,
                "x",
                $"the mean life is infinite: an event such as '{drawn.Name}' is drawn once, at time 0, and without it '{q.Call["x"]}' may never fail",
                "for a chance that comes anew at each demand, use 'start_failure:', or ask for 'mtbf'"
            );
        }
        return mean;
    }

    private static Quantity FirstTime(Question q)
    {
        var course = q.Analyst.Availability(q.Plant, q.Call.Number("to"));
        return q.Result(
            course,
            CourseScan.FirstTime(course, q.Call.Number("unavailability"), q.Call.Number("to")),
            Dimension.Time
        );
    }

    private static Value AtEach(Question q, Course course, Metric aspect, Dimension dimension) =>
        NumberFunctions.Each(q.Call["at"], time =>
            q.ResultOrBounds(course, () => course.At(aspect, time.Number), dimension)
        );

    private static Value PendingAtEach(Question q, Dimension dimension) =>
        NumberFunctions.Each(q.Call["at"], _ => Quantity.Pending(dimension));

    private static Value CheckWhen(Question q, Dimension dimension)
    {
        if (q.Call.Has("from") && !q.Call.Has("to"))
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                "'from:' starts a span, which needs its end",
                "add 'to:', or write 'at:' for an instant",
                q.Call.Place("from")
            );
        if (
            q.Call.Has("to")
            && Array.Find(q.Plant.Plans, plan =>
                plan.Effect == Effect.Test && plan.Timing.First > q.Call.Number("to") * (1 + 1e-9)
            )
                is { } late
        )
        {
            q.Call.Warn(
                DiagnosticKind.Doubtful,
                "to",
                $"this mean ends before the first test of '{late.Name}', at {Quantity.Hours(late.Timing.First)}, so it misses the worst of that interval",
                "take the mean over whole test intervals, or over the life of the plant"
            );
        }
        if (q.Call.Has("at") || q.Call.Has("to"))
            return q.Call.OneOf("at", "to") == "at" ? PendingAtEach(q, dimension) : CheckSpan(q.Call, dimension);
        q.CheckSteadyState(AskForATime);
        return Quantity.Pending(dimension);
    }

    private static Quantity CheckSpan(Arguments call, Dimension dimension) =>
        call.Number("from", 0) <= call.Number("to")
            ? Quantity.Pending(dimension)
            : throw call.Wrong(
                "to",
                $"the span runs backwards, from {call["from"]} to {call["to"]}",
                "'to:' is when it ends, not how long it lasts"
            );
}
