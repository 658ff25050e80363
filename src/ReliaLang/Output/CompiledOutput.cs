using System.Text.Json;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Exchange;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Output;

/// <summary>Writes what the compiler made of a system.</summary>
internal sealed class CompiledOutput(SystemValue system, CompiledSystem compiled)
{
    private const int MostListedStates = 64;
    private const int MostListedModules = 40;

    private readonly Plant plant = compiled.Plant;

    private bool HasConstantRates => !plant.HasDates && plant.Nodes.All(node => node.Behaviour?.Ageing is null);

    private bool IsFaultTree => Instance.Of(null, system).Value is GateValue { IsBlock: false };

    /// <summary>Builds the chains that a format needs, which may take long, and gives the step that writes.</summary>
    public Action<OutputWriter> Prepare(CompileFormat format) =>
        format switch
        {
            CompileFormat.Text => Writing(Describe(), TextOutput.Write),
            CompileFormat.Json when HasConstantRates => Writing(Whole(), WriteJson),
            CompileFormat.Json => Writing(Modules(), WriteJson),
            CompileFormat.Mtx => Writing(Whole(), (chain, output) => ChainFormats.WriteMatrixMarket(chain, output.Out)),
            CompileFormat.Dot when IsFaultTree => WriteTree,
            CompileFormat.Dot => Writing(Modules(), (modules, output) => ChainFormats.WriteDot(modules, output.Out)),
            CompileFormat.Prism => Writing(Whole(), (chain, output) => ChainFormats.WritePrism(chain, output.Out)),
            CompileFormat.Mef => output => MefExporter.Write(plant, output.Out),
        };

    private static Action<OutputWriter> Writing<T>(T prepared, Action<T, OutputWriter> write) =>
        output => write(prepared, output);

    private static void WriteJson(CompiledChain chain, OutputWriter output) =>
        output.WriteJson(json => ChainFormats.WriteJson(chain, json));

    private static void WriteJson(List<CompiledChain> modules, OutputWriter output) =>
        output.WriteJson(json => json.WriteObjects("modules", modules, chain => WriteModule(chain, json)));

    private static void WriteModule(CompiledChain chain, Utf8JsonWriter json)
    {
        json.WriteString("name", chain.Name);
        ChainFormats.WriteJson(chain, json);
        json.WriteObjects("maintenance", chain.Plans, named =>
        {
            var (name, plan) = named;
            json.WriteString("name", name);
            json.WriteString("effect", plan.Effect.ToString().ToLowerInvariant());
            json.WriteNumber("first", plan.Dates.First);
            json.WriteNumber("every", plan.Dates.Every);
            json.WriteNumber("duration", plan.Dates.Duration);
            json.WriteNumber("coverage", plan.Coverage);
        });
        if (!chain.Phases.Any())
            return;

        // The transitions are those outside every phase.
        json.WriteObjects("phases", chain.Phases, phase =>
        {
            json.WriteString("name", phase.Name);
            json.WriteString("when", RuleWording.Describe(phase.Dates));
        });
    }

    private static Section States(CompiledChain chain)
    {
        var grid = new Grid("state", "", "condition", "goes to");
        for (int state = 0; state < Math.Min(chain.States, MostListedStates); state++)
        {
            var moves = chain
                .From(state)
                .GroupBy(move => move.To)
                .Select(same => $"{same.Key} at {ChainFormats.Rate(same)}");
            grid.Add(Cell.Count(state), UpOrDown(chain, state), chain.StateName(state), string.Join("; ", moves));
        }
        List<string> notes = [.. chain.Plans.Select(named => RuleWording.Describe(named.Name, named.Plan))];
        if (chain.Phases.Any())
            notes.Add(
                $"These are the rates outside {Wording.Series(chain.Phases.Select(phase => phase.Name), "and")}."
            );
        if (chain.States > MostListedStates)
            notes.Add($"{chain.States - MostListedStates:N0} more states are not shown; '--format json' has them all.");
        return new Section($"Module {chain.Name}", grid, [.. notes]);
    }

    private static Cell UpOrDown(CompiledChain chain, int state)
    {
        if (!chain.HasOneOutput)
            return "";
        return chain.IsUp(state) ? "up" : new Cell("down", Tone.Bad);
    }

    private void WriteTree(OutputWriter output) =>
        TreeDrawing.WriteDot(plant, node => compiled.Expansion.Instances[node].Value.Name is not null, output.Out);

    private List<CompiledChain> Modules() => [.. CompiledChain.Modules(plant)];

    private CompiledChain Whole()
    {
        if (!HasConstantRates)
            throw new ModelException(
                DiagnosticKind.BadOption,
                $"this format holds only constant rates, but '{system}' ages, is maintained or has phases",
                "use '--format text', 'json' or 'dot'"
            );
        return CompiledChain.Whole(plant)
            ?? throw new ModelException(
                DiagnosticKind.BadOption,
                $"'{system}' holds no item, so it has no states",
                "name another target"
            );
    }

    private List<Section> Describe()
    {
        // A module with a hold has no chain, and is shown by its rules.
        var whole = Decomposition.Of(plant);
        var byHold = whole.Clusters.ToLookup(cluster =>
            whole.Coupling.RulesTouching(cluster.Leaves).Exists(rule => rule.Rule is Hold)
        );
        var modules = byHold[false].Select(cluster => new CompiledChain(whole, cluster)).ToList();
        var summary = new Grid("module", "items", "states", "transitions");
        foreach (var chain in modules)
        {
            int transitions = chain.Transitions().Count();
            summary.Add(chain.Name, Cell.Count(chain.Items), Cell.Count(chain.States), Cell.Count(transitions));
        }
        foreach (var cluster in byHold[true])
        {
            string name = CompiledChain.Label([.. cluster.Outputs.Select(node => whole.Plant.Nodes[node].Name)]);
            summary.Add(name, Cell.Count(cluster.Leaves.Count(leaf => !whole.Plant.IsFlag(leaf))), "no chain", "");
        }

        string heading = $"{system}: {Wording.Count(whole.Clusters.Count, "independent module")}";
        if (whole.Clusters.Count > 1)
            heading += ", joined by a decision diagram";

        var rules = plant
            .Rules.Where(placed => !placed.Rule.IsOrdinary && plant.Nodes[placed.Over[0]].IsLeaf)
            .Select(placed => RuleWording.Describe(plant, placed));
        List<Section> sections =
        [
            new(heading, summary, [.. rules.Distinct()]),
            .. modules.Take(MostListedModules).Select(States),
        ];
        int hidden = modules.Count - MostListedModules;
        if (hidden > 0)
            sections.Add(new Section(null, null, $"The states of {hidden:N0} more modules are not shown."));
        return sections;
    }
}
