using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Sheets;
using ReliaLang.Tables;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Sums of experts' ratings of how much one segment of infrastructure suffers when another is lost.</summary>
internal static class InfrastructureFunctions
{
    private const int HighestRating = 10;

    private static readonly Parameter[] Links =
    [
        new(
            "t",
            ParameterType.Table,
            "Columns segment, depends_on, and one for each horizon, such as '10 h', with ratings from 0 to 10."
        ),
    ];

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "dependence",
                "How much each segment suffers from the loss of others: a table of segment, horizon, points and share.",
                Links,
                call => Sums(call, "segment")
            )
            {
                WhenPending = call => PendingSums(call, "segment"),
            },
            new(
                "criticality",
                "How much others suffer from the loss of each segment: a table of segment, horizon, points and share.",
                Links,
                call => Sums(call, "depends_on")
            )
            {
                WhenPending = call => PendingSums(call, "depends_on"),
            },
        ];

    private static Value PendingSums(Arguments call, string by)
    {
        if (TableValue.From(call.Get<ListValue>("t")) is not { } table)
            return Unknown.Value;
        return Pending.TableOf(
            ("segment", Pending.ItemOf(NamesIn(table, by))),
            ("horizon", Quantity.Pending(Dimension.Time)),
            ("points", Pending.Number),
            ("share", Pending.Number)
        );
    }

    private static TableValue Sums(Arguments call, string by)
    {
        var table = TableValue.From(call.Get<ListValue>("t"))
            ?? throw call.Wrong("t", "the table has no rows", "give one for each pair of segments");
        var segments = NamesIn(table, "segment");
        var others = NamesIn(table, "depends_on");
        var horizons = Horizons(call, table);
        WarnOfDoubledPair(call, segments, others);

        double[][] ratings = [.. horizons.Select(horizon => Ratings(call, table, horizon.Column))];
        double[] totals = [.. ratings.Select(column => column.Sum())];
        var rows = new List<(Value Segment, double Time, double Points, double Share)>();
        foreach (var (segment, links) in TableFunctions.Groups(NamesIn(table, by)))
        {
            for (int index = 0; index < horizons.Count; index++)
            {
                double points = links.Sum(link => ratings[index][link]);
                double share = totals[index] == 0 ? 0 : points / totals[index];
                rows.Add((segment, horizons[index].Time, points, share));
            }
        }
        return TableValue.Of(
            ("segment", rows.Select(row => row.Segment)),
            ("horizon", rows.Select(row => Quantity.Hours(row.Time))),
            ("points", rows.Select(row => Quantity.Plain(row.Points))),
            ("share", rows.Select(row => Quantity.Plain(row.Share)))
        );
    }

    /// <summary>A column, whatever the letter case, spaces and underscores in its header.</summary>
    private static ListValue NamesIn(TableValue table, string column)
    {
        static string Key(string header) => Heading.Key(header).Replace("_", "");
        return table.Column(Array.Find(table.Names, each => Key(each) == Key(column)) ?? column);
    }

    /// <summary>The columns whose headers start with a digit, from the shortest time to the longest.</summary>
    private static List<(string Column, double Time)> Horizons(Arguments call, TableValue table)
    {
        var horizons = new List<(string Column, double Time)>();
        foreach (string name in table.Names.Where(name => name is [>= '0' and <= '9', ..]))
        {
            if (UnitText.BuiltIn.Quantity(name) is not { } time || time.Dimension != Dimension.Time)
                throw call.Wrong(
                    "t",
                    $"the column '{name}' is not a time",
                    "name each horizon with its unit, as in '10 h'"
                );
            horizons.Add((name, time.Number));
        }
        if (horizons.Count == 0 || horizons.DistinctBy(horizon => horizon.Time).Count() < horizons.Count)
            throw call.Wrong(
                "t",
                "the table needs one column for each horizon",
                "name them with their times, as in '10 h'"
            );
        return [.. horizons.OrderBy(horizon => horizon.Time)];
    }

    private static void WarnOfDoubledPair(Arguments call, ListValue segments, ListValue others)
    {
        var doubled = Enumerable
            .Range(0, segments.Count)
            .GroupBy(row => (Segment: $"{segments[row]}", Other: $"{others[row]}"))
            .FirstOrDefault(same => same.Count() > 1);
        if (doubled is null)
            return;
        string rows = Wording.Series(doubled.Select(row => $"{row + 1}"), "and");
        call.Warn(
            DiagnosticKind.DoubtfulData,
            "t",
            $"rows {rows} all rate how '{doubled.Key.Segment}' depends on '{doubled.Key.Other}', and are added up",
            "keep one"
        );
    }

    private static double[] Ratings(Arguments call, TableValue table, string column)
    {
        double Rating(Value cell, int row) =>
            cell switch
            {
                Quantity { Dimension.IsPlain: true, Number: >= 0 and <= HighestRating } rating => rating.Number,
                MissingValue empty => throw Arithmetic.EmptyCell(empty),
                _ => throw call.Wrong(
                    "t",
                    $"row {row + 1}, column '{column}': '{cell}' is not a rating from 0 to 10",
                    "correct the cell"
                ),
            };

        return [.. table.Column(column).Select(Rating)];
    }
}
