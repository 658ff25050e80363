using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Production;
using ReliaLang.Engines.Queries;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The measures of how much a system delivers.</summary>
internal sealed class ProductionFunctions
{
    private static readonly Parameter[] When =
    [
        .. MeasureFunctions.When.Select(each => each with { CarriesError = false }),
    ];

    private readonly MeasureCall measure;
    private readonly Arguments call;
    private readonly Supply? supply;
    private readonly Dimension dimension = Dimension.Any;

    /// <summary>Distinct and rising; empty unless the measure is of instants.</summary>
    private readonly double[] times = [];
    private readonly Query? query;

    private ProductionFunctions(MeasureCall measure)
    {
        this.measure = measure;
        call = measure.Call;
        if (measure.System is { } system)
        {
            var supplies = new Supplies(system.Expansion);
            supply = supplies.Of(system.Plant.Target);
            dimension = supplies.Dimension;
        }
        if (call.Has("demand"))
            dimension = DimensionOfDemand(call, dimension);

        query = MeasureFunctions.QueryWithoutInstants(measure, Metric.Unavailability);
        if (query is not null || !measure.IsSolving)
            return;
        times = [.. Arguments.Flatten(call["at"]).Select(time => ((Quantity)time).Number).Distinct().Order()];
        query = times.Length == 0 ? null : new Instants(Metric.Unavailability, times);
    }

    public static IEnumerable<Builtin> All() =>
        [
            Declare("capacity", "The mean of what x delivers.", [], asked => asked.MeanCapacity()),
            Declare(
                "capacity_table",
                "What x can deliver, as a table of capacity and probability; the largest capacity first.",
                [],
                asked => asked.Table()
            ),
            Declare(
                "shortfall",
                "A record of the probability of delivering less than a demand, the mean amount that is missing, "
                    + "and the share of the demand that is served.",
                [
                    new(
                        "demand",
                        ParameterType.FiniteFromZero.OrList("a quantity, or a list"),
                        "The demand. A list gives a table, with a column 'demand'."
                    ),
                ],
                asked => asked.Shortfall()
            ),
            Declare(
                "production_loss",
                "For each item, the share of the mean shortfall that goes if it never fails: a table of name and "
                    + "share, the largest first.",
                [
                    new("demand", ParameterType.FiniteFromZero, "The demand."),
                    Parameter.Named(
                        "outages",
                        ParameterType.Condition,
                        "Whether each maintenance plan with a duration gets a row too; false by default."
                    ),
                ],
                asked => asked.Losses()
            ),
        ];

