using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Scoring;
using ReliaLang.Evaluating;
using ReliaLang.Scoring;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Levels and points, and the audits of a rating scheme.</summary>
internal static class ScoreFunctions
{
    private const int LeastDefaultRatio = 2;
    private const int GreatestDefaultRatio = 20;
    private const int GreatestRatio = 1_000_000;
    private const int MostBandsAudited = 100;
    private const double DefaultSamples = 1e6;

    /// <summary>How many standard errors make half a 95 % interval.</summary>
    private const double NormalQuantile = 1.959964;

    /// <summary>The rule of three: what never came up in n samples has a chance under 3 / n, at 95 %.</summary>
    private const double UnseenEvents = 3;

    private static readonly Parameter Audited = new("score", Scores.AScore, "The score.");

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "level",
                "The level of a scale that a quantity falls in.",
                [
                    new("scale", Scores.AScale, "The scale."),
                    new("x", NumberFunctions.Numbers, "The quantity.") { CarriesError = true },
                ],
                call => NumberFunctions.Each(call["x"], x => Level(call, x))
            )
            {
                TakesPending = true,
            },
            new(
                "points",
                "In a score's formula: the number of an input's level, or its position if the levels are words.",
                [new("input", ParameterType.Anything, "An input of the score.")],
                Points
            )
            {
                TakesPending = true,
            },
            new("cases", "A table of every combination of levels, with its value and band.", [Audited], Cases),
            new(
                "inversions",
                "How many pairs of cases have the higher value in the lower band.",
                [Audited],
                Inversions
            ),
            new(
                "spread",
                "For each distinct value of one score, rising: the least and most of another, and their ratio.",
                [Audited, new("against", Scores.AScore, "A score with the same inputs.")],
                Spread
            ),
            new(
                "overlap",
                "A table of distance, pairs and variants: "
                    + "for how many choices of ratios that many pairs of bands, that far apart, overlap in risk.",
                [
                    Audited,
                    Parameter.Optional(
                        "ratios",
                        ParameterType.PositiveCount.Listed("a list of whole numbers"),
                        "The ratios of risk between one level and the next; 2..20 by default."
                    ),
                    Parameter.Named(
                        "ties",
                        ParameterType.Condition,
                        "Whether bands that only touch overlap; true by default."
                    ),
                ],
                Overlap
            )
            {
                IsJob = true,
                TakesPending = true,
            },
            new(
                "rating_error",
                "By how many bands rating in levels misses the exact band: "
                    + "mean, its error, and the histogram from 0 upward.",
                [
                    Audited,
                    new(
                        "ranges",
                        ParameterType.Record,
                        "For each input, [least, most]. It is drawn log-uniformly between them."
                    ),
                    Parameter.Named("samples", ParameterType.Whole(2), "How many; a million by default."),
                    Measure.Seed,
                ],
                RatingErrorOf
            )
            {
                IsJob = true,
                TakesPending = true,
            },
        ];

    private static Value Level(Arguments call, Quantity x)
    {
        var scale = call.Get<Scale>("scale");
        int position = scale.PositionOf(x);
        if (x.IsPending)
            return scale.PendingLevel;
        var bands = scale.Edges!.Value.BandScale;
        if (x.HasError && (bands.Find(Intervals.Least(x)) != position || bands.Find(Intervals.Greatest(x)) != position))
        {
            call.Warn(
                DiagnosticKind.Doubtful,
                "x",
                $"an edge of '{scale.Name}' lies within the error of this figure, so its level is not certain",
                "take more samples"
            );
        }
        return scale.Levels[position];
    }

    private static Quantity Points(Arguments call) =>
        call["input"] switch
        {
            IRated input => input.Points,
            // It may turn out to be an input, if it was chosen from among them.
            Quantity { IsPending: true } and not Traced => Pending.Number,
            _ => throw new ModelException(
                DiagnosticKind.WrongKind,
                "only an input of a score has points",
                "write 'points(x)' in the score's 'value:', for its input x",
                call.Place("input")
            ),
        };

    private static ModelException Lacking(Arguments call, string name, string property) =>
        new(
            DiagnosticKind.MissingArgument,
            $"'{call.Name}' needs a score with '{property}:', and '{call[name]}' has none",
            $"add '{property}:' to it",
            call.Place(name)
        );

    private static ScoreFormula FormulaOf(Arguments call, string name) =>
        call.Get<Score>(name).Formula ?? throw Lacking(call, name, "value");

    private static Scale BandsOf(Arguments call) =>
        call.Get<Score>("score").Bands ?? throw Lacking(call, "score", "bands");

    /// <summary>Runs every case, and refuses if one has no result.</summary>
    private static ScoreResults RunCases(Score score, bool needsBands = true)
    {
        var results = score.RunCases();
        if (!needsBands)
            results = results with { Bands = null };
        int count = score.Cases();
        for (int index = 0; index < count; index++)
        {
            if (score.Fault(results, index) is not { } fault)
                continue;
            string message = $"in the case {score.Describe(score.LevelsOf(index))}, {fault.Message}";
            throw new ModelException(fault.Kind, message, fault.Help);
        }
        return results;
    }

    private static TableValue Cases(Arguments call)
    {
        var score = call.Get<Score>("score");
        var results = score.Columns(RunCases(score)).ToList();
        if (results.Find(column => score.IndexOfInput(column.Name) >= 0).Name is { } taken)
            throw call.Wrong(
                "score",
                $"the table of cases has a column '{taken}' of its own",
                "give the input another name"
            );
        ListValue LevelsOf(int input)
        {
            var scale = score.Inputs[input].Scale;
            int stride = score.Stride(input);
            return new LevelList(scale, score.Cases(), row => row / stride % scale.Levels.Length);
        }

        return new TableValue(
            [.. score.Inputs.Select(input => input.Name), .. results.Select(column => column.Name)],
            [.. Enumerable.Range(0, score.Inputs.Length).Select(LevelsOf), .. results.Select(column => column.Cells)]
        );
    }

    /// <summary>The cases by rising value, where values within a relative 1e-12 go together.</summary>
    private static IEnumerable<ArraySegment<int>> ByValue(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(index => values[index])];
        int start = 0;
        while (start < order.Length)
        {
            int end = start + 1;
            while (end < order.Length && Precise.Coincide(values[order[start]], values[order[end]]))
                end++;
            yield return new ArraySegment<int>(order, start, end - start);
            start = end;
        }
    }

    private static Quantity Inversions(Arguments call)
    {
        FormulaOf(call, "score");
        var lowerInBand = new long[BandsOf(call).Levels.Length];
        var (values, bands) = RunCases(call.Get<Score>("score"));
        long pairs = 0;
        foreach (var equal in ByValue(values!))
        {
            foreach (int index in equal)
                pairs += lowerInBand.Skip(bands![index] + 1).Sum();
            foreach (int index in equal)
                lowerInBand[bands![index]]++;
        }
        return Quantity.Plain(pairs);
    }

    private static TableValue Spread(Arguments call)
    {
        var score = call.Get<Score>("score");
        var other = call.Get<Score>("against");
        var dimension = FormulaOf(call, "score").Dimension;
        double[] values = RunCases(score, needsBands: false).Values!;
        var otherDimension = FormulaOf(call, "against").Dimension;
        double[] against = RunCases(other, needsBands: false).Values!;
        int[] partners = MatchInputs(score, other)
            ?? throw call.Wrong(
                "against",
                $"'{score}' and '{other}' do not rate the same cases",
                "give both the same inputs, with the same levels"
            );
        if (against.Min() < 0)
        {
            throw call.Wrong(
                "against",
                $"'{other}' has negative values, whose ratio says nothing of their spread",
                "compare with a score that is never below 0, such as a risk"
            );
        }

        int[] strides = [.. partners.Select(other.Stride)];
        double OtherValue(int index) =>
            against[score.LevelsOf(index).Zip(strides, (level, stride) => level * stride).Sum()];
        var rows = ByValue(values)
            .Select(equal => (Value: values[equal[0]], Least: equal.Min(OtherValue), Most: equal.Max(OtherValue)))
            .ToList();
        return TableValue.Of(
            ("value", rows.Select(row => new Quantity(row.Value, dimension))),
            ("least", rows.Select(row => new Quantity(row.Least, otherDimension))),
            ("most", rows.Select(row => new Quantity(row.Most, otherDimension))),
            ("ratio", rows.Select(row => Quantity.Plain(row.Most == row.Least ? 1 : row.Most / row.Least)))
        );
    }

    /// <summary>
    /// For each input of a score, its place in another: by name if the levels are spelt alike,
    /// or by position if the names differ and the scales are the same. Null if they do not match.
    /// </summary>
    private static int[]? MatchInputs(Score score, Score other)
    {
        if (score.Inputs.Length != other.Inputs.Length)
            return null;
        int[] byName = [.. score.Inputs.Select(input => other.IndexOfInput(input.Name))];
        var scales = score.Inputs.Select(input => input.Scale);
        if (byName.Contains(-1))
        {
            bool haveSameScales = scales.SequenceEqual(other.Inputs.Select(input => input.Scale));
            return haveSameScales ? [.. Enumerable.Range(0, byName.Length)] : null;
        }
        static string Spelling(Scale scale) => string.Join('|', scale.Levels.AsEnumerable());
        var otherScales = byName.Select(index => other.Inputs[index].Scale);
        return scales.Select(Spelling).SequenceEqual(otherScales.Select(Spelling)) ? byName : null;
    }

    private static TableValue Overlap(Arguments call)
    {
        var score = call.Get<Score>("score");
        int bandCount = BandsOf(call).Levels.Length;
        int[] ratios = call.HasPending("ratios") ? [] : Ratios(call, score);
        if (bandCount > MostBandsAudited)
            throw ModelException.PastLimit("the number of bands in this audit", MostBandsAudited, "merge some");
        if (call.IsPending || !call.Evaluator.MaySolve())
            return TableValue.Open(
                ("distance", Pending.Number),
                ("pairs", Pending.Number),
                ("variants", Pending.Number)
            );

        var casesInBand = RunCases(score)
            .Bands!.Index()
            .ToLookup(each => each.Item, each => score.LevelsOf(each.Index));
        var audit = new OverlapAudit(
            [.. Enumerable.Range(0, bandCount).Select(band => casesInBand[band].ToList())],
            score.Inputs.Length,
            ratios,
            call.Flag("ties", true)
        );
        var rows = new List<(int Distance, int Pairs, double Variants)>();
        foreach (var (distance, counts) in audit.Count().Index().Skip(1))
        {
            foreach (var (pairs, variants) in counts.Index())
                rows.Add((distance, pairs, variants));
        }
        return TableValue.Of(
            ("distance", rows.Select(row => Quantity.Plain(row.Distance))),
            ("pairs", rows.Select(row => Quantity.Plain(row.Pairs))),
            ("variants", rows.Select(row => Quantity.Plain(row.Variants)))
        );
    }

    private static int[] Ratios(Arguments call, Score score)
    {
        int[] ratios = call.Has("ratios")
            ? [.. call.Numbers("ratios").Select(ratio => (int)Math.Min(Math.Round(ratio), int.MaxValue))]
            : [.. Enumerable.Range(LeastDefaultRatio, GreatestDefaultRatio - LeastDefaultRatio + 1)];
        if (ratios.Length == 0 || ratios.Distinct().Count() < ratios.Length || ratios.Max() > GreatestRatio)
        {
            throw call.Wrong(
                "ratios",
                "the ratios must be different whole numbers, up to a million",
                "write a run such as 2..20"
            );
        }
        double variants = Math.Pow(ratios.Length, score.Inputs.Length);
        if (variants > Limits.AuditVariants)
        {
            throw ModelException.PastLimit(
                $"the number of variants, {Wording.Number(variants, 9)},",
                Limits.AuditVariants,
                "give fewer ratios",
                call.Place("ratios")
            );
        }
        return ratios;
    }

    private static RecordValue RatingErrorOf(Arguments call)
    {
        var score = call.Get<Score>("score");
        var formula = FormulaOf(call, "score");
        var bands = BandsOf(call);
        if (score.Decisions is not null)
        {
            throw call.Wrong(
                "score",
                $"the band of '{score}' comes from its decision table, so exact values have no band to compare with",
                "audit a score whose band is the level of its value"
            );
        }
        foreach (string name in call.Get<RecordValue>("ranges").Names)
            RecordValue.FieldIndex([.. score.Inputs.Select(input => input.Name)], name, "input");
        RatedInput[] inputs = [];
        if (!call.HasPending("ranges"))
            inputs = [.. Enumerable.Range(0, score.Inputs.Length).Select(input => Sampled(call, score, input))];
        double samples = Math.Round(call.Number("samples", DefaultSamples));
        if (samples > Limits.Samples)
            throw ModelException.PastLimit(
                "the number of samples",
                Limits.Samples,
                "take fewer",
                call.Place("samples")
            );
        if (call.IsPending || !call.Evaluator.MaySolve())
            return RatingErrorRecord(Pending.Number, Pending.Number, Pending.ListOf(Pending.Number));

        var sampling = new Sampling((long)samples, (long)call.Number("seed", 1), call.Evaluator.TakeBlocks());
        bool isCompiled = formula.Program is not null;
        double[] counts = RatingError.Histogram(
            inputs,
            formula.NewScorer,
            isCompiled,
            bands.Edges!.Value.BandScale,
            sampling
        );
        call.Evaluator.Note(Methods.Sampling);
        return Summary(counts, samples);
    }

    /// <summary>How one input is drawn and rated.</summary>
    private static RatedInput Sampled(Arguments call, Score score, int input)
    {
        var (name, scale) = score.Inputs[input];
        var ranges = call.Get<RecordValue>("ranges");
        if (
            !ranges.Names.Contains(name)
            || ranges[name] is not (ListValue and [Quantity from, Quantity to])
            || !(from.Number > 0 && to.Number >= from.Number && double.IsFinite(to.Number))
        )
        {
            throw call.Wrong(
                "ranges",
                $"'{name}' needs a range of two quantities above 0, the lesser first",
                $"write '{name}: [least, most]'"
            );
        }
        // Both ends must lie on the scale.
        scale.PositionOf(from);
        scale.PositionOf(to);
        var edges = scale.Edges!.Value.BandScale;
        if (scale.Values?.Dimension == from.Dimension)
            return new RatedInput(from.Number, to.Number, edges, scale.Stands.Numbers, scale.Points);
        if (score.Formula!.Program?.Reads(Formula.Column.ValueOf(input)) == false)
            return new RatedInput(from.Number, to.Number, edges, scale.Points, scale.Points);
        throw call.Wrong(
            "score",
            $"the levels of '{scale.Name}' have no values in the unit of its edges, "
                + $"so an exact '{name}' cannot take their place",
            "give the scale a column 'value'"
        );
    }

    /// <param name="counts">How many samples missed by 0, 1, 2 … bands.</param>
    private static RecordValue Summary(double[] counts, double samples)
    {
        int widestMiss = Array.FindLastIndex(counts, count => count > 0);
        double[] shares = [.. counts.Take(widestMiss + 1).Select(count => count / samples)];
        double mean = shares.Select((share, miss) => share * miss).Sum();
        double variance = shares.Select((share, miss) => share * (miss - mean) * (miss - mean)).Sum();
        double error = variance == 0 ? UnseenEvents / samples : NormalQuantile * Math.Sqrt(variance / (samples - 1));
        Quantity WithError(double share)
        {
            double halfWidth = NormalQuantile * Math.Sqrt(share * (1 - share) / samples);
            return Quantity.Of(
                share,
                Dimension.None,
                Math.Max(UnseenEvents / samples, halfWidth),
                IntervalKind.Confidence
            );
        }

        var meanMiss = Quantity.Of(mean, Dimension.None, error, IntervalKind.Confidence);
        return RatingErrorRecord(meanMiss, Quantity.Plain(error), ListValue.Of(shares.Select(WithError)));
    }

    private static RecordValue RatingErrorRecord(Quantity mean, Quantity error, Value histogram) =>
        RecordValue.Of(("mean", mean), ("error", error), ("histogram", histogram));
}
