using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Bounding;

/// <summary>
/// The mean time until a module first fails or escapes, and a bound on the probability that it escapes first.
/// </summary>
internal sealed record LifeInside(double Mean, Feedback Feedback, Methods Methods)
{
    public double Escaped => Feedback.Escaped;

    /// <summary>For a module on its own.</summary>
    public static LifeInside Of(SolverContext context, TruncatedChain chain) =>
        chain.Model.Schedule.Plans.Length == 0 ? ByCycles(chain) : ByPeriods(context, chain);

    public static ChainSolver EscapingAsFailing(TruncatedChain chain) => new(chain.Model, chain.Timeline);

    private static LifeInside ByPeriods(SolverContext context, TruncatedChain chain)
    {
        var lone = new Plant([Node.Of("", new Behaviour()), Node.Of("", AtLeastGate.Any, [0])], 1, []);
        var whole = new Decomposition(lone, [0], firstPassage: true);
        var survival = context.Join(whole, [EscapingAsFailing(chain)], degraded: false);
        var life = new MeanLife(context, null, survival);
        double mean = life.Find().Value;
        return new LifeInside(mean, new Feedback(chain.TimesOver(mean), life.Escapes[0]), survival.Methods);
    }

    /// <summary>
    /// A home is visited until a cycle ends elsewhere. Only a lasting fault leads to another home, so they are taken in
    /// the order of their faults.
    /// </summary>
    private static LifeInside ByCycles(TruncatedChain chain)
    {
        int states = chain.States;
        int[] homes = [.. Enumerable.Range(0, states).Where(chain.IsHome).OrderBy(chain.FaultsIn)];
        double[] arrivals = [.. chain.Model.Initial];
        var times = new double[states];
        var cycles = new Cycles(chain, weighsTime: false);
        double escaped = arrivals[chain.EscapedState];
        foreach (int home in homes.Where(home => arrivals[home] > 0))
        {
            int[] others = Array.FindAll(homes, other => other != home);
            double Ended() => cycles.Arrivals[states] + others.Sum(other => cycles.Arrivals[other]);
            cycles.Clear();
            cycles.Leave(home, 1);
            cycles.Run(Ended);

            double unaccounted = Enumerable.Range(0, states).Sum(cycles.Unaccounted);
            double visits = arrivals[home] / (Ended() + unaccounted);
            if (!double.IsFinite(visits))
                throw new RefusalException(RefusalKind.MeanTimeTooLong);
            Numerics.Precise.AddScaled(times, visits, cycles.Times);
            escaped += visits * unaccounted;
            foreach (int other in others)
                arrivals[other] += visits * cycles.Arrivals[other];
        }
        return new LifeInside(times.Sum(), new Feedback(times, escaped), Methods.None);
    }
}
