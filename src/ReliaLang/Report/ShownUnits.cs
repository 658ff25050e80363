using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>
/// The units that the model's reports ask for with 'as', so that the page shows a figure in one unit.
/// </summary>
internal sealed class ShownUnits(RunResult run)
{
    private const int MostLeaves = 50;

    private ILookup<string, Quantity> ByReport =>
        field ??= (
            from result in run.Results.DistinctBy(result => result.Name)
            from leaf in result.Value.Leaves("").Take(MostLeaves)
            where leaf.Value.Raw is Quantity
            select (result.Name, Figure: (Quantity)leaf.Value.Raw)
        ).ToLookup(each => each.Name, each => each.Figure);

    /// <summary>A plain number is left out, since a percentage or "h/year" suits only its own report.</summary>
    private IEnumerable<Quantity> OfAnyReport =>
        ByReport
            .SelectMany(figures => figures)
            .Where(figure => figure is { Dimension.IsPlain: false, Display: not null });

    /// <summary>
    /// The unit for a figure that went into a report: that report's own, or else another's. A plain number takes a
    /// percentage or "h/year" only where it is the very number reported.
    /// </summary>
    public Display? For(string report, Quantity figure)
    {
        var own = ByReport[report].Where(model => !figure.Dimension.IsPlain || model.Number == figure.Number);
        return DisplayOf(figure, own.Concat(OfAnyReport));
    }

    public static Quantity In(Display? unit, Quantity figure) =>
        Quantity.Of(figure.Number, figure.Dimension, figure.Error, figure.ErrorKind, unit);

    /// <summary>An amount or a frequency, in the first unit that any report gives its dimension.</summary>
    public string Written(Quantity figure) =>
        Figures.WithUnit(new ResultValue(In(DisplayOf(figure, OfAnyReport), figure)));

    private static Display? DisplayOf(Quantity figure, IEnumerable<Quantity> models) =>
        models.FirstOrDefault(model => model.Dimension == figure.Dimension)?.Display;
}
