using MathNet.Numerics.Integration;

namespace ReliaLang.Engines.Numerics;

/// <summary>Adaptive Gauss-Legendre integration of functions that are never negative.</summary>
internal static class Quadrature
{
    private const double Tolerance = 1e-9;
    private const int MostPanels = 20_000;

    private static readonly GaussLegendreRule Fine = new(0, 1, 10);
    private static readonly GaussLegendreRule Coarse = new(0, 1, 7);
    private static readonly (double[] Nodes, double[] Weights) FineRule = (Fine.Abscissas, Fine.Weights);
    private static readonly (double[] Nodes, double[] Weights) CoarseRule = (Coarse.Abscissas, Coarse.Weights);

    /// <summary>
    /// Integrates from the first edge to the last. No rule can see a feature that falls between its nodes,
    /// so the caller puts edges wherever one may hide.
    /// </summary>
    /// <param name="alongside">What the integral will be added to; errors far below that do not matter.</param>
    public static double Integrate(Func<double, double> function, IReadOnlyList<double> edges, double alongside = 0)
    {
        var worstFirst = new PriorityQueue<Panel, double>();
        double total = 0,
            error = 0;
        void Add(double from, double to)
        {
            double value = Apply(FineRule, function, from, to);
            var panel = new Panel(from, to, value, Math.Abs(value - Apply(CoarseRule, function, from, to)));
            total += panel.Value;
            error += panel.Error;
            worstFirst.Enqueue(panel, -panel.Error);
        }

        for (int i = 1; i < edges.Count; i++)
            Add(edges[i - 1], edges[i]);
        while (error > Tolerance * (total + alongside) + 1e-312)
        {
            Work.Check();
            var worst = worstFirst.Dequeue();
            // A hazard may be singular at 0, and cutting close to it gets there in fewer steps.
            double cut = worst.From == 0 ? worst.To / 8 : (worst.From + worst.To) / 2;
            if (worstFirst.Count > edges.Count + MostPanels || cut <= worst.From || cut >= worst.To)
                throw Failure();
            total -= worst.Value;
            error -= worst.Error;
            Add(worst.From, cut);
            Add(cut, worst.To);
        }
        return double.IsFinite(total) ? worstFirst.UnorderedItems.Sum(item => item.Element.Value) : throw Failure();
    }

    /// <summary>Edges from 0 to <paramref name="length"/> that grow fourfold, for something that starts fast and slows down.</summary>
    public static List<double> Graded(double first, double length)
    {
        List<double> edges = [0];
        for (double edge = first; edge < length / 1.5; edge *= 4)
            edges.Add(edge);
        edges.Add(length);
        return edges;
    }

    private static double Apply(
        (double[] Nodes, double[] Weights) rule,
        Func<double, double> function,
        double from,
        double to
    )
    {
        double sum = 0;
        for (int i = 0; i < rule.Nodes.Length; i++)
            sum += rule.Weights[i] * function(from + (to - from) * rule.Nodes[i]);
        return sum * (to - from);
    }

    private static RefusalException Failure() => new(RefusalKind.IntegralDoesNotSettle);

    private readonly record struct Panel(double From, double To, double Value, double Error);
}
