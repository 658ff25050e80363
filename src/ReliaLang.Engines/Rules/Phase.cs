using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// A flag that the calendar sets. It is no part of the state: as with an outage, a chain has other rates while it is
/// on. Every module that reads it has a copy.
/// </summary>
internal sealed record Phase(Timing Dates) : Rule
{
    public override Timing? Timing => Dates;

    public override Footprint FootprintIn(Plant plant, PlacedRule placed) =>
        new(placed.Over) { Ties = false, MayReact = false };

    public override RuleRunner? Run(ModuleRule placed, ModuleDynamics dynamics) => null;
}
