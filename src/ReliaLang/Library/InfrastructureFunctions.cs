using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Tables;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>Sums of experts' ratings of how much one segment of infrastructure suffers when another is lost.</summary>
internal static class InfrastructureFunctions
{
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
            ),
            new(
                "criticality",
                "How much others suffer from the loss of each segment: a table of segment, horizon, points and share.",
                Links,
                call => Sums(call, "depends_on")
            ),
        ];

    private static TableValue Sums(Arguments call, string by)
    {
        var table = TableValue.From(call.Get<ListValue>("t"))
            ?? throw call.Wrong("t", "the table has no rows", "give one for each pair of segments");
        ListValue Names(string name) =>
            table.Column(
                Array.Find(table.Names, each =>
                    HeaderRow.Key(each).Replace("_", "") == HeaderRow.Key(name).Replace("_", "")
                ) ?? name
            );
        var (segments, others) = (Names("segment"), Names("depends_on"));
        var horizons = table
            .Names.Where(name => name is [>= '0' and <= '9', ..])
            .Select(name =>
                (
                    Name: name,
                    Time: UnitText.BuiltIn.Quantity(name) is { } time && time.Dimension == Dimension.Time
                        ? time.Number
                        : throw call.Wrong(
                            "t",
                            $"the column '{name}' is not a time",
                            "name each horizon with its unit, as in '10 h'"
                        )
                )
            )
            .OrderBy(horizon => horizon.Time)
            .ToList();
        if (horizons.Count == 0 || horizons.DistinctBy(horizon => horizon.Time).Count() < horizons.Count)
            throw call.Wrong(
                "t",
                "the table needs one column for each horizon",
                "name them with their times, as in '10 h'"
            );
        if (
            Enumerable
                .Range(0, table.Count)
                .GroupBy(row => ($"{segments[row]}", $"{others[row]}"))
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
            call.Warn(
                DiagnosticKind.DoubtfulData,
                "t",
                $"rows {Wording.Series(twice.Select(row => $"{row + 1}"), "and")} all rate how '{twice.Key.Item1}' depends on '{twice.Key.Item2}', and are added up",
                "keep one"
            );

        double[][] ratings =
        [
            .. horizons.Select(horizon =>
                table
                    .Column(horizon.Name)
                    .Select(
                        (cell, row) =>
                            cell is Quantity { Dimension.IsPlain: true, Number: >= 0 and <= 10 } rating
                                ? rating.Number
                                : throw (
                                    cell is MissingValue
                                        ? Arithmetic.Mismatch("", cell)
                                        : call.Wrong(
                                            "t",
                                            $"row {row + 1}, column '{horizon.Name}': '{cell}' is not a rating from 0 to 10",
                                            "mend the cell"
                                        )
                                )
                    )
                    .ToArray()
            ),
        ];
        double[] totals = [.. ratings.Select(column => column.Sum())];
        var rows = TableFunctions
            .Groups(by == "segment" ? segments : others)
            .SelectMany(group =>
                horizons.Select(
                    (horizon, index) =>
                        (
                            Segment: group.Key,
                            horizon.Time,
                            Points: group.Rows.Sum(row => ratings[index][row]),
                            Total: totals[index]
                        )
                )
            )
            .ToList();
        return TableValue.Of(
            ("segment", rows.Select(row => row.Segment)),
            ("horizon", rows.Select(row => Quantity.Hours(row.Time))),
            ("points", rows.Select(row => Quantity.Plain(row.Points))),
            ("share", rows.Select(row => Quantity.Plain(row.Total == 0 ? 0 : row.Points / row.Total)))
        );
    }
}
