using ReliaLang.Engines;
using ReliaLang.Evaluating;
using ReliaLang.Review;

namespace ReliaLang.Report;

/// <summary>A measure of the first scenario.</summary>
/// <param name="Result">The report or requirement that asked for it.</param>
/// <param name="With">The params that 'with' had replaced for it, in words; empty if there were none.</param>
internal sealed record LoggedMeasure(string Result, SolvedMeasure Measure, string With)
{
    public string Subject => $"{MeasureLog.SubjectOf(Measure)} {With}".TrimEnd();

    /// <summary>Whether the page can afford to solve its system again.</summary>
    public bool IsQuick =>
        (Measure.Result.Trace.Methods & (Methods.Simulation | Methods.Truncation | Methods.Bounds)) == 0
        && Measure.Plant.Nodes.Length <= PageLimits.Nodes
        && !ModuleSummary.Of(Measure).Exists(module => module.States > PageLimits.States);
}