    /// <summary>The dimension that the demand and the capacities share.</summary>
    public static Dimension DimensionOfDemand(Arguments call, Dimension ofCapacity)
    {
        var ofDemand = call.SharedDimension("demand");
        return ofCapacity.Meet(ofDemand)
            ?? throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"the demand is {ofDemand.Description}, but '{call["x"]}' delivers {ofCapacity.Description}",
                "give the demand the unit of the capacities",
                call.Place("demand")
            );
    }

    private static Builtin Declare(
        string name,
        string description,
        Parameter[] parameters,
        Func<ProductionFunctions, Value> answer
    ) =>
        Measure.Planned(name, description, [.. parameters, .. When], measure =>
            answer(new ProductionFunctions(measure))
        );

    private static Quantity Complement(Quantity share) => Arithmetic.Apply(Operator.Subtract, Quantity.Plain(1), share);

    private Quantity Shown(Estimate figure, Dimension unit) => measure.Shown(figure, unit);

    /// <summary>One result, or a list with one for each time.</summary>
    /// <param name="pending">What a check gives for each.</param>
    private Value AtEachTime(Value pending, Func<Func<int, Value>> solve)
    {
        var resultAt = measure.IsSolving && query is not null ? solve() : _ => pending;
        Value Each(Value time) =>
            time is ListValue list ? list.Map(Each) : resultAt(Array.BinarySearch(times, ((Quantity)time).Number));
        return call.Has("at") ? Each(call["at"]) : resultAt(0);
    }

    /// <summary>One result for each time, from what is delivered up to a ceiling.</summary>
    private Value FromDeliveries(Value pending, Func<double> ceiling, Func<Delivery, Value> read) =>
        AtEachTime(pending, () =>
        {
            var deliveries = Solve(measure.Ask(query!), ceiling(), [measure.Plant])[0];
            return time => read(deliveries[time]);
        });

    private List<Delivery[]> Solve(Question question, double ceiling, IEnumerable<Plant> plants)
    {
        var solver = new DeliverySolver(call.Evaluator.Planner, question, supply!, ceiling);
        List<Delivery[]> found = [.. plants.Select(solver.Solve)];
        call.Evaluator.Note(solver.Methods == Methods.None ? Methods.ClosedForm : solver.Methods);
        foreach (var figure in solver.Doubtful)
            Shown(figure, Dimension.None);
        return found;
    }

    private Value MeanCapacity() =>
        FromDeliveries(
            Quantity.Pending(dimension),
            () => double.PositiveInfinity,
            delivery => Shown(delivery.Read(table => table.Mean), dimension)
        );

    private Value Table() =>
        FromDeliveries(
            TableValue.Open(("capacity", Quantity.Pending(dimension)), ("probability", Pending.Number)),
            () => double.PositiveInfinity,
            delivery =>
            {
                var levels = delivery.Levels().Reverse().ToList();
                return TableValue.Of(
                    ("capacity", levels.Select(level => new Quantity(level.Capacity, dimension))),
                    ("probability", levels.Select(level => Shown(level.Probability, Dimension.None)))
                );
            }
        );

    private Value Shortfall()
    {
        (string Name, Value Sample)[] fields =
        [
            ("probability", Pending.Number),
            ("mean", Quantity.Pending(dimension)),
            ("served", Pending.Number),
        ];
        bool isList = call["demand"] is ListValue;
        double[] demands = [.. Arguments.Flatten(call["demand"]).Select(demand => ((Quantity)demand).Number)];

        Value[] Row(Delivery delivery, double demand)
        {
            var missing = delivery.Read(table => table.MeanShortfall(demand));
            var share =
                demand == 0
                    ? Estimate.Exact(0)
                    : missing with
                    {
                        Value = Math.Min(1, missing.Value / demand),
                        Error = missing.Error / demand,
                    };
            var chance = delivery.Read(table => table.Below(demand));
            return [Shown(chance, Dimension.None), Shown(missing, dimension), Complement(Shown(share, Dimension.None))];
        }

        Value Read(Delivery delivery)
        {
            var rows = Array.ConvertAll(demands, demand => Row(delivery, demand));
            if (!isList)
                return RecordValue.Of([.. fields.Select(field => field.Name)], rows[0]);
            var columns = fields.Select((field, column) => (field.Name, rows.Select(row => row[column])));
            return TableValue.Of([("demand", demands.Select(demand => new Quantity(demand, dimension))), .. columns]);
        }

        Value pending = isList
            ? TableValue.Open([("demand", Quantity.Pending(dimension)), .. fields])
            : RecordValue.Of(fields);
        return FromDeliveries(pending, () => demands.Append(0).Max(), Read);
    }

    private Value Losses() => AtEachTime(TableValue.Open(("name", Pending.Text), ("share", Pending.Number)), () =>
        {
            var plant = measure.Plant;
            var items = plant.ItemsBehindTarget();
            if (!call.Has("outages") && plant.Outages() is [var plan, ..])
                call.Warn(
                    DiagnosticKind.Doubtful,
                    "x",
                    $"this table lists only failures, and the outages of '{plan.Name}' may lose more than any of them",
                    "add 'outages: true' to give each plan a row, or 'outages: false' to leave them out"
                );
            if (items.Count > Limits.DependentItems)
                throw new RefusalException(RefusalKind.TooManyDependentItems, items.Count);

            double demand = call.Number("demand");
            var question = measure.Ask(query!);
            var shared = question with { BudgetShare = question.BudgetShare * Math.Min(1, 2.0 / items.Count) };
            var outages = call.Flag("outages") ? plant.Outages() : [];
            var plants = items
                .Select(item => plant.WithPerfect(new HashSet<int> { item }))
                .Concat(outages.Select(plant.WithoutOutage))
                .Prepend(plant);
            var found = Solve(shared, demand, plants);
            string[] names = [.. items.Select(item => plant.Nodes[item].Name), .. outages.Select(plan => plan.Name)];
            return time =>
                LossTable(
                    names,
                    [.. found.Select(each => Shown(each[time].Read(table => table.MeanShortfall(demand)), dimension))]
                );
        });

    /// <param name="shortfalls">As the plant is, and then with each item perfect.</param>
    private TableValue LossTable(string[] names, Quantity[] shortfalls)
    {
        if (shortfalls[0].Number == 0)
            throw new ModelException(
                DiagnosticKind.Undefined,
                $"'{call["x"]}' is never short of {call["demand"]} then, so no item has a share in that",
                "ask with a higher demand, or at a later time"
            );

        // Shares that are equal on paper tie, whatever rounding did to them.
        var rows = names
            .Zip(shortfalls.Skip(1), (name, rest) =>
                (Name: name, Share: Complement(Arithmetic.Apply(Operator.Divide, rest, shortfalls[0])))
            )
            .OrderByDescending(row => Math.Round(row.Share.Number, 11))
            .ThenBy(row => row.Name, CauseFunctions.ByName)
            .ToList();
        return TableValue.Of(
            ("name", rows.Select(row => new TextValue(row.Name))),
            ("share", rows.Select(row => row.Share))
        );
    }
}
