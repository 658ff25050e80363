using ReliaLang.Binding;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Some copy sets, those inside their patterns included.</summary>
internal sealed class CopiesValue(List<CopySet> sets) : Value
{
    public List<CopySet> Sets { get; } = sets;

    public override string Kind => "copies";
}

/// <summary>
/// Finds the copies that the model declares, since a pattern in a common-cause group stands for them all.
/// </summary>
internal sealed class DeclaredCopies(Evaluator evaluator)
{
    private readonly DeclarationSymbol[] copying =
    [
        .. evaluator.Model.Declarations.Where(symbol => symbol.Copies && symbol.NamesSystems),
    ];

    /// <summary>A <see cref="CopiesValue"/> with all that may copy some systems; or unknown, or pending.</summary>
    public Value Of(SystemValue[] named)
    {
        var outline = (Outline)evaluator.Outlined(this, FindOutline).Value;
        var heads = outline.Open.Count == 0 ? [] : Outlines.DeclarationsUnder(named);
        var values = outline
            .Open.Where(open => open.MayHold?.Overlaps(heads) != false)
            .Select(open => evaluator.ValueOf(open.Symbol))
            .ToList();
        if (values.Contains(Unknown.Value))
            return Unknown.Value;

        var systems = values.SelectMany(Outlines.ItemsIn).OfType<SystemValue>().ToList();
        if (systems.Find(system => system is PendingSystem) is { } pending)
            return pending;
        return new CopiesValue(systems.Count == 0 ? outline.Sets : [.. outline.Sets.Union(CopySet.AllIn(systems))]);
    }

    private Outline FindOutline()
    {
        var known = new List<SystemValue>();
        var open = new List<(DeclarationSymbol, HashSet<Location>?)>();
        foreach (var symbol in copying)
        {
            var value = evaluator.ValueOf(symbol);
            var systems = Outlines.ItemsIn(value).OfType<SystemValue>().ToList();
            if (value is Unknown && symbol.Kind is DeclarationKind.Block or DeclarationKind.Fault)
                open.Add((symbol, null));
            else if (systems.Exists(system => system is PendingSystem))
                open.Add((symbol, Outlines.DeclarationsUnder(systems)));
            else
                known.AddRange(systems);
        }
        return new Outline(CopySet.AllIn(known), open);
    }

    private sealed class Outline(List<CopySet> sets, List<(DeclarationSymbol Symbol, HashSet<Location>? MayHold)> open)
        : Value
    {
        public List<CopySet> Sets { get; } = sets;

        /// <summary>
        /// Those whose shape waits for a measure, with the declarations that they may hold; null for any.
        /// </summary>
        public List<(DeclarationSymbol Symbol, HashSet<Location>? MayHold)> Open { get; } = open;

        public override string Kind => "an outline";
    }
}
