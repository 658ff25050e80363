namespace ReliaLang.Tests.Faults;

/// <summary>
/// A seeded fault tree over events e0, e1, …, with its truth table. A state has bit i set if event i is failed.
/// </summary>
internal sealed class RandomTree
{
    public const int Zones = 3;

    public RandomTree(int seed, double[] chances, bool isLarge = false)
    {
        var random = new Random(seed);
        Chances =
        [
            .. Enumerable.Range(0, isLarge ? 11 : random.Next(3, 10)).Select(_ => chances[random.Next(chances.Length)]),
        ];
        States = [.. Enumerable.Range(0, 1 << Chances.Length)];
        List<string> lines =
        [
            "param on = true",
            "param off = false",
            .. Chances.Select((p, i) => $"event e{i} = {p:R} {{ tags: {{ zone: {i % Zones} }} }}"),
        ];
        List<(string Name, Func<int, bool> IsTrue, int Events)> nodes = [("on", _ => true, 0), ("off", _ => false, 0)];
        nodes.AddRange(Chances.Select((_, i) => ($"e{i}", (Func<int, bool>)(state => (state >> i & 1) == 1), 1 << i)));
        for (int gates = isLarge ? 30 : random.Next(3, 10); gates > 0; gates--)
        {
            var inputs = Enumerable
                .Range(0, random.Next(2, 5))
                .Select(i =>
                    i == 0
                        ? nodes[^1]
                        : nodes[random.Next(isLarge && random.Next(3) > 0 ? Chances.Length + 2 : nodes.Count)]
                )
                .Distinct()
                .ToArray();
            string[] names = [.. inputs.Select(input => input.Name)];
            int needed = random.Next(1, inputs.Length + 1);
            int Count(int state) => inputs.Count(input => input.IsTrue(state));
            // Odd seeds have negation.
            (string Text, Func<int, bool> IsTrue) gate = random.Next(seed % 2 == 0 ? 3 : 5) switch
            {
                0 => (string.Join(" and ", names), state => Count(state) == inputs.Length),
                1 => (string.Join(" or ", names), state => Count(state) > 0),
                2 => ($"at_least({needed}, {string.Join(", ", names)})", state => Count(state) >= needed),
                3 => (string.Join(" xor ", names), state => Count(state) % 2 == 1),
                _ => ($"not all([{string.Join(", ", names)}])", state => Count(state) < inputs.Length),
            };
            Table = [.. States.Select(gate.IsTrue)];
            bool[] table = Table;
            nodes.Add(
                ($"g{gates}", state => table[state], inputs.Aggregate(0, (events, input) => events | input.Events))
            );
            lines.Add($"fault g{gates} = {gate.Text}");
        }
        (Text, Used) = (string.Join('\n', [.. lines, "let top = g1"]), nodes[^1].Events);
    }

    public string Text { get; }

    public double[] Chances { get; }

    public int[] States { get; }

    public bool[] Table { get; } = [];

    /// <summary>The events that lie under the top.</summary>
    public int Used { get; }

    public IEnumerable<int> CutSets =>
        States.Where(set => Table[set] && !States.Any(less => less != set && (less & set) == less && Table[less]));

    public IEnumerable<int> Members(int set) => Enumerable.Range(0, Chances.Length).Where(i => (set >> i & 1) == 1);

    public string Names(int set) => string.Join(' ', Members(set).Select(i => $"e{i}"));

    /// <summary>The expected value of a function of the state.</summary>
    public double Mean(Func<int, double> value) =>
        States.Sum(state =>
            Chances
                .Select((p, i) => (state >> i & 1) == 1 ? p : 1 - p)
                .Aggregate(value(state), (product, each) => product * each)
        );
}
