using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Exchange;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Output;

/// <summary>Writes what the compiler made of a system.</summary>
internal sealed class CompiledOutput(SystemValue system, Plant plant, OutputWriter output)
{
    private const int MostListedStates = 64,
        MostListedModules = 40;

    private bool HasConstantRates => plant.Plans.Length == 0 && plant.Nodes.All(node => node.Behaviour?.Ageing is null);

    public void Write(string format)
    {
        switch (format)
        {
            case "text":
                TextOutput.Write(Describe(Modules()), output);
                break;
            case "mef":
                MefExporter.Write(plant, output.Out);
                break;
            case "dot" when Instance.Of(null, system).Value is GateValue { IsBlock: false }:
                TreeDrawing.WriteDot(
                    plant,
                    node => PlantCompiler.Expand(system).Instances[node].Value.Name is not null,
                    output.Out
                );
                break;
            case "dot":
                ChainFormats.WriteDot(Modules(), output.Out);
                break;
            case "mtx":
                ChainFormats.WriteMatrixMarket(Whole(), output.Out);
                break;
            case "prism":
                ChainFormats.WritePrism(Whole(), output.Out);
                break;
            default:
                WriteJson();
                break;
        }
    }

    private List<CompiledChain> Modules()
    {
        return [.. CompiledChain.Modules(plant)];
    }

    private CompiledChain Whole()
    {
        if (!HasConstantRates)
            throw new ModelException(
                DiagnosticKind.BadOption,
                $"this format holds only constant rates, but '{system}' ages or is maintained",
                "use '--format text', 'json' or 'dot'"
            );
        return CompiledChain.Whole(plant)
            ?? throw new ModelException(
                DiagnosticKind.BadOption,
                $"'{system}' holds no item, so it has no states",
                "name another target"
            );
    }

    private void WriteJson()
    {
        if (HasConstantRates)
        {
            var chain = Whole();
            output.WriteJson(json => ChainFormats.WriteJson(chain, json));
            return;
        }
        var modules = Modules();
        output.WriteJson(json => json.WriteObjects("modules", modules, chain =>
            {
                json.WriteString("name", chain.Name);
                ChainFormats.WriteJson(chain, json);
                json.WriteObjects("maintenance", chain.Plans, plan =>
                {
                    json.WriteString("name", plan.Name);
                    json.WriteString("effect", plan.Effect.ToString().ToLowerInvariant());
                    foreach (
                        var (name, value) in (ReadOnlySpan<(string, double)>)
                            [
                                ("first", plan.Timing.First),
                                ("every", plan.Timing.Every),
                                ("duration", plan.Timing.Duration),
                                ("coverage", plan.Coverage),
                            ]
                    )
                    {
                        json.WriteNumber(name, value);
                    }
                });
            }));
    }

    private List<Section> Describe(List<CompiledChain> modules)
    {
        var summary = new Grid("module", "items", "states", "transitions");
        foreach (var chain in modules)
            summary.Add(
                chain.Name,
                Cell.Count(chain.Items),
                Cell.Count(chain.States),
                Cell.Count(chain.Transitions().Count())
            );
        List<Section> sections =
        [
            new(
                $"{system}: {Wording.Count(modules.Count, "independent module")}{(modules.Count > 1 ? ", joined by a decision diagram" : "")}",
                summary
            ),
        ];
        foreach (var chain in modules.Take(MostListedModules))
        {
            var states = new Grid("state", "", "condition", "goes to");
            for (int state = 0; state < Math.Min(chain.States, MostListedStates); state++)
            {
                string moves = string.Join(
                    "; ",
                    chain
                        .From(state)
                        .GroupBy(move => move.To)
                        .Select(same => $"{same.Key} at {ChainFormats.Rate(same)}")
                );
                states.Add(
                    Cell.Count(state),
                    !chain.HasOneOutput ? ""
                        : chain.IsUp(state) ? "up"
                        : new Cell("down", Tone.Bad),
                    chain.StateName(state),
                    moves
                );
            }
            List<string> notes = [.. chain.Plans.Select(Review.Assumptions.Describe)];
            if (chain.States > MostListedStates)
                notes.Add(
                    $"{chain.States - MostListedStates:N0} more states are not shown; '--format json' has them all."
                );
            sections.Add(new Section($"Module {chain.Name}", states, [.. notes]));
        }
        if (modules.Count > MostListedModules)
            sections.Add(
                new Section(
                    null,
                    null,
                    $"The states of {modules.Count - MostListedModules:N0} more modules are not shown."
                )
            );
        return sections;
    }
}
