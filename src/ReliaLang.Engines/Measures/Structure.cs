using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Modules;

namespace ReliaLang.Engines.Measures;

/// <summary>
/// Joins the readings of the modules at one instant, through a decision diagram of the logic above them.
/// </summary>
internal sealed class Structure
{
    private readonly IReadOnlyList<ModuleSolver> modules;
    private readonly ModularDiagram diagrams;
    private readonly bool isCoherent;
    private readonly int mostNodes;
    private readonly int[] firstVariable;
    private readonly int[] firstReading;
    private readonly int[] moduleOfVariable;
    private readonly double[] ifTrue;
    private readonly double[] ifFalse;
    private readonly double[] readings;

    /// <summary>For each module, what its classes add up to, if that is not 1 by nature.</summary>
    private readonly double[] totals;

    private DiagramOdds? odds;
    private bool areOddsCurrent;

    /// <param name="degraded">Asks for "up, with a watched item failed" in place of "down".</param>
    public Structure(Decomposition whole, IReadOnlyList<ModuleSolver> modules, bool degraded, DiagramCache cache)
    {
        this.modules = modules;
        isCoherent = whole.Plant.IsCoherent();
        var formula = new StructureFormula(whole, modules, degraded);
        diagrams = formula.Compile(cache);
        mostNodes = cache.MostNodes;

        firstVariable = new int[modules.Count];
        firstReading = new int[modules.Count + 1];
        int variables = diagrams.Variables;
        for (int module = 0; module < modules.Count; module++)
        {
            firstReading[module + 1] = firstReading[module] + modules[module].ReadingCount;
            if (diagrams.FirstVariable.TryGetValue(formula.Owners[module], out firstVariable[module]))
                continue;

            // A module that makes no difference still gets its variables, after all the others.
            firstVariable[module] = variables;
            variables += VariablesOf(module);
        }

        ifTrue = new double[variables];
        ifFalse = new double[variables];
        readings = new double[firstReading[^1]];
        totals = [.. modules.Select(_ => 1.0)];
        moduleOfVariable = new int[variables];
        for (int module = 0; module < modules.Count; module++)
            moduleOfVariable.AsSpan(firstVariable[module], VariablesOf(module)).Fill(module);
    }

    /// <summary>One diagram for all, which a plain probability does not need.</summary>
    public Diagram Diagram => DiagramIfItFits ?? throw NodeTable.TooLarge();

    public Diagram? DiagramIfItFits => diagrams.Whole(mostNodes);

    /// <summary>If not, the diagram is too large, and there are only <see cref="Bounds"/>.</summary>
    public bool IsExact => diagrams.IsExact;

    /// <summary>The probabilities of being down and of being up, each in its own right.</summary>
    public (double Down, double Up) Probability => diagrams.Probability(ifTrue, ifFalse);

    public Bounds Bounds => diagrams.Bound(ifTrue, ifFalse);

    /// <summary>
    /// What multiplies every figure here, which is worked out as if each module's classes added up to 1.
    /// </summary>
    public double Weight { get; private set; }

    private DiagramOdds Odds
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

    /// <summary>Where a module writes its readings, before <see cref="Update"/>.</summary>
    public Span<double> ReadingsOf(int module) => readings.AsSpan(firstReading[module]..firstReading[module + 1]);

    public int ModuleOf(int variable) => moduleOfVariable[variable];

    /// <summary>Takes the readings as they now stand.</summary>
    public void Update()
    {
        foreach (double reading in readings)
        {
            if (double.IsNaN(reading))
                throw new RefusalException(RefusalKind.RatesTooFarApart);
        }

        Weight = 1;
        for (int module = 0; module < modules.Count; module++)
        {
            int first = firstReading[module];
            double rest = readings[first];
            for (int place = VariablesOf(module); place > 0; place--)
            {
                int variable = firstVariable[module] + place - 1;
                double total = rest + readings[first + place];
                ifTrue[variable] = total > 0 ? readings[first + place] / total : 0;
                ifFalse[variable] = total > 0 ? rest / total : 1;
                rest = total;
            }
            if (modules[module].IsBound)
                totals[module] = rest;
            Weight *= totals[module];
        }
        areOddsCurrent = false;
    }

