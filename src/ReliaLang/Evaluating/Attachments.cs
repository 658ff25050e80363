using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>
/// Finds the declarations whose 'of:' touches a system, under the params in force. Only the outline of each 'of:' is
/// evaluated to tell, so a plan may rest on a measure of anything that it does not touch.
/// </summary>
internal sealed class Attachments(Evaluator evaluator)
{
    public static readonly DeclarationKind[] Kinds =
    [
        DeclarationKind.Maintenance,
        DeclarationKind.Ccf,
        DeclarationKind.Stock,
        DeclarationKind.Stress,
        DeclarationKind.Trigger,
    ];

    private readonly DeclarationSymbol[] declared = [.. Kinds.SelectMany(evaluator.Model.OfKind)];

    /// <summary>What an 'of:' names; null if that cannot be told.</summary>
    public static SystemValue[]? OutlineOfTargets(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
    {
        if (origin.Symbol.Syntax.Body?.Entries.FirstOrDefault(entry => entry.Label!.Text == "of") is not { } entry)
            return null;
        Value[] targets = [.. Arguments.Flatten(evaluator.Expressions.Evaluate(entry.Value, scope))];
        return Array.TrueForAll(targets, target => target is SystemValue) ? [.. targets.Cast<SystemValue>()] : null;
    }

    /// <summary>In the order of their kinds and their declarations. One that has a mistake is unknown.</summary>
    public List<Value> Touching(Expansion system)
    {
        if (declared.Length == 0)
            return [];
        var index = (Index)evaluator.Outlined(this, BuildIndex).Value;

        var found = system.Originals.SelectMany(component => index.ByComponent[component]).ToHashSet();
        if (index.Open.Count > 0)
        {
            var heads = system.Originals.Select(component => component.At).ToHashSet();
            found.UnionWith(
                index.Open.Where(open => open.MayTouch?.Overlaps(heads) != false).Select(open => (open.Place, 0))
            );
        }
        return
        [
            .. found
                .Order()
                .SelectMany(each =>
                    Arguments.Flatten(new DeclaredOrigin(evaluator, declared[each.Place], each.Position).Resolve())
                ),
        ];
    }

    /// <summary>Whether some params may decide what touches what, directly or through a measure.</summary>
    public bool MayDependOn(System.Numerics.BigInteger someParams)
    {
        if (declared.Length == 0)
            return false;
        var (index, trace) = evaluator.Outlined(this, BuildIndex);
        return ((Index)index).Open.Count > 0 || !(trace.Params & someParams).IsZero;
    }

    private Index BuildIndex()
    {
        var touches = new List<(ComponentValue Component, (int, int) Attachment)>();
        var open = new List<(int, HashSet<Location>?)>();
        foreach (var (place, symbol) in declared.Index())
        {
            var outline = evaluator.ValueOf(symbol);
            var attachments = Outlines.ItemsIn(outline).Cast<Attachment>().ToList();
            var targets = attachments.SelectMany(attachment => attachment.Targets).ToList();
            if (
                outline is Unknown
                || outline is ListValue { IsOpen: true }
                || targets.Exists(target => target is PendingSystem)
            )
            {
                open.Add((place, outline is Unknown ? null : Outlines.DeclarationsUnder(targets)));
                continue;
            }

            foreach (var attachment in attachments)
            {
                int position = ((DeclaredOrigin)attachment.Origin).Position;
                touches.AddRange(
                    Outlines.ComponentsUnder(attachment.Targets).Select(component => (component, (place, position)))
                );
            }
        }
        return new Index(touches.ToLookup(each => each.Component, each => each.Attachment), open);
    }

    /// <summary>By component, or many measures of a large plant would take quadratic time.</summary>
    private sealed class Index(
        ILookup<ComponentValue, (int Place, int Position)> byComponent,
        List<(int Place, HashSet<Location>? MayTouch)> open
    ) : Value
    {
        public ILookup<ComponentValue, (int Place, int Position)> ByComponent { get; } = byComponent;

        /// <summary>
        /// Those whose 'of:' itself waits for a measure, with the declarations that it may name; null for any.
        /// </summary>
        public List<(int Place, HashSet<Location>? MayTouch)> Open { get; } = open;

        public override string Kind => "an index";
    }
}
