using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Planning;
using ReliaLang.Engines.Queries;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The table of importance, of one system or of an outcome of several event trees.</summary>
internal static class ImportanceTable
{
    /// <summary>The table in a check.</summary>
    public static TableValue Open(bool isSum) =>
        TableValue.Open(
            ("name", Pending.Text),
            ("probability", Pending.Number),
            ("birnbaum", Quantity.Pending(isSum ? Dimension.Rate : Dimension.None)),
            ("fussell_vesely", Pending.Number),
            ("raw", Pending.Number),
            ("rrw", Pending.Number)
        );

    public static TableValue Of(MeasureCall measure, List<(EventTreeValue? Tree, Causes Causes)> parts)
    {
        var ranked = parts.ConvertAll(part => Rank(measure, part.Tree?.Frequency, part.Causes));
        var top = ranked.Select(part => part.Top).Aggregate(Arithmetic.Plus);
        if (top.Number == 0)
            throw new ModelException(
                DiagnosticKind.Undefined,
                $"'{measure.Call["x"]}' cannot be down then, so no event has a share in it",
                "ask at a time when it can, and not just after maintenance"
            );
        string NameOf(int leaf) => parts[0].Causes.Plant.Nodes[leaf].Name;
        int[] leaves =
        [
            .. ranked.SelectMany(part => part.Items.Keys).Distinct().OrderBy(NameOf, CauseFunctions.ByName),
        ];
        var rows = Array.ConvertAll(leaves, leaf => ranked.Select(part => part.Of(leaf)).Aggregate(Sum));
        WarnOfLostDigits(measure.Call, [.. leaves.Where((_, row) => HasLostDigits(rows[row], top)).Select(NameOf)]);
        IEnumerable<Value> Column(Func<Row, Quantity> figure) => rows.Select(row => ExactIfClose(figure(row)));
        return TableValue.Of(
            ("name", leaves.Select(leaf => new TextValue(NameOf(leaf)))),
            ("probability", Column(row => row.Own!)),
            ("birnbaum", Column(row => row.Birnbaum)),
            ("fussell_vesely", Column(row => ShareOfTop(row, top))),
            ("raw", Column(row => Over(row.IfDown, top))),
            ("rrw", Column(row => Over(top, row.IfUp)))
        );
    }

    private static Part Rank(MeasureCall measure, Quantity? frequency, Causes causes)
    {
        var (top, items, methods) = new ImportanceSolver(measure.Call.Evaluator.Planner, causes, measure.Asked!).Find();
        CauseFunctions.NoteMethods(measure, methods);
        if (top.Caveat is { Kind: CaveatKind.NothingSeen } unseen)
            throw new RefusalException(RefusalKind.NoFailureInHistories, unseen.Count);
        if (methods.HasFlag(Methods.Bounds))
            measure.Call.Evaluator.Report(
                DiagnosticKind.OnlyBounds,
                measure.Call.At,
                "this tree is too large for exact importance; each figure with a ± is proven to lie in its interval",
                "the intervals are widest for 'birnbaum' and 'raw' of rare events; rank by 'fussell_vesely'"
            );

        // Each item has only a share of the budget, and its interval shows what that gave.
        Quantity Shown(Estimate figure)
        {
            bool isOfBudget =
                figure.Caveat?.Kind is CaveatKind.BudgetEnded or CaveatKind.BoundsStayedApart or CaveatKind.OnlyBounds;
            // Adding 0 turns −0 into 0.
            return measure.Shown(
                figure with
                {
                    Value = figure.Value + 0.0,
                    Caveat = isOfBudget ? null : figure.Caveat,
                },
                Dimension.None
            );
        }
        Quantity Weighted(Quantity probability) =>
            frequency is null ? probability : Arithmetic.Times(frequency, probability);
        Row RowOf(HeldItem item)
        {
            var ifUp = Weighted(Shown(item.IfUp));
            var ifDown = Weighted(Shown(item.IfDown));
            var birnbaum = item.Birnbaum is { } own ? Weighted(Shown(own)) : Less(ifDown, ifUp);
            return new Row(
                Shown(item.Own),
                ifUp,
                ifDown,
                birnbaum,
                item.Drop is { } drop ? Weighted(Shown(drop)) : null
            );
        }
        return new Part(Weighted(measure.Shown(top, Dimension.None)), items.ToDictionary(item => item.Leaf, RowOf));
    }

