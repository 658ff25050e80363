using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Measures;

/// <summary>Which of two bounds.</summary>
internal enum Side
{
    Lower,
    Upper,
}

/// <summary>
/// The logic above the modules, as a decision diagram. A module with k classes gets k − 1 adjacent variables;
/// the i-th says "class i + 1, if none before". That keeps outputs of one module dependent, and shared items exact.
/// </summary>
internal sealed class Structure
{
    private readonly IReadOnlyList<Part> parts;
    private readonly int[] firstVariable,
        partOfVariable;
    private readonly double[] ifTrue,
        ifFalse;
    private readonly ModularDiagram modules;
    private readonly bool isCoherent;
    private DiagramOdds? odds;
    private bool areOddsCurrent;

    /// <param name="degraded">Asks for "up, with a watched item failed" in place of "down".</param>
    public Structure(Decomposition whole, IReadOnlyList<Part> parts, bool degraded, DiagramCache? cache = null)
    {
        (this.parts, isCoherent) = (parts, whole.Plant.IsCoherent());
        var (plant, logic) = (whole.Plant, new Logic());
        var (literals, owners, sources) = (
            new int[plant.Nodes.Length],
            new int[parts.Count],
            new List<(int Part, int Output)>()
        );
        Array.Fill(literals, -1);
        int Input(int part, int output, params int[] sharing)
        {
            sources.Add((part, output));
            return logic.Input(sources.Count - 1, sharing);
        }

        var failed = new List<int>();
        for (int part = 0; part < parts.Count; part++)
        {
            var outputs = whole.Clusters[part].Outputs;
            int own = Input(part, 0);
            owners[part] = own >> 1;
            foreach (var (output, node) in outputs.Index())
                literals[node] = outputs.Count > 1 || degraded ? Input(part, output, own) : own;
            if (degraded)
                failed.Add(Input(part, outputs.Count, own));
        }
        int Literal(int index) =>
            literals[index] >= 0
                ? literals[index]
                : literals[index] = (
                    plant.Nodes[index].Kind,
                    Array.ConvertAll(plant.Nodes[index].Children, Literal)
                ) switch
                {
                    (NodeKind.Not, var inputs) => inputs[0] ^ 1,
                    (NodeKind.Xor, var inputs) => logic.Xor(inputs),
                    var (_, inputs) => logic.AtLeast(plant.Nodes[index].Threshold, inputs),
                };

        int top = degraded
            ? logic.And([Literal(plant.Target) ^ 1, logic.AtLeast(1, [.. failed])])
            : Literal(plant.Target);
        var key = new SequenceKey([
            top,
            .. logic.Nodes.SelectMany(node =>
                (long[])[(long)node.Kind, node.Threshold, node.Children.Length, .. node.Children]
            ),
            .. sources.Select(source => (long)source.Part << 32 | (uint)source.Output),
            .. parts.SelectMany(part =>
                part.Classes.SelectMany(outputs => outputs.Select(isDown => isDown ? 1L : 0).Append(2)).Append(3)
            ),
        ]);
        modules = (cache ?? new DiagramCache()).Find(key, limits => new ModularDiagram(
            logic,
            top,
            owner => parts[sources[logic.Nodes[owner].Threshold].Part].Classes.Length - 1,
            (bdd, input, first) => OutputFunction(bdd, sources[logic.Nodes[input].Threshold], first),
            limits
        ));

        // A part that makes no difference still gets its variables, after all the others.
        int variables = modules.Variables;
        firstVariable =
        [
            .. owners.Select(
                (owner, part) =>
                    modules.FirstVariable.TryGetValue(owner, out int first)
                        ? first
                        : (variables += parts[part].Classes.Length - 1) - (parts[part].Classes.Length - 1)
            ),
        ];
        (partOfVariable, ifTrue, ifFalse, Offsets) = (
            new int[variables],
            new double[variables],
            new double[variables],
            new int[parts.Count + 1]
        );
        for (int part = 0; part < parts.Count; part++)
        {
            partOfVariable.AsSpan(firstVariable[part], parts[part].Classes.Length - 1).Fill(part);
            Offsets[part + 1] = Offsets[part] + parts[part].Readings;
        }
    }

    /// <summary>One diagram for all, which a plain probability does not need.</summary>
    public Diagram Diagram => modules.Whole();

