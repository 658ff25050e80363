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
    /// A figure or a record in the units of one report. Where that has no such figure, any other's serve.
    /// </summary>
    public Value AsIn(string report, Value value) =>
        value switch
        {
            Quantity figure => Shown(figure, ByReport[report].Concat(OfAnyReport)),
            RecordValue record => record.Map(part => AsIn(report, part)),
            _ => value,
        };

    /// <summary>An amount or a frequency, in the first unit that any report gives its dimension.</summary>
    public string Written(Quantity figure) => Figures.WithUnit(new ResultValue(Shown(figure, OfAnyReport)));

    private static Quantity Shown(Quantity figure, IEnumerable<Quantity> models) =>
        models.FirstOrDefault(model => model.Dimension == figure.Dimension) is { } fitting
            ? Quantity.Of(figure.Number, figure.Dimension, figure.Error, figure.ErrorKind, fitting.Display)
            : figure;
}
