using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Renewal;

/// <summary>
/// Solves the renewal equations of an item that is new after each repair: it stands as a new one does until it fails,
/// and from then on as one whose repair begins; and likewise the other way round. Each response is a polynomial on each
/// of a row of panels, found by collocation, and the panels are added only as far as anyone asks.
/// </summary>
/// <param name="detected">The share of failures that are repaired. The others stay hidden.</param>
internal sealed class RenewalEquations(Kernel life, Kernel repair, double detected)
{
    private const int Order = LegendrePanel.Order;
    private const int MostAttempts = 600;

    /// <summary>For the last two coefficients of a panel, relative to its values.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>Until either distribution has this much probability, at most one event is taken to happen.</summary>
    public const double Sliver = 1e-9;

    /// <summary>A much longer panel would lose touch with the one before.</summary>
    private readonly double longest = 4 * (life.TimeAt(1) + repair.TimeAt(1));

    private readonly List<double> edges = [Math.Min(life.TimeAt(Sliver), repair.TimeAt(Sliver))];

    /// <summary>For each panel, the coefficients from each origin in turn.</summary>
    private readonly List<Response[]> panels = [];

    private readonly List<(double Time, double Weight)> points = [];
    private double nextLength = double.PositiveInfinity;
    private int attempts;

    /// <summary>
    /// Where a response may jump or bend: after up to three repairs of the least or the greatest length.
    /// </summary>
    public double[] Breaks { get; } =
    [.. repair.Jumps.SelectMany(time => new[] { time, 2 * time, 3 * time }).Distinct().Order()];

    /// <summary>From then on nothing changes but the number of failures; infinite until that is seen.</summary>
    public double SettledFrom { get; private set; } = double.PositiveInfinity;

    /// <summary>False if that takes too many panels.</summary>
    public bool Reach(double time)
    {
        while (edges[^1] <= time && double.IsPositiveInfinity(SettledFrom))
        {
            Work.Check();
            if (attempts++ > MostAttempts || edges[0] == 0)
                return false;
            AddPanel();
        }
        return true;
    }

    /// <summary>At a time that has been reached. At a jump, it is the value just after.</summary>
    public Response At(Origin origin, double time)
    {
        time = Math.Min(time, SettledFrom);
        int found = edges.BinarySearch(time * (1 + 1e-13));
        int panel = Math.Min(found < 0 ? ~found - 1 : found, panels.Count - 1);
        var value = Evaluate(origin, panel, time);
        return value with
        {
            Up = Math.Max(0, value.Up),
            InRepair = Math.Max(0, value.InRepair),
            Frequency = Math.Max(0, value.Frequency),
        };
    }

    private static Origin After(Origin origin) => origin == Origin.New ? Origin.RepairBegins : Origin.New;

    /// <summary>Solves for a response at each node, by Gaussian elimination with pivoting.</summary>
    private static void Solve(double[][] matrix, Response[] values)
    {
        for (int column = 0; column < values.Length; column++)
        {
            int pivot = Enumerable.Range(column, values.Length - column).MaxBy(row => Math.Abs(matrix[row][column]));
            (matrix[column], matrix[pivot]) = (matrix[pivot], matrix[column]);
            (values[column], values[pivot]) = (values[pivot], values[column]);
            for (int row = 0; row < values.Length; row++)
            {
                double factor = row == column ? 0 : -matrix[row][column] / matrix[column][column];
                Precise.AddScaled(matrix[row], factor, matrix[column]);
                values[row] += factor * values[column];
            }
        }
        for (int row = 0; row < values.Length; row++)
            values[row] = 1 / matrix[row][row] * values[row];
    }

    private static Response[] Coefficients(Response[] values)
    {
        var coefficients = new Response[values.Length];
        for (int index = 0; index < values.Length; index++)
        {
            for (int node = 0; node < Order; node++)
                coefficients[index] += LegendrePanel.Share(index % Order, node) * values[index / Order * Order + node];
        }
        return coefficients;
    }

    /// <summary>What happens before the first change from an origin.</summary>
    private Response Unchanged(Origin origin, double time) =>
        origin switch
        {
            Origin.New => new Response(life.Surviving(time), 0, life.Failed(time), life.Density(time)),
            Origin.RepairBegins => new Response(0, repair.Surviving(time), 0, 0),
        };

    private Response InSliver(Origin origin, double time) =>
        origin switch
        {
            Origin.New => Unchanged(origin, time) with { InRepair = detected * life.Failed(time) },
            Origin.RepairBegins => Unchanged(origin, time) with { Up = time < edges[0] ? repair.Failed(time) : 0 },
        };

