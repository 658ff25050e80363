using System.Text.Json;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>Writes compiled chains for other tools. Rates are per hour.</summary>
internal static class ChainFormats
{
    private const int MostDrawnStates = 2000;
    private const int MostPendingBytes = 1 << 16;
    private const int MostTermsInRow = 8;

    public static void WriteJson(CompiledChain chain, Utf8JsonWriter json)
    {
        json.WriteStartArray("states");
        for (int state = 0; state < chain.States; state++)
        {
            json.WriteStartObject();
            json.WriteString("name", chain.StateName(state));
            json.WriteBoolean("up", chain.IsUp(state));
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteStartArray("initial");
        foreach (double probability in chain.Model.Initial)
            json.WriteNumberValue(probability);
        json.WriteEndArray();
        json.WriteStartArray("transitions");
        foreach (var transition in chain.Transitions())
        {
            json.WriteStartObject();
            json.WriteNumber("from", transition.From);
            json.WriteNumber("to", transition.To);
            json.WriteNumber(transition.Hazard is null ? "rate" : "times", transition.Rate);
            if (transition.Hazard is not null)
                json.WriteString("hazard", transition.Hazard);
            json.WriteEndObject();
            if (json.BytesPending > MostPendingBytes)
                json.Flush();
        }
        json.WriteEndArray();
    }

    /// <summary>The generator matrix, whose rows sum to 0.</summary>
    public static void WriteMatrixMarket(CompiledChain chain, TextWriter output)
    {
        output.WriteLine("%%MatrixMarket matrix coordinate real general");
        output.WriteLine($"% The generator of {Comment(chain.Name)}, per hour. A row is the state that is left.");
        int entries = 0;
        for (int state = 0; state < chain.States; state++)
        {
            string condition = chain.IsUp(state) ? "up" : "down";
            string initial = Wording.Exact(chain.Model.Initial[state]);
            output.WriteLine($"% {state + 1} {condition} initial={initial} {Comment(chain.StateName(state))}");
            // A state that can be left has an entry on the diagonal too.
            int exits = chain.From(state).Count();
            if (exits > 0)
                entries += exits + 1;
        }
        output.WriteLine($"{chain.States} {chain.States} {entries}");
        for (int state = 0; state < chain.States; state++)
        {
            var row = chain.From(state).ToList();
            if (row.Count > 0)
                row.Add(new Transition(state, state, -row.Sum(transition => transition.Rate), null));
            foreach (var entry in row.OrderBy(entry => entry.To))
                output.WriteLine($"{state + 1} {entry.To + 1} {Wording.Exact(entry.Rate)}");
        }
    }

    public static void WritePrism(CompiledChain chain, TextWriter output)
    {
        if (chain.Model.Initial.Count(probability => probability > 0) > 1)
            throw new ModelException(
                DiagnosticKind.BadOption,
                "PRISM starts in one state, but here items may be failed from the start",
                "use '--format json' or 'mtx', which give the initial distribution"
            );
        int start = Array.FindIndex(chain.Model.Initial, probability => probability > 0);
        output.WriteLine($"// {Comment(chain.Name)}, with rates per hour.\nctmc\n\nmodule plant");
        output.WriteLine($"  s : [0..{Math.Max(1, chain.States - 1)}] init {start};");
        for (int state = 0; state < chain.States; state++)
        {
            string moves = string.Join(
                " + ",
                chain.From(state).Select(transition => $"{Wording.Exact(transition.Rate)} : (s'={transition.To})")
            );
            output.WriteLine(
                $"  [] s={state} -> {(moves.Length == 0 ? "1 : true" : moves)}; // {Comment(chain.StateName(state))}"
            );
        }
        output.WriteLine($"endmodule\n\nlabel \"down\" = {AnyOf([.. DownRanges(chain)])};");
    }

    public static void WriteDot(IReadOnlyList<CompiledChain> chains, TextWriter output)
    {
        if (chains.Sum(chain => chain.States) > MostDrawnStates)
            throw ModelException.PastLimit(
                "the number of states to draw",
                MostDrawnStates,
                "draw a part, or use '--format json'"
            );
        output.WriteLine(
            "digraph chains {\n"
                + "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=Helvetica];\n"
                + "  edge [fontname=Helvetica, fontsize=10];"
        );
        foreach (var (index, chain) in chains.Index())
        {
            output.WriteLine(
                $"  subgraph cluster_{index} {{\n    label={Dot.Quote(chain.Name)}; fontname=Helvetica; color=gray;"
            );
            for (int state = 0; state < chain.States; state++)
            {
                string fill = chain.IsUp(state) ? "" : ", fillcolor=mistyrose";
                string border = chain.Model.Initial[state] > 0 ? ", penwidth=2" : "";
                output.WriteLine($"    m{index}s{state} [label={Dot.Quote(chain.StateName(state))}{fill}{border}];");
            }
            foreach (var pair in chain.Transitions().GroupBy(transition => (transition.From, transition.To)))
                output.WriteLine(
                    $"    m{index}s{pair.Key.From} -> m{index}s{pair.Key.To} [label={Dot.Quote($" {Rate(pair)} ")}];"
                );
            output.WriteLine("  }");
        }
        output.WriteLine("}");
    }

    /// <summary>The whole rate between two states, for a reader.</summary>
    public static string Rate(IEnumerable<Transition> terms) =>
        string.Join(
            " + ",
            terms.Select(term =>
                term.Hazard is null
                    ? $"{Wording.Number(term.Rate)} /h"
                    : $"{Wording.Number(term.Rate)} * hazard({term.Hazard})"
            )
        );

    private static string Comment(string text) => Diagnostic.Printable(text);

    /// <summary>A PRISM condition for each unbroken range of down states.</summary>
    private static IEnumerable<string> DownRanges(CompiledChain chain)
    {
        for (int state = 0; state < chain.States; state++)
        {
            if (chain.IsUp(state))
                continue;
            int first = state;
            while (state + 1 < chain.States && !chain.IsUp(state + 1))
                state++;
            yield return first == state ? $"s={first}" : $"(s>={first} & s<={state})";
        }
    }

    /// <summary>Bracketed by halves, because PRISM recurses once for each operator of a flat list.</summary>
    private static string AnyOf(string[] terms)
    {
        if (terms.Length == 0)
            return "false";
        if (terms.Length <= MostTermsInRow)
            return string.Join(" | ", terms);
        int half = terms.Length / 2;
        return $"({AnyOf(terms[..half])}) | ({AnyOf(terms[half..])})";
    }
}

internal static class Dot
{
    public static string Quote(string text)
    {
        string escaped = string.Join("\\n", text.Split('\n').Select(Escaped));
        return $"\"{escaped}\"";
    }

    private static string Escaped(string line) =>
        Diagnostic.Printable(line).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
}
