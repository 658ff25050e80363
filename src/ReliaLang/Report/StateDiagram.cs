using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>
/// Draws a small Markov chain as a row of states, with moves to the right above it and moves back below.
/// </summary>
internal static class StateDiagram
{
    private const int MostStates = 8;
    private const int MostItems = 10;
    private const double Gap = 14;
    private const double Rise = 24;

    public static IEnumerable<Picture> Of(
        IEnumerable<SystemValue> systems,
        Func<SystemValue, Plant?> compile,
        string scenario
    ) => systems.SelectMany(system => Modules(system, compile, scenario)).DistinctBy(picture => picture.Title);

    private static List<Picture> Modules(SystemValue system, Func<SystemValue, Plant?> compile, string scenario)
    {
        try
        {
            if (compile(system) is not { } plant)
                return [];
            var whole = Decomposition.Of(plant);
            var nodes = whole.Plant.Nodes;
            // One item, or items that only ever fail from the start, have states that need no picture.
            return
            [
                .. whole
                    .Clusters.Where(cluster =>
                        cluster.Leaves.Any(leaf =>
                            nodes[leaf].Chain is not null
                            || (cluster.Leaves.Count > 1 && nodes[leaf].Behaviour is { CanFail: true })
                        )
                    )
                    .Select(cluster => new Picture(
                        "State diagram of "
                            + CompiledChain.Label([.. cluster.Outputs.Select(node => nodes[node].Name)]),
                        () =>
                            cluster.Leaves.Count > MostItems
                                ? throw Picture.LeftOut($"it has {cluster.Leaves.Count:N0} items")
                                : Draw(new CompiledChain(whole, cluster), scenario)
                    )),
            ];
        }
        catch (Exception failure) when (failure.AsMistake() is { } mistake)
        {
            return [new Picture($"State diagram of {system}", () => throw Picture.LeftOut(mistake.Message))];
        }
    }

    private static (string, string)? Draw(CompiledChain chain, string scenario)
    {
        if (chain.States > MostStates)
            throw Picture.LeftOut($"it has {chain.States:N0} states");
        var moves = chain
            .Transitions()
            .Where(move => move.From != move.To)
            .GroupBy(move => (move.From, move.To))
            .ToList();
        if (moves.Count == 0)
            return null;
        var hazards = chain.Transitions().Select(move => move.Hazard).OfType<string>().Distinct().ToList();
        string Hazard(string distribution) => hazards.Count == 1 ? "z(t)" : $"z{hazards.IndexOf(distribution) + 1}(t)";
        string Rate(Transition move)
        {
            string factor = Wording.Number(move.Rate, 3);
            if (move.Hazard is null)
                return factor;
            return move.Rate == 1 ? Hazard(move.Hazard) : $"{factor} {Hazard(move.Hazard)}";
        }

        double step = Math.Min(170, 880.0 / chain.States);
        double width = step - Gap;
        string[][] names =
        [
            .. Enumerable.Range(0, chain.States).Select(state => Svg.Wrap(chain.StateName(state), width - 8, 6)),
        ];
        double Reach(int sign) =>
            moves.Max(move => sign * (move.Key.To - move.Key.From)) is > 0 and var span ? span * Rise + 20 : 4;
        double top = Reach(1);
        double height = (names.Max(lines => lines.Length) + (chain.HasOneOutput ? 1 : 0)) * Svg.LineHeight + 12;
        var svg = new Svg();
        var labels = new List<(double X, double Y, string Text)>();
        foreach (var move in moves)
        {
            int sign = Math.Sign(move.Key.To - move.Key.From);
            int span = Math.Abs(move.Key.To - move.Key.From);
            // Longer arcs start nearer the middle of a state, so that they pass over the shorter ones.
            double inset = sign * width * 0.3 / span;
            double from = (move.Key.From + 0.5) * step + inset;
            double to = (move.Key.To + 0.5) * step - inset;
            double edge = sign > 0 ? top : top + height;
            double tip = edge - sign * 6;
            double crest = tip - sign * (span * Rise - 6) * 4 / 3;
            svg.Path(
                $"M{Svg.Points([(from, edge), (from, tip)])}C{Svg.Points([(from, crest), (to, crest), (to, tip)])}"
            );
            svg.Path(
                $"M{Svg.Points([(to, edge), (to - 4, edge - sign * 8), (to + 4, edge - sign * 8)])}Z",
                "solid ink"
            );
            labels.Add(((from + to) / 2, edge - sign * (span * Rise + 8), string.Join(" + ", move.Select(Rate))));
        }
        foreach (var (x, y, text) in labels)
            svg.Text(x, y, text, "rate");
        foreach (var (state, lines) in names.Index())
        {
            bool isDown = chain.HasOneOutput && !chain.IsUp(state);
            svg.Box(state * step + Gap / 2, top, width, height, isDown ? "item down" : "item", 10);
            string condition = isDown ? "down" : "up";
            svg.Label((state + 0.5) * step, top + height / 2, lines, chain.HasOneOutput ? condition : "");
        }

        string caption = "Rates are per hour.";
        foreach (string distribution in hazards)
            caption += $" {Hazard(distribution)} is the hazard of {distribution}.";
        if (chain.Plans.Any())
        {
            string plans = Wording.Series(chain.Plans.Select(plan => plan.Name), "and");
            caption += $" The jumps at maintenance are not drawn: {plans}.";
        }
        if (chain.Phases.Any())
            caption += $" It is drawn outside {Wording.Series(chain.Phases.Select(phase => phase.Name), "and")}.";
        string markup = svg.Finish(chain.States * step, top + height + Reach(-1), $"State diagram of {chain.Name}");
        return (markup, caption + scenario);
    }
}