    public DiagramOdds Odds
    {
        get
        {
            odds ??= new DiagramOdds(Diagram, ifTrue.Length);
            if (areOddsCurrent)
                return odds;
            ifTrue.CopyTo(odds.IfTrue, 0);
            ifFalse.CopyTo(odds.IfFalse, 0);
            odds.Update();
            areOddsCurrent = true;
            return odds;
        }
    }

    /// <summary>Where each part's readings start in the array of all readings.</summary>
    public int[] Offsets { get; }

    /// <summary>If not, the diagram is too large, and a probability can be had only for a <see cref="Side"/>.</summary>
    public bool IsExact => modules.IsExact;

    public Side? Side { get; set; }

    public double Down =>
        Math.Min(
            1,
            Side is { } side ? Bound(side, modules.Bound(ifTrue, ifFalse)) : modules.Probability(ifTrue, ifFalse).True
        );

    public double Up =>
        Math.Min(
            1,
            Side is { } side ? Bound(side, !modules.Bound(ifTrue, ifFalse)) : modules.Probability(ifTrue, ifFalse).False
        );

    public int PartOf(int variable) => partOfVariable[variable];

    public void Update(double[] readings)
    {
        for (int part = 0; part < parts.Count; part++)
        {
            int offset = Offsets[part];
            double rest = readings[offset];
            for (int place = parts[part].Classes.Length - 1; place > 0; place--)
            {
                int variable = firstVariable[part] + place - 1;
                double total = rest + readings[offset + place];
                (ifTrue[variable], ifFalse[variable]) =
                    total > 0 ? (readings[offset + place] / total, rest / total) : (0, 1);
                rest = total;
            }
        }
        areOddsCurrent = false;
    }

    /// <summary>The rate of going from up to down: each flow, times the chance that the rest of the plant makes it count.</summary>
    public double Frequency(double[] readings)
    {
        double[] arrivals = Odds.Arrivals(PartOf);
        double frequency = 0;
        for (int edge = 2; edge < arrivals.Length; edge++)
        {
            if (arrivals[edge] == 0)
                continue;
            int index = PartOf(Diagram.VariableOf(edge));
            var (part, branches) = (parts[index], Branches(edge, index));
            for (int flow = 0; flow < part.Flows.Length; flow++)
            {
                var (from, to) = part.Flows[flow];
                double rate = readings[Offsets[index] + part.Classes.Length + flow];
                if (rate == 0 || (isCoherent && IsNoWorse(part.Classes[to], part.Classes[from])))
                    continue;
                double turning = Odds.Turning(
                    branches[from],
                    branches[to],
                    isCoherent && IsNoWorse(part.Classes[from], part.Classes[to])
                );
                if (turning > 0)
                    frequency += arrivals[edge] * rate * turning;
            }
        }
        return frequency;
    }

    /// <summary>For each part with two classes: the chances of being in its second and not, and what that does to the top.</summary>
    public ((double Yes, double No) Second, Sensitivity Effect)[] Sensitivities()
    {
        var all = Diagrams.Sensitivities.Of(
            Diagram,
            Odds,
            isCoherent && parts.All(part => part.Classes is [_] or [[false], [true]])
        );
        return
        [
            .. firstVariable.Select(
                (variable, part) =>
                    parts[part].Classes.Length == 2
                        ? ((Odds.IfTrue[variable], Odds.IfFalse[variable]), all[variable])
                        : default
            ),
        ];
    }

    private static double Bound(Side side, Bounds bounds) =>
        side == Measures.Side.Lower ? bounds.LeastTrue : bounds.MostTrue;

    private static bool IsNoWorse(bool[] outputs, bool[] than)
    {
        for (int i = 0; i < outputs.Length; i++)
        {
            if (outputs[i] && !than[i])
                return false;
        }
        return true;
    }

    /// <summary>What a function becomes for each class of the part at its top.</summary>
    private int[] Branches(int edge, int part)
    {
        var branches = new int[parts[part].Classes.Length];
        for (int place = 1; place < branches.Length; place++)
        {
            int variable = firstVariable[part] + place - 1;
            (branches[place], edge) = (Diagram.Cofactor(edge, variable, true), Diagram.Cofactor(edge, variable, false));
        }
        branches[0] = edge;
        return branches;
    }

    private int OutputFunction(Bdd bdd, (int Part, int Output) source, int first)
    {
        bool[][] classes = parts[source.Part].Classes;
        int function = classes[0][source.Output] ? Bdd.True : Bdd.False;
        for (int place = classes.Length - 1; place > 0; place--)
            function = bdd.Choose(first + place - 1, function, classes[place][source.Output] ? Bdd.True : Bdd.False);
        return function;
    }
}