    /// <param name="panel">−1 for the sliver.</param>
    private Response Evaluate(Origin origin, int panel, double time)
    {
        if (panel < 0)
            return InSliver(origin, time);
        Span<double> basis = stackalloc double[Order];
        LegendrePanel.Basis((time - edges[panel]) / (edges[panel + 1] - edges[panel]), basis);
        var coefficients = panels[panel].AsSpan((int)origin * Order, Order);
        var sum = default(Response);
        for (int degree = 0; degree < Order; degree++)
            sum += basis[degree] * coefficients[degree];
        return sum;
    }

    private void AddPanel()
    {
        double start = edges[^1];
        double barrier = Breaks.FirstOrDefault(time => time > start * (1 + 1e-12), double.PositiveInfinity);
        double length = Math.Min(Math.Min(nextLength, longest), 7 * start);
        double end = start + 1.1 * length >= barrier ? barrier : start + length;

        var values = Collocate(start, end);
        var coefficients = Coefficients(values);
        if (!IsAccurate(values, coefficients, end))
        {
            nextLength = (end - start) / 3;
            return;
        }
        edges.Add(end);
        panels.Add(coefficients);
        nextLength = 2 * Math.Max(length, end - start);
        if (detected == 1 && end - start >= longest / 4 && IsFlat(values))
            SettledFrom = end;
    }

    /// <summary>Both origins have come to one value, which holds for a whole cycle.</summary>
    private static bool IsFlat(Response[] values)
    {
        var limit = 1e-10 * values[0] with { Failures = double.MaxValue };
        return Array.TrueForAll(values, value => (value + -1 * values[0]).Abs().IsWithin(limit));
    }

    private Response[] Collocate(double start, double end)
    {
        var values = new Response[2 * Order];
        double[][] matrix = [.. values.Select(_ => new double[values.Length])];
        for (int row = 0; row < values.Length; row++)
        {
            var origin = (Origin)(row / Order);
            var kernel = origin == Origin.New ? life : repair;
            double share = origin == Origin.New ? detected : 1;
            double time = start + (end - start) * LegendrePanel.Nodes[row % Order];
            values[row] = Unchanged(origin, time) + share * FromEarlierPanels(kernel, After(origin), time);

            matrix[row][row] = 1;
            double[] moments = Moments(kernel, time - start, end - start);
            for (int node = 0; node < Order; node++)
            {
                for (int degree = 0; degree < Order; degree++)
                    matrix[row][(int)After(origin) * Order + node] -=
                        share * moments[degree] * LegendrePanel.Share(degree, node);
            }
        }
        Solve(matrix, values);
        return values;
    }

    private Response FromEarlierPanels(Kernel kernel, Origin next, double time)
    {
        var sum = default(Response);
        for (int panel = -1; panel < panels.Count; panel++)
        {
            kernel.Integrate(time - edges[panel + 1], panel < 0 ? time : time - edges[panel], points);
            foreach (var (change, weight) in points)
                sum += weight * Evaluate(next, panel, Math.Max(0, time - change));
        }
        return sum;
    }

    /// <summary>The integral of each Legendre polynomial of the new panel against a kernel.</summary>
    private double[] Moments(Kernel kernel, double elapsed, double length)
    {
        var moments = new double[Order];
        Span<double> basis = stackalloc double[Order];
        kernel.Integrate(0, elapsed, points);
        foreach (var (change, weight) in points)
        {
            LegendrePanel.Basis((elapsed - change) / length, basis);
            Precise.AddScaled(moments, weight, basis);
        }
        return moments;
    }

    /// <summary>
    /// What follows a repair that begins is only ever added to what follows a new start, so it is held to the size of
    /// both.
    /// </summary>
    private bool IsAccurate(Response[] values, Response[] coefficients, double end)
    {
        const double LeastUp = 1e-4;
        double hidden = (1 - detected) * Math.Min(values[0].Failures, life.Failed(Math.Min(end, repair.TimeAt(1))));
        for (int origin = 0; origin < 2; origin++)
        {
            var sizes = Enumerable
                .Range(0, Order)
                .Select(node => values[node].Abs() + values[origin * Order + node].Abs())
                .ToList();
            var least = new Response(
                sizes.Min(size => size.Up) + LeastUp * (origin + 1 - detected),
                sizes.Min(size => size.InRepair) + hidden,
                sizes.Min(size => size.Failures),
                sizes.Min(size => size.Frequency) + LeastUp * (1 - detected) * values[0].Failures / end
            );
            int last = (origin + 1) * Order - 1;
            if (!(coefficients[last].Abs() + 0.1 * coefficients[last - 1].Abs()).IsWithin(Tolerance * least))
                return false;
        }
        return true;
    }
}
