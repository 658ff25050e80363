using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Keeps the histories of the latest spans, so that one set serves every measure of a system and span.
/// </summary>
internal sealed class SharedHistories
{
    private const int MostKept = 64;

    /// <summary>Below this many events in a piece of work, handing it out costs more than a little.</summary>
    private const int EventsInPiece = 20_000;

    private readonly Dictionary<Key, (Sampler Sampler, Pilot Pilot)> known = [];

    /// <param name="piece">The most samples in one piece of work.</param>
    public (Sampler Sampler, Pilot Pilot) Of(
        Module module,
        double from,
        double to,
        int piece,
        Question question,
        bool mayBeBiased = true
    )
    {
        var key = new Key(module, from, to, piece, question.Sampling, question.BudgetShare, mayBeBiased);
        if (known.TryGetValue(key, out var histories))
            return histories;

        WholeSpanGoal Goal(bool isBiased) => new(from, to, module.Watches) { MayBeBiased = isBiased };
        var pilot = Pilot.Run(module, Goal(isBiased: false), question.Sampling.Seed);
        bool isPlain = !mayBeBiased || (pilot.FailsOften && !module.Watches && Pilot.HasNoLastingFault(module));
        int fitting = (int)
            Math.Clamp(EventsInPiece * (long)pilot.Samples / (pilot.Events + 1), SimulatedMeasures.LongPiece, piece);
        histories = (new Sampler(module, Goal(!isPlain), question, fitting), pilot);

        // The blocks of a run that is split between machines belong to one measure.
        if (question.Sampling.Blocks != SampleBlocks.AllHere)
            return histories;
        if (known.Count == MostKept)
            known.Clear();
        return known[key] = histories;
    }

    private sealed record Key(
        Module Module,
        double From,
        double To,
        int Piece,
        Sampling Sampling,
        double BudgetShare,
        bool MayBeBiased
    );
}
