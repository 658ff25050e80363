using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Plants;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Declares measures. The same code runs in a check, where its figures are pending, and in a run.</summary>
internal static class Measure
{
    public static readonly Parameter Seed = Parameter.Named(
        "seed",
        ParameterType.Count,
        "The seed of the random numbers; 1 by default."
    );

    private static readonly Parameter Subject = new("x", ParameterType.System, "What is measured.");
    private static readonly Parameter Within = Parameter.Named(
        "within",
        ParameterType.System,
        "A larger block whose standby, crews and stop rules apply."
    );

    private static readonly Parameter[] Steering =
    [
        Parameter.Named(
            "method",
            ParameterType.Word("exact", "simulation"),
            "Forces a method. By default, a module is simulated only if no exact method applies."
        ),
        Parameter.Named(
            "precision",
            ParameterType.Probability,
            "The share of the figure that its ± may be: by default 0.1 % for bounds, and 1 % for a simulation."
        ),
        Parameter.Named(
            "samples",
            ParameterType.Whole(2),
            "How many histories to simulate; by default, until the precision is reached."
        ),
        Seed,
    ];

    /// <summary>A measure that the planner answers, by whichever solver applies.</summary>
    public static Builtin Planned(
        string name,
        string description,
        Parameter[] parameters,
        Func<MeasureCall, Value> answer
    ) => Planned(name, description, Subject, SubjectOf, parameters, answer);

    /// <summary>The same, of something that holds systems.</summary>
    /// <param name="systemOf">One system over all those.</param>
    public static Builtin Planned(
        string name,
        string description,
        Parameter subject,
        Func<Arguments, SystemValue> systemOf,
        Parameter[] parameters,
        Func<MeasureCall, Value> answer
    ) => Declare(name, description, [subject, .. parameters, Within, .. Steering], systemOf, measure =>
        {
            if (measure.System is { } system)
                CompiledSystem.CheckQuantified(system.Plant, $"'{name}'");
            return answer(measure);
        });

    /// <summary>A measure of the logic. It is only ever exact, and its events need have no probabilities.</summary>
    public static Builtin OfLogic(
        string name,
        string description,
        Parameter[] parameters,
        Func<MeasureCall, Value> answer
    ) => OfLogic(name, description, Subject, SubjectOf, parameters, answer);

    /// <summary>The same, of something that holds systems.</summary>
    public static Builtin OfLogic(
        string name,
        string description,
        Parameter subject,
        Func<Arguments, SystemValue> systemOf,
        Parameter[] parameters,
        Func<MeasureCall, Value> answer
    ) => Declare(name, description, [subject, .. parameters, Within], systemOf, answer);

    private static SystemValue SubjectOf(Arguments call) => call.Get<SystemValue>("x");

    private static Builtin Declare(
        string name,
        string description,
        Parameter[] parameters,
        Func<Arguments, SystemValue> systemOf,
        Func<MeasureCall, Value> answer
    ) =>
        new(name, description, parameters, call => Run(call, systemOf(call), answer))
        {
            IsMeasure = true,
            TakesPending = true,
        };

    private static Value Run(Arguments call, SystemValue target, Func<MeasureCall, Value> answer)
    {
        var evaluator = call.Evaluator;
        if (call.Number("samples", 0) > Limits.Samples)
            throw ModelException.PastLimit(
                "the number of samples",
                Limits.Samples,
                "take fewer",
                call.Place("samples")
            );

        if (call.Number("precision", 0.5) is 0 or 1)
            throw call.Wrong("precision", "a precision must lie above 0 and below 1", "write a share, such as '0.5 %'");

        var within = call.Has("within") ? call.Get<SystemValue>("within") : null;
        bool hasNoShape = target is PendingSystem || within is PendingSystem;
        if (hasNoShape)
            evaluator.Systems.Warnings.PutOff(call.At);
        if (hasNoShape || evaluator.Mode == Mode.Outline)
            return answer(new MeasureCall(call, null));
        if (evaluator.Systems.Compile(target, within, call.At, isJoined: call["x"] != target) is not { } system)
            return Unknown.Value;

        var measure = new MeasureCall(call, system.IsPending ? null : system);
        if (!measure.IsSolving || evaluator.OnSolved is not { } listener)
            return answer(measure);

        var solved = evaluator.Traced(() => answer(measure));
        evaluator.Note(solved.Trace);
        Value SolveFor(Plant other) => answer(new MeasureCall(call, system with { Plant = other }));
        listener(new SolvedMeasure(call, system, measure.Asked, solved, SolveFor) { IsPlanned = measure.IsPlanned });
        return solved.Value;
    }
}