    /// <summary>
    /// Bounds that agree to six digits count as exact, but only once no difference is to be taken of them.
    /// </summary>
    private static Quantity ExactIfClose(Quantity figure) =>
        figure.ErrorKind == IntervalKind.Bound
        && double.IsFinite(figure.Error)
        && figure.Error <= 5e-7 * Math.Abs(figure.Number)
            ? new Quantity(figure.Number, figure.Dimension)
            : figure;

    private static Row Sum(Row a, Row b) =>
        new(
            a.Own ?? b.Own,
            Arithmetic.Plus(a.IfUp, b.IfUp),
            Arithmetic.Plus(a.IfDown, b.IfDown),
            Arithmetic.Plus(a.Birnbaum, b.Birnbaum),
            a.Drop is null || b.Drop is null ? null : Arithmetic.Plus(a.Drop, b.Drop)
        );

    private static Quantity ShareOfTop(Row row, Quantity top)
    {
        var share = row.Drop is { } drop ? Over(drop, top) : Less(Quantity.Plain(1), Over(row.IfUp, top));
        return share.Number == 0 && !share.HasError ? Quantity.Plain(0) : share;
    }

    private static Quantity Less(Quantity first, Quantity second) => Arithmetic.Apply(Operator.Subtract, first, second);

    private static Quantity Over(Quantity first, Quantity second)
    {
        if (!double.IsInfinity(first.Number / second.Number))
            return Arithmetic.Apply(Operator.Divide, first, second);
        return Quantity.Of(
            double.PositiveInfinity,
            Dimension.None,
            second.HasError ? double.PositiveInfinity : 0,
            second.ErrorKind
        );
    }

    /// <summary>Whether a difference of two exact solutions has fewer than the six digits that are promised.</summary>
    private static bool HasLostDigits(Row row, Quantity top)
    {
        static bool AreClose(Quantity first, Quantity second) =>
            !first.HasError
            && !second.HasError
            && Math.Abs(first.Number - second.Number) < 1e-9 * Math.Max(first.Number, second.Number);
        return row.Drop is null && (AreClose(row.IfDown, row.IfUp) || (row.Own!.Number > 0 && AreClose(top, row.IfUp)));
    }

    private static void WarnOfLostDigits(Arguments call, string[] faint)
    {
        if (faint.Length == 0)
            return;
        string subject = $"{Wording.FirstOf(faint[0], faint.Length)} {(faint.Length > 1 ? "change" : "changes")}";
        call.Evaluator.Report(
            DiagnosticKind.Approximate,
            call.At,
            $"{subject} the result by less than rounding can show, so 'birnbaum' and 'fussell_vesely' there may "
                + "have no right digit",
            "an item under standby, crews or stop is ranked by the difference of two solutions; ask for the "
                + "importance within its own block"
        );
    }

    /// <param name="Own">The item's own probability; null where it plays no part.</param>
    /// <param name="Drop">Null for an item that depends on others.</param>
    private sealed record Row(Quantity? Own, Quantity IfUp, Quantity IfDown, Quantity Birnbaum, Quantity? Drop);

    /// <summary>The figures of one system or tree, times its frequency if it has one.</summary>
    private sealed record Part(Quantity Top, Dictionary<int, Row> Items)
    {
        private Quantity Nothing => new(0, Top.Dimension);

        public Row Of(int leaf) => Items.GetValueOrDefault(leaf) ?? new Row(null, Top, Top, Nothing, Nothing);
    }
}
