namespace ReliaLang;

/// <summary>The report or requirement that a run is about to work out.</summary>
public sealed class RunProgress
{
    internal RunProgress(string scenario, string name, int done, int total)
    {
        Scenario = scenario;
        Name = name;
        Done = done;
        Total = total;
    }

    /// <summary>The name of the scenario.</summary>
    public string Scenario { get; }

    /// <summary>The name of the report or requirement.</summary>
    public string Name { get; }

    /// <summary>How many are finished.</summary>
    public int Done { get; }

    /// <summary>How many there are, counting each scenario.</summary>
    public int Total { get; }
}
