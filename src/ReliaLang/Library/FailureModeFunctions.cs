using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>
/// Sums over a list of failure modes: the FMEDA of IEC 61508, and the criticality numbers of MIL-STD-1629A.
/// </summary>
internal static class FailureModeFunctions
{
    /// <summary>Handbooks round the shares of the modes.</summary>
    private const double Rounding = 0.011;

    private static readonly Parameter Rates = new(
        "rates",
        ParameterType.Rate.Listed("a list of rates"),
        "For each mode, the failure rate of its whole part."
    );
    private static readonly Parameter Share = Parameter.Named(
        "share",
        ParameterType.Probabilities,
        "The share of that rate which each mode has; 1 by default."
    );

    private static readonly string[] Effects = ["safe", "dangerous", "none"];

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "fmeda",
                "The rates safe, no_effect, dangerous, detected and undetected; the coverage and the "
                    + "safe_failure_fraction; and the distribution of dangerous failures.",
                [
                    Rates,
                    new("effect", ParameterType.List, "For each mode: safe, dangerous or none."),
                    new("coverage", ParameterType.List, "For each dangerous mode, the share that diagnostics detect."),
                    Share,
                    Parameter.Named(
                        "part",
                        ParameterType.List,
                        "The part of each mode. The shares of each part are then checked."
                    ),
                ],
                Fmeda
            )
            {
                WhenPending = _ =>
                    Summary(double.NaN, double.NaN, double.NaN, double.NaN, Pending.Distribution(Dimension.Time)),
            },
            new(
                "criticality_numbers",
                "The numbers of MIL-STD-1629A: modes, a list of β α λ t for each mode; and parts, a table of "
                    + "part, severity and criticality, with the greatest first.",
                [
                    Rates,
                    new("part", ParameterType.List, "The part of each mode."),
                    new("severity", ParameterType.List, "The severity class of each mode."),
                    new("time", ParameterType.Times, "The operating time in a mission, for all or for each mode."),
                    Share,
                    Parameter.Named(
                        "effect",
                        ParameterType.Probabilities,
                        "The probability β that each mode has its effect; 1 by default."
                    ),
                ],
                CriticalityNumbers
            )
            {
                WhenPending = call =>
                    Pending.RecordOf(
                        ("modes", Pending.ListOf(Pending.Number)),
                        (
                            "parts",
                            Pending.TableOf(
                                ("part", Pending.ItemOf(call.Get<ListValue>("part"))),
                                ("severity", Pending.ItemOf(call.Get<ListValue>("severity"))),
                                ("criticality", Pending.Number)
                            )
                        )
                    ),
            },
        ];

    /// <summary>The rate of each mode.</summary>
    private static double[] ModeRates(Arguments call)
    {
        double[] rates = call.Numbers("rates");
        double[] shares = Columns.NumbersBeside(call, "share", "rates", 1);
        if (call.Has("part") && call.Has("share"))
        {
            foreach (var modes in Labels(call, "part").Index().GroupBy(mode => mode.Item, mode => mode.Index))
                CheckPart(
                    call,
                    modes.Key,
                    modes.Sum(mode => shares[mode]),
                    modes.Select(mode => rates[mode]).Distinct().Count()
                );
        }
        return [.. rates.Zip(shares, (rate, share) => rate * share)];
    }

    private static void CheckPart(Arguments call, string part, double shares, int distinctRates)
    {
        if (Math.Abs(shares - 1) > Rounding)
            call.Warn(
                DiagnosticKind.DoubtfulData,
                "share",
                $"the shares of the modes of '{Wording.Short(part)}' sum to {Wording.Number(100 * shares, 4)} %",
                "look for a mode that is missing or listed twice"
            );
        if (distinctRates > 1)
            call.Warn(
                DiagnosticKind.DoubtfulData,
                "rates",
                $"the modes of '{Wording.Short(part)}' give it different rates, and each is multiplied by its share",
                "give the rate of the whole part in each row, or leave out 'share:'"
            );
    }

    private static string[] Labels(Arguments call, string name) =>
        [
            .. Columns
                .Beside(call, name, "rates")
                .Select(cell => cell is MissingValue empty ? throw Arithmetic.EmptyCell(empty) : $"{cell}"),
        ];

    private static RecordValue Fmeda(Arguments call)
    {
        double[] rates = ModeRates(call);
        string[] effects = [.. Labels(call, "effect").Select((word, mode) => EffectOf(call, word, mode))];
        var coverages = Columns.Beside(call, "coverage", "rates");
        double CoverageOf(int mode)
        {
            ParameterType.Probability.Check(coverages[mode], "coverage", call.Place("coverage"));
            return ((Quantity)coverages[mode]).Number;
        }
        double Sum(string effect, Func<int, double> share) =>
            Enumerable
                .Range(0, rates.Length)
                .Where(mode => effects[mode] == effect)
                .Sum(mode => rates[mode] * share(mode));

        double detected = Sum("dangerous", CoverageOf);
        double undetected = Sum("dangerous", mode => 1 - CoverageOf(mode));
        if (detected + undetected == 0)
            throw call.Wrong(
                "effect",
                "no mode is dangerous, so there is no diagnostic coverage",
                "mark the modes that defeat the safety function as 'dangerous'"
            );
        var life = new DistributionValue(new ExponentialDistribution(detected + undetected), Dimension.Time);
        return Summary(Sum("safe", _ => 1), Sum("none", _ => 1), detected, undetected, life);
    }

    private static string EffectOf(Arguments call, string word, int mode)
    {
        string plain = word.Trim().ToLowerInvariant();
        plain = plain is "no effect" or "no part" ? "none" : plain;
        return Effects.Contains(plain)
            ? plain
            : throw call.Wrong(
                "effect",
                $"an effect is 'safe', 'dangerous' or 'none', not '{Wording.Short(word)}'",
                Wording.NearMiss(plain, Effects) ?? "split a mode of mixed effect into two rows",
                call.Get<ListValue>("effect")[mode]
            );
    }

    /// <summary>As in the edition of 2010, failures with no effect count in no fraction.</summary>
    private static RecordValue Summary(double safe, double noEffect, double detected, double undetected, Value life)
    {
        double dangerous = detected + undetected;
        return RecordValue.Of(
            ("safe", new Quantity(safe, Dimension.Rate)),
            ("no_effect", new Quantity(noEffect, Dimension.Rate)),
            ("dangerous", new Quantity(dangerous, Dimension.Rate)),
            ("detected", new Quantity(detected, Dimension.Rate)),
            ("undetected", new Quantity(undetected, Dimension.Rate)),
            ("coverage", Quantity.Plain(detected / dangerous)),
            ("safe_failure_fraction", Quantity.Plain((safe + detected) / (safe + dangerous))),
            ("law", life)
        );
    }

    private static RecordValue CriticalityNumbers(Arguments call)
    {
        double[] rates = ModeRates(call);
        double[] effects = Columns.NumbersBeside(call, "effect", "rates", 1);
        double[] times =
            call["time"] is ListValue
                ? Columns.NumbersBeside(call, "time", "rates", 0)
                : [.. rates.Select(_ => call.Number("time"))];
        double[] numbers = [.. rates.Select((rate, mode) => effects[mode] * rate * times[mode])];
        var rows = Labels(call, "part")
            .Zip(Labels(call, "severity"))
            .Index()
            .GroupBy(mode => mode.Item, mode => mode.Index)
            .Select(modes => (First: modes.First(), Sum: modes.Sum(mode => numbers[mode])))
            .OrderByDescending(row => row.Sum)
            .ToList();
        var parts = TableValue.Of(
            ("part", rows.Select(row => call.Get<ListValue>("part")[row.First])),
            ("severity", rows.Select(row => call.Get<ListValue>("severity")[row.First])),
            ("criticality", rows.Select(row => Quantity.Plain(row.Sum)))
        );
        return RecordValue.Of(("modes", new NumberList(numbers, Dimension.None)), ("parts", parts));
    }
}
