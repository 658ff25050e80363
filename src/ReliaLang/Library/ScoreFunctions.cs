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
    private static readonly Parameter Audited = new("score", Scores.AScore, "The score.");
    private static readonly Quantity SomeNumber = Quantity.Pending(Dimension.None);

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "level",
                "The level of a scale that a quantity falls in.",
                [new("scale", Scores.AScale, "The scale."), new("x", NumberFunctions.Numbers, "The quantity.")],
                call => NumberFunctions.Each(call["x"], x => Level(call, x))
            )
            {
                TakesPending = true,
            },
            new(
                "points",
                "In a score's formula: the number of an input's level, or its position if the levels are words.",
                [new("input", ParameterType.Anything, "An input of the score.")],
                call =>
                    (call["input"] as IRated)?.Points
                    ?? throw new ModelException(
                        DiagnosticKind.WrongKind,
                        "only an input of a score has points",
                        "write 'points(x)' in the score's 'value:', for its input x",
                        call.Place("input")
                    )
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
                "A table of distance, pairs and variants: for how many choices of ratios that many pairs of bands, that far apart, overlap in risk.",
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
            },
            new(
                "rating_error",
                "By how many bands rating in levels misses the exact band: mean, its error, and the histogram from 0 upward.",
                [
                    Audited,
                    new(
                        "ranges",
                        ParameterType.Record,
                        "For each input, [least, most]. It is drawn log-uniformly between them."
                    ),
                    Parameter.Named("samples", ParameterType.Whole(2), "How many; a million by default."),
                    Parameter.Named("seed", ParameterType.Count, "Of the random numbers; 1 by default."),
                ],
                RatingErrorOf
            )
            {
                IsJob = true,
            },
        ];

    private static Value Level(Arguments call, Quantity x)
    {
        var scale = call.Get<Scale>("scale");
        int position = scale.PositionOf(x);
        if (
            x.Error > 0
            && scale.Edges!.Value.BandScale is var ladder
            && ladder.Find(x.Number - x.Error) != ladder.Find(x.Number + x.Error)
        )
            call.Warn(
                DiagnosticKind.Doubtful,
                "x",
                $"an edge of '{scale.Name}' lies within the error of this figure, so its level is not certain",
                "take more samples"
            );
        return x.IsPending ? Unknown.Value : scale.Levels[position];
    }

    private static (Score Score, double[]? Values, int[]? Bands) Run(
        Arguments call,
        string name,
        bool needsValue,
        bool needsBand
    )
    {
        var score = Needing(call, name, needsValue, needsBand);
        var results = score.RunCases();
        for (int index = 0; index < score.CaseCount; index++)
        {
            if (score.Fault(needsBand || !needsValue ? results : (results.Values, null), index) is { } fault)
                throw new ModelException(
                    fault.Kind,
                    $"in the case {score.Describe(score.LevelsOf(index))}, {fault.Message}",
                    fault.Help
                );
        }
        return (score, results.Values, results.Bands);
    }

    private static Score Needing(Arguments call, string name, bool needsValue, bool needsBand) =>
        call.Get<Score>(name) is var score
        && (
            needsValue && score.Formula is null ? "value"
            : needsBand && score.Bands is null ? "bands"
            : null
        )
            is { } lacking
            ? throw new ModelException(
                DiagnosticKind.MissingArgument,
                $"'{call.Name}' needs a score with '{lacking}:', and '{score}' has none",
                $"add '{lacking}:' to it",
                call.Place(name)
            )
            : score;

    private static TableValue Cases(Arguments call)
    {
        var (score, values, bands) = Run(call, "score", needsValue: false, needsBand: false);
        var results = score.Columns((values, bands)).ToList();
        if (results.Find(column => score.Inputs.Any(input => input.Name == column.Name)).Name is { } taken)
            throw call.Wrong(
                "score",
                $"the table of cases has a column '{taken}' of its own",
                "give the input another name"
            );
        return TableValue.Of([
            .. score.Inputs.Select(
                (input, index) =>
                    (
                        input.Name,
                        score.Stride(index) is var stride
                            ? (IEnumerable<Value>)
                                new LevelList(input.Scale, score.Cases(), row =>
                                    row / stride % input.Scale.Levels.Length
                                )
                            : []
                    )
            ),
            .. results.Select(column => (column.Name, (IEnumerable<Value>)column.Cells)),
        ]);
    }

    /// <summary>The cases by rising value, where values within a relative 1e-12 go together.</summary>
    private static IEnumerable<ArraySegment<int>> ByValue(double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(index => values[index])];
        for (int start = 0, end; start < order.Length; start = end)
        {
            for (end = start + 1; end < order.Length && Precise.Coincide(values[order[start]], values[order[end]]); )
                end++;
            yield return new ArraySegment<int>(order, start, end - start);
        }
    }

    private static Quantity Inversions(Arguments call)
    {
        var (score, values, bands) = Run(call, "score", needsValue: true, needsBand: true);
        var (lowerIn, pairs) = (new long[score.Bands!.Levels.Length], 0L);
        foreach (var equal in ByValue(values!))
        {
            foreach (int index in equal)
                pairs += lowerIn.Skip(bands![index] + 1).Sum();
            foreach (int index in equal)
                lowerIn[bands![index]]++;
        }
        return Quantity.Plain(pairs);
    }

    private static TableValue Spread(Arguments call)
    {
        var ((score, values, _), (other, against, _)) = (
            Run(call, "score", needsValue: true, needsBand: false),
            Run(call, "against", needsValue: true, needsBand: false)
        );
        bool matchesByName = score.Inputs.All(input => other.Inputs.Any(each => each.Name == input.Name));
        int[] partners =
        [
            .. score.Inputs.Select(
                (input, index) => matchesByName ? Array.FindIndex(other.Inputs, each => each.Name == input.Name) : index
            ),
        ];
        if (
            other.Inputs.Length != partners.Length
            || !score
                .Inputs.Zip(partners)
                .All(pair =>
                    other.Inputs[pair.Second].Scale is var scale
                    && (
                        matchesByName
                            ? $"{string.Join('|', scale.Levels.AsEnumerable())}"
                                == $"{string.Join('|', pair.First.Scale.Levels.AsEnumerable())}"
                            : scale == pair.First.Scale
                    )
                )
        )
        {
            throw call.Wrong(
                "against",
                $"'{score}' and '{other}' do not rate the same cases",
                "give both the same inputs, with the same levels"
            );
        }

        if (against!.Min() < 0)
            throw call.Wrong(
                "against",
                $"'{other}' has negative values, whose ratio says nothing of their spread",
                "compare with a score that is never below 0, such as a risk"
            );
        int[] strides = [.. partners.Select(other.Stride)];
        var rows = ByValue(values!)
            .Select(equal =>
                (
                    Value: values![equal[0]],
                    Others: equal
                        .Select(index =>
                            against![score.LevelsOf(index).Zip(strides, (level, stride) => level * stride).Sum()]
                        )
                        .ToList()
                )
            )
            .Select(row => (row.Value, Least: row.Others.Min(), Most: row.Others.Max()))
            .ToList();
        return TableValue.Of(
            ("value", rows.Select(row => new Quantity(row.Value, score.Formula!.Dimension))),
            ("least", rows.Select(row => new Quantity(row.Least, other.Formula!.Dimension))),
            ("most", rows.Select(row => new Quantity(row.Most, other.Formula!.Dimension))),
            ("ratio", rows.Select(row => Quantity.Plain(row.Most == row.Least ? 1 : row.Most / row.Least)))
        );
    }

    private static TableValue Overlap(Arguments call)
    {
        var score = Needing(call, "score", needsValue: false, needsBand: true);
        int[] ratios = call.Has("ratios")
            ? [.. call.Numbers("ratios").Select(ratio => (int)Math.Min(Math.Round(ratio), int.MaxValue))]
            : [.. Enumerable.Range(2, 19)];
        if (ratios.Length == 0 || ratios.Distinct().Count() < ratios.Length || ratios.Max() > 1_000_000)
            throw call.Wrong(
                "ratios",
                "the ratios must be different whole numbers, up to a million",
                "write a run such as 2..20"
            );
        double variants = Math.Pow(ratios.Length, score.Inputs.Length);
        if (variants > Limits.AuditVariants)
            throw ModelException.PastLimit(
                $"the number of variants, {Wording.Number(variants, 9)},",
                Limits.AuditVariants,
                "give fewer ratios",
                call.Place("ratios")
            );
        if (score.Bands!.Levels.Length > 100)
            throw ModelException.PastLimit("the number of bands in this audit", 100, "merge some");
        if (!call.Evaluator.MaySolve())
            return TableValue.Open(("distance", SomeNumber), ("pairs", SomeNumber), ("variants", SomeNumber));

        var cases = Run(call, "score", needsValue: false, needsBand: true)
            .Bands!.Index()
            .ToLookup(each => each.Item, each => score.LevelsOf(each.Index));
        var counts = new OverlapAudit(
            [.. score.Bands.Levels.Select((_, band) => cases[band].ToList())],
            score.Inputs.Length,
            ratios,
            call.Flag("ties", true)
        ).Count();
        var rows = counts
            .Index()
            .Skip(1)
            .SelectMany(apart =>
                apart.Item.Select((count, pairs) => (Distance: apart.Index, Pairs: pairs, Variants: count))
            )
            .ToList();
        return TableValue.Of(
            ("distance", rows.Select(row => Quantity.Plain(row.Distance))),
            ("pairs", rows.Select(row => Quantity.Plain(row.Pairs))),
            ("variants", rows.Select(row => Quantity.Plain(row.Variants)))
        );
    }

    private static RecordValue RatingErrorOf(Arguments call)
    {
        var (score, ranges) = (
            Needing(call, "score", needsValue: true, needsBand: true),
            call.Get<RecordValue>("ranges")
        );
        if (score.Decisions is not null)
            throw call.Wrong(
                "score",
                $"the band of '{score}' comes from its decision table, so exact values have no band to compare with",
                "audit a score whose band is the level of its value"
            );
        foreach (string name in ranges.Names)
            RecordValue.FieldIndex([.. score.Inputs.Select(input => input.Name)], name, "input");
        RatedInput[] inputs =
        [
            .. score.Inputs.Select(input =>
            {
                if (
                    !ranges.Names.Contains(input.Name)
                    || ranges[input.Name] is not (ListValue and [Quantity from, Quantity to])
                    || !(from.Number > 0 && to.Number >= from.Number && double.IsFinite(to.Number))
                )
                    throw call.Wrong(
                        "ranges",
                        $"'{input.Name}' needs a range of two quantities above 0, the lesser first",
                        $"write '{input.Name}: [least, most]'"
                    );
                _ = input.Scale.PositionOf(from) + input.Scale.PositionOf(to);
                return input.Scale.Values?.Dimension == from.Dimension
                        ? new RatedInput(
                            from.Number,
                            to.Number,
                            input.Scale.Edges!.Value.BandScale,
                            input.Scale.Stands.Numbers,
                            input.Scale.Points
                        )
                    : score.Formula!.Program?.Reads(2 * Array.IndexOf(score.Inputs, input)) == false
                        ? new RatedInput(
                            from.Number,
                            to.Number,
                            input.Scale.Edges!.Value.BandScale,
                            input.Scale.Points,
                            input.Scale.Points
                        )
                    : throw call.Wrong(
                        "score",
                        $"the levels of '{input.Scale.Name}' have no values in the unit of its edges, so an exact '{input.Name}' cannot take their place",
                        "give the scale a column 'value'"
                    );
            }),
        ];
        double samples = Math.Round(call.Number("samples", 1e6));
        if (samples > Limits.Samples)
            throw ModelException.PastLimit(
                "the number of samples",
                Limits.Samples,
                "take fewer",
                call.Place("samples")
            );
        if (!call.Evaluator.MaySolve())
            return RecordValue.Of(
                ("mean", SomeNumber),
                ("error", SomeNumber),
                ("histogram", ListValue.Of([SomeNumber], isOpen: true))
            );

        double[] counts = RatingError.Histogram(
            inputs,
            score.Formula!.NewScorer,
            score.Formula.Program is not null,
            score.Bands!.Edges!.Value.BandScale,
            new Engines.Numerics.Sampling((long)samples, (long)call.Number("seed", 1), call.Evaluator.TakeBlocks())
        );
        double[] shares =
        [
            .. counts.Take(Array.FindLastIndex(counts, count => count > 0) + 1).Select(count => count / samples),
        ];
        double mean = shares.Select((share, bands) => share * bands).Sum(),
            variance = shares.Select((share, bands) => share * (bands - mean) * (bands - mean)).Sum();
        double error = variance == 0 ? 3 / samples : 1.959964 * Math.Sqrt(variance / (samples - 1));
        call.Evaluator.Note(Methods.Sampling);
        return RecordValue.Of(
            ("mean", Quantity.Of(mean, Dimension.None, error)),
            ("error", Quantity.Plain(error)),
            (
                "histogram",
                ListValue.Of(
                    shares.Select(share =>
                        Quantity.Of(
                            share,
                            Dimension.None,
                            Math.Max(3 / samples, 1.959964 * Math.Sqrt(share * (1 - share) / samples))
                        )
                    )
                )
            )
        );
    }
}
