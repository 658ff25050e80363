using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>Solves a measure again with one thing different at a time.</summary>
internal sealed class Contributors(Evaluator evaluator)
{
    /// <summary>Each bounded or simulated what-if gets this share of the usual budget.</summary>
    private const double BudgetShare = 0.05;

    private const string MeanField = "mean";

    /// <summary>The one figure of a measure's result. That of 'shortfall' is the mean amount that is missing.</summary>
    public static Quantity FigureOf(Value result) =>
        (Quantity)(result is RecordValue record ? record[MeanField] : result);

    public static string NameOfFigure(SolvedMeasure measure) =>
        Wording.Short(Parser.OneLine(measure.Call.At)) + (measure.Result.Value is RecordValue ? $".{MeanField}" : "");

    /// <summary>
    /// A measure as it would be if one item, or all the copies of one, never failed; and without each common cause,
    /// planned outage, stress, trigger and wait for a part.
    /// </summary>
    /// <returns>Those results, and a note if some things were not tried.</returns>
    public (List<WhatIf> Tried, string? Note) To(SolvedMeasure measure)
    {
        // A measure of the logic alone counts an item whether or not it can fail.
        if (measure.Question is null)
            return ([], null);

        var plant = measure.Plant;
        WhatIf Solve(string name, string change, Plant changed) =>
            Try(measure.Call.At, name, change, () => measure.SolveFor(changed));

        var leaves = Enumerable
            .Range(0, plant.Nodes.Length)
            .Where(node => plant.Nodes[node].IsLeaf && !plant.IsFlag(node));
        var items = leaves.GroupBy(node => measure.System.Expansion.Instances[node].Value).ToList();
        var suspects =
            items.Count > Explanation.MostTried ? Suspects.Likeliest(measure, evaluator.Planner.Context, items) : items;
        var tried = new List<WhatIf>();
        foreach (var copies in suspects)
        {
            var nodes = copies.ToHashSet();
            string name = nodes.Count > 1 ? $"{copies.Key} ({nodes.Count} copies)" : $"{copies.Key}";
            bool isEvent = plant.Nodes[copies.First()].Behaviour is { CanFail: false };
            tried.Add(Solve(name, isEvent ? "never occurs" : "never fails", plant.WithPerfect(nodes)));
        }

        var kinds = plant.Rules.GroupBy(placed => ChangeOf(placed.Rule)).Where(kind => kind.Key is not null).ToList();
        foreach (var kind in kinds)
        {
            foreach (var placed in kind.Take(Explanation.MostTried))
            {
                var changed =
                    placed.Rule is Maintenance ? plant.WithoutOutage(placed) : plant.Keeping(other => other != placed);
                tried.Add(Solve(placed.Name, kind.Key!, changed));
            }
        }

        string? itemNote =
            suspects.Count < items.Count
                ? $"Only the {suspects.Count} likeliest of {items.Count:N0} items were tried, so another may "
                    + "matter more."
                : null;
        string? ruleNote = kinds.Exists(kind => kind.Count() > Explanation.MostTried)
            ? $"Only the first {Explanation.MostTried} groups, plans or rules of each kind were tried."
            : null;
        return (tried, RuleWording.Joined(" ", itemNote, ruleNote));
    }

    /// <summary>Null for a rule that is part of the design, and no cause.</summary>
    private static string? ChangeOf(Rule rule) =>
        rule switch
        {
            CommonCause => "has no common cause",
            Maintenance { Dates.IsOutage: true } => "takes no time",
            Stress or Trigger => "is left out",
            Stock => "never runs out",
            _ => null,
        };

    /// <summary>Evaluates something that may well be refused, and keeps its messages out of the model's.</summary>
    public WhatIf Try(Location at, string name, string change, Func<Value> evaluate)
    {
        var kept = evaluator.Diagnostics;
        evaluator.Diagnostics = new DiagnosticBag();
        evaluator.BudgetShare = BudgetShare;
        try
        {
            var (value, trace) = evaluator.Traced(() => evaluator.Guarded(at, evaluate));

            // Its warnings are not shown, so the row itself must say what is wrong with its figure.
            if (trace.Methods.HasFlag(Methods.NothingSeen))
                change += " (no failure seen: only a bound)";
            else if (trace.Methods.HasFlag(Methods.Doubtful))
                change += " (interval in doubt)";
            return new WhatIf(name, change, value is Unknown ? null : Explanation.Shown(value));
        }
        finally
        {
            evaluator.Diagnostics = kept;
            evaluator.BudgetShare = 1;
        }
    }
}
