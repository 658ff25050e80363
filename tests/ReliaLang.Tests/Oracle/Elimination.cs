namespace ReliaLang.Tests.Oracle;

/// <summary>
/// Removes a chain's states one by one, without subtraction, until each closed class is a single state.
/// </summary>
internal sealed class Elimination
{
    private readonly double[][] rates;
    private readonly double[] chances;
    private readonly List<int> remaining;
    private readonly Stack<(int State, double Exit)> removed = [];
    private readonly double timeInRemovedStates;

    /// <summary>
    /// A visit to a state lasts its entry in <paramref name="stays"/> over its exit rate. The arrays are used up.
    /// </summary>
    public Elimination(double[][] rates, double[] start, double[] stays)
    {
        this.rates = rates;
        chances = start;
        remaining = [.. Enumerable.Range(0, start.Length)];
        for (var state = start.Length - 1; state >= 0; state--)
        {
            var leaving = rates[state];
            var successors = remaining.Where(to => to != state && leaving[to] > 0).ToArray();
            if (successors.Length == 0)
                continue;

            var exit = successors.Sum(to => leaving[to]);
            remaining.Remove(state);
            removed.Push((state, exit));
            timeInRemovedStates += chances[state] * stays[state] / exit;
            foreach (var to in successors)
                chances[to] += chances[state] * leaving[to] / exit;
            foreach (var from in remaining.Where(from => rates[from][state] > 0))
            {
                var share = rates[from][state] / exit;
                stays[from] += share * stays[state];
                foreach (var to in successors)
                    rates[from][to] += share * leaving[to];
            }
        }
    }

    public static double[][] NoRates(int states) => [.. Enumerable.Range(0, states).Select(_ => new double[states])];

    public double MeanTimeTo(int end) =>
        remaining.Any(state => state != end && chances[state] > 0) ? double.PositiveInfinity : timeInRemovedStates;

    public double[] Limit()
    {
        var limit = new double[chances.Length];
        foreach (var root in remaining.Where(root => chances[root] > 0))
        {
            var weights = new Dictionary<int, double> { [root] = 1 };
            foreach (var (state, exit) in removed)
                weights[state] = weights.Sum(known => known.Value * rates[known.Key][state]) / exit;

            var total = weights.Values.Sum();
            foreach (var (state, weight) in weights)
                limit[state] += chances[root] * weight / total;
        }
        return limit;
    }
}
