using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

/// <summary>Keeps the latest few diagrams. Scenarios, sweeps and samples mostly change the numbers and leave the logic.</summary>
internal sealed class DiagramCache
{
    private const int Kept = 6;

    private readonly List<(SequenceKey Key, ModularDiagram Diagram)> latest = [];

    public DiagramLimits Limits { get; set; } = DiagramLimits.Usual;

    public ModularDiagram Find(SequenceKey key, Func<DiagramLimits, ModularDiagram> build)
    {
        if (latest.Find(each => each.Key.Equals(key)).Diagram is { } known)
            return known;
        // A large one is worth its memory only while it is the latest.
        latest.RemoveAll(each => each.Diagram.Nodes > Limits.Nodes / 16);
        if (latest.Count == Kept)
            latest.RemoveAt(0);
        latest.Add((key, build(Limits)));
        return latest[^1].Diagram;
    }
}
