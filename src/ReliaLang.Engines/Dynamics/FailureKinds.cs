namespace ReliaLang.Engines.Dynamics;

/// <summary>Decides whether a failure is revealed and, if it is hidden, what coverage it takes to find it.</summary>
internal sealed class FailureKinds
{
    public const double Revealed = 0;

    private readonly double[] coverages;
    private readonly double[] shares;

    /// <param name="hiddenKinds">The coverages that tell kinds of hidden failure apart, rising to 1.</param>
    public FailureKinds(double detected, IEnumerable<double> hiddenKinds)
    {
        List<(double Coverage, double Share)> kinds = [(Revealed, detected)];
        foreach (double coverage in hiddenKinds)
        {
            double newlyFound = coverage - kinds[^1].Coverage;
            kinds.Add((coverage, (1 - detected) * newlyFound));
        }
        kinds.RemoveAll(kind => kind.Share == 0);
        coverages = [.. kinds.Select(kind => kind.Coverage)];
        shares = [.. kinds.Select(kind => kind.Share)];
    }

    public static FailureKinds Of(LumpedGroup group) => new(group.Behaviour.Detected, group.HiddenKinds);

    public double ChooseCoverage(IChooser chooser) => coverages[coverages.Length == 1 ? 0 : chooser.Choose(shares)];
}