    /// <summary>
    /// Whether being up has any chance. It is read off the paths, as a product of many halves would underflow.
    /// </summary>
    public bool MayBeUp()
    {
        var diagram = Diagram;
        var isPossible = new bool[2 * diagram.Nodes.Length];
        isPossible[Bdd.True] = true;
        for (int edge = 2; edge < isPossible.Length; edge++)
        {
            var (variable, low, high) = diagram.Nodes[edge >> 1];
            int negated = edge & 1;
            isPossible[edge] =
                (ifFalse[variable] > 0 && isPossible[low ^ negated])
                || (ifTrue[variable] > 0 && isPossible[high ^ negated]);
        }
        return isPossible[diagram.Root ^ 1];
    }

    /// <summary>
    /// The rate of going from up to down: each flow, times the probability that the rest of the plant makes it count.
    /// </summary>
    public double Frequency()
    {
        double[] arrivals = Odds.Arrivals(ModuleOf);
        double frequency = 0;
        for (int edge = 2; edge < arrivals.Length; edge++)
        {
            if (arrivals[edge] == 0)
                continue;
            int index = ModuleOf(Diagram.VariableOf(edge));
            var module = modules[index];
            int[] branches = Branches(edge, index);
            for (int flow = 0; flow < module.Flows.Length; flow++)
            {
                var (from, to) = module.Flows[flow];
                double rate = readings[firstReading[index] + module.Classes.Length + flow];
                bool isImprovement = isCoherent && IsNoWorse(module.Classes[to], than: module.Classes[from]);
                if (rate == 0 || isImprovement)
                    continue;

                bool isWorsening = isCoherent && IsNoWorse(module.Classes[from], than: module.Classes[to]);
                double turning = Odds.Turning(branches[from], branches[to], isWorsening);
                if (turning > 0)
                    frequency += arrivals[edge] * rate / totals[index] * turning;
            }
        }
        return frequency;
    }

    /// <summary>
    /// For each module with one output and two classes: its chance of being down, and what that does to the top.
    /// </summary>
    public (double Down, Sensitivity Effect)?[] Sensitivities()
    {
        bool isMonotone = isCoherent && modules.All(module => module.Classes is [_] or [[false], [true]]);
        var ofVariable = Diagrams.Sensitivities.Of(Diagram, Odds, isMonotone);

        var found = new (double, Sensitivity)?[modules.Count];
        for (int module = 0; module < modules.Count; module++)
        {
            if (modules[module].Classes is not [[bool isFirstDown], _])
                continue;
            int variable = firstVariable[module];
            var effect = ofVariable[variable];
            found[module] = isFirstDown
                ? (
                    ifFalse[variable],
                    effect with
                    {
                        IfFalse = effect.IfTrue,
                        IfTrue = effect.IfFalse,
                        Difference = -effect.Difference,
                    }
                )
                : (ifTrue[variable], effect);
        }
        return found;
    }

    private static bool IsNoWorse(bool[] outputs, bool[] than)
    {
        for (int output = 0; output < outputs.Length; output++)
        {
            if (outputs[output] && !than[output])
                return false;
        }
        return true;
    }

    private int VariablesOf(int module) => modules[module].Classes.Length - 1;

    /// <summary>What a function becomes for each class of the module at its top.</summary>
    private int[] Branches(int edge, int module)
    {
        var branches = new int[modules[module].Classes.Length];
        for (int place = 1; place < branches.Length; place++)
        {
            int variable = firstVariable[module] + place - 1;
            branches[place] = Diagram.Cofactor(edge, variable, true);
            edge = Diagram.Cofactor(edge, variable, false);
        }
        branches[0] = edge;
        return branches;
    }
}
