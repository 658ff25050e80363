using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Measures;

/// <summary>How a plant is split, and what its chains must record, to answer a query.</summary>
internal sealed record Modelling(Decomposition Whole, Purpose Purpose)
{
    public static Modelling For(Plant plant, Query query) =>
        query.Subject switch
        {
            Metric.Unavailability or Metric.Availability => new(Decomposition.Of(plant), Purpose.Probabilities),
            Metric.Degraded => new(Decomposition.Of(plant), Purpose.Degradation),
            Metric.Unreliability or Metric.Reliability => new(FirstPassage.Decompose(plant), Purpose.Probabilities),

            // Several modules can change at one date, so failures at dates need one chain for all.
            Metric.Frequency when query is MeanOver && MayFailAtDates(plant) => new(
                Decomposition.Whole(plant),
                Purpose.Flows | Purpose.FailuresAtDates
            ),
            Metric.Frequency => new(Decomposition.Of(plant), Purpose.Flows),
        };

    /// <summary>
    /// Maintenance only clears faults, unless the logic turns that round or a rule reacts to it.
    /// </summary>
    public static bool MayFailAtDates(Plant plant)
    {
        if (!plant.HasDates)
            return false;
        bool mayStartDown = Array.Exists(plant.Nodes, node =>
            node.Chain is { IsMachine: true } machine && machine.Down[machine.Start]
        );
        bool reactsToOutages = plant.HasOutages && new Coupling(plant).Rules.Exists(rule => rule.Footprint.MayReact);
        return !plant.IsOrdinary || mayStartDown || reactsToOutages || !plant.IsCoherent();
    }

    public Attempt<SystemSolution> Follow(SolverContext context, double? horizon) =>
        context.Follow(Whole, Purpose, horizon ?? 0);
}
