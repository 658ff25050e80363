using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Statistics;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Reads the arguments that describe the lives of units.</summary>
internal static class LifeData
{
    public static readonly ParameterType Amounts = ParameterType.FiniteFromZero.Listed("a list of quantities");

    public static readonly Parameter[] Parameters =
    [
        new("times", Amounts, "Each unit's age when it failed, or was last seen working."),
        Parameter.Optional(
            "failed",
            ParameterType.List,
            "For each time, 1 or true for a failure, and 0 or false for a survivor (a suspension). By default "
                + "all failed."
        ),
        Parameter.Named(
            "count",
            ParameterType.FromZero.Listed("a list of counts"),
            "How many units share each time; 1 by default."
        ),
        Parameter.Named("entry", Amounts, "Each unit's age when observation began; 0 by default."),
    ];

    public static readonly Parameter After = Parameter.Named(
        "after",
        ParameterType.List,
        "For each failed unit, the last age at which it was seen working: 0 if never, and the time itself if "
            + "that is exact."
    );

    public static Life[] Of(Arguments call)
    {
        double[] times = call.Numbers("times");
        double[] count = Columns.NumbersBeside(call, "count", "times", 1);
        double[] entry = Columns.NumbersBeside(call, "entry", "times", 0);
        var failed = call.Has("failed") ? Columns.Beside(call, "failed", "times") : null;
        var after = call.Has("after") ? Columns.Beside(call, "after", "times") : null;
        var dimension = call.SharedDimension("times", "entry");
        var lives = new Life[times.Length];
        for (int row = 0; row < lives.Length; row++)
        {
            var life = new Life(times[row], failed is null || HasFailed(call, failed[row]), count[row], entry[row]);
            if (life.Entry > life.Time)
                throw Misplaced(call, "entry", row, "enters observation after its own time");
            lives[row] =
                after is not null && life.Failed ? life with { After = LastSound(call, life, row, dimension) } : life;
        }
        return lives;
    }

    /// <summary>A survivor's cell is not read, so it may be empty.</summary>
    private static double LastSound(Arguments call, Life life, int row, Dimension dimension)
    {
        var cell = call.Get<ListValue>("after")[row];
        ParameterType.FiniteFromZero.Check(cell, "after", call.Place("after"));
        var age = (Quantity)cell;
        if (age.Number != 0 && !age.Dimension.Fits(dimension))
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"'after' has {age.Kind} where {dimension.Description} is needed, to match the rest",
                "give them all the same unit",
                call.Place("after")
            );
        if (Precise.Coincide(age.Number, life.Time))
            return life.Time;
        if (age.Number > life.Time)
            throw Misplaced(call, "after", row, "was seen working after it was found failed");
        // A unit was working when it came under observation.
        return Math.Max(age.Number, life.Entry);
    }

    private static ModelException Misplaced(Arguments call, string name, int row, string complaint) =>
        call.Wrong(
            name,
            $"item {row + 1} {complaint}",
            "both are ages, counted from when the unit was new",
            call.Get<ListValue>(name)[row],
            call.Get<ListValue>("times")[row]
        );

    private static bool HasFailed(Arguments call, Value flag) =>
        flag switch
        {
            Quantity { Number: 0 or 1, Dimension.IsPlain: true } number => number.Number == 1,
            BooleanValue or TextValue when bool.TryParse(flag.ToString(), out bool failed) => failed,
            MissingValue empty => throw Arithmetic.EmptyCell(empty),
            _ => throw call.Wrong(
                "failed",
                $"'failed' holds 1 or 0, or true or false, not '{Wording.Short($"{flag}")}'",
                "make it with a comparison, as in '[r.state == \"failed\" for r in t]'",
                flag
            ),
        };
}
