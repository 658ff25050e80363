namespace ReliaLang;

/// <summary>What to run, and with which params.</summary>
public sealed class RunOptions
{
    /// <summary>The scenarios to run, where <c>base</c> is the model as written. If it is empty, all are run.</summary>
    public IList<string> Scenarios { get; init; } = [];

    /// <summary>The reports to work out. If it is empty, all are. Requirements are always tested.</summary>
    public IList<string> Reports { get; init; } = [];

    /// <summary>New values of params, as they would be written in the model, such as <c>"24 h"</c>. A scenario's own replacements come on top.</summary>
    public IDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    internal IProgress<RunProgress>? Progress { get; init; }

    internal Evaluating.IJobRunner? Jobs { get; init; }

    /// <summary>Cuts each simulation and each 'uncertainty' short, for tests that run many models and do not read the figures.</summary>
    internal int? MostSamples { get; init; }

    /// <summary>Lets a test reach a diagram's limits with a small tree.</summary>
    internal Engines.Diagrams.DiagramLimits DiagramLimits { get; init; } = Engines.Diagrams.DiagramLimits.Usual;
}

internal sealed record RunProgress(string Scenario, string Name, int Done, int Total);
