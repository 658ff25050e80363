using ReliaLang.Engines.Measures;

namespace ReliaLang;

/// <summary>What to run, and with which params.</summary>
public sealed class RunOptions
{
    /// <summary>Options that run all of a model as it is written.</summary>
    public RunOptions() { }

    internal RunOptions(RunOptions other)
    {
        Scenarios = other.Scenarios;
        Reports = other.Reports;
        Settings = other.Settings;
        Values = other.Values;
        Progress = other.Progress;
        Jobs = other.Jobs;
        MostSamples = other.MostSamples;
        SolverOptions = other.SolverOptions;
    }

    /// <summary>The scenarios to run, where <c>base</c> is the model as written. If it is empty, all are run.</summary>
    public IList<string> Scenarios { get; init; } = [];

    /// <summary>The reports to work out. If it is empty, all are. Requirements are always tested.</summary>
    public IList<string> Reports { get; init; } = [];

    /// <summary>
    /// New values of params, as expressions that could be written in the model, such as <c>"24 h"</c>. A scenario's
    /// own replacements come on top.
    /// </summary>
    public IDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    /// <summary>New values of params, as data. A scenario's own replacements come on top.</summary>
    public IDictionary<string, ParamValue> Values { get; init; } = new Dictionary<string, ParamValue>();

    /// <summary>Is told before each report and requirement is worked out, on the thread that does the work.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    internal Evaluating.IJobRunner? Jobs { get; init; }

    /// <summary>
    /// Cuts each simulation and each 'uncertainty' short, for tests that run many models and do not read the figures.
    /// </summary>
    internal int? MostSamples { get; init; }

    internal SolverOptions SolverOptions { get; init; } = new();

    /// <summary>Each param that is replaced in either way, with its new value as text.</summary>
    internal IEnumerable<KeyValuePair<string, string>> Replacements =>
        Settings.Concat(Values.Select(each => KeyValuePair.Create(each.Key, each.Value.ToString())));
}
