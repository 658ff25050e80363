namespace ReliaLang.Engines.Diagrams;

/// <summary>How two conditions may depend on one another.</summary>
internal enum Dependence
{
    None,

    /// <summary>Both rise with the same independent inputs, so by Harris's inequality each makes the other no less likely.</summary>
    Positive,
    Any,
}

/// <summary>Proven bounds on the probability of a condition. Those of its opposite are kept too, so that a small one keeps its digits.</summary>
internal readonly record struct Bounds(double LeastTrue, double MostTrue, double LeastFalse, double MostFalse)
{
    public static Bounds Exactly(double ifTrue, double ifFalse) => new(ifTrue, ifTrue, ifFalse, ifFalse);

    public static Bounds operator !(Bounds a) => new(a.LeastFalse, a.MostFalse, a.LeastTrue, a.MostTrue);

    public Bounds NegatedIf(int literal) => literal % 2 == 1 ? !this : this;

    public Bounds And(Bounds other, Dependence dependence)
    {
        var (leastTrue, mostFalse) =
            dependence == Dependence.Any
                ? (
                    Math.Max(0, Math.Max(LeastTrue - other.MostFalse, other.LeastTrue - MostFalse)),
                    Math.Min(1, MostFalse + other.MostFalse)
                )
                : (LeastTrue * other.LeastTrue, MostFalse + LeastTrue * other.MostFalse);
        return dependence == Dependence.None
            ? new(leastTrue, MostTrue * other.MostTrue, LeastFalse + MostTrue * other.LeastFalse, mostFalse)
            : new(leastTrue, Math.Min(MostTrue, other.MostTrue), Math.Max(LeastFalse, other.LeastFalse), mostFalse);
    }

    /// <summary>What these and other bounds of the same condition prove together.</summary>
    public Bounds Within(Bounds other)
    {
        // Only a complement that is not small is sure of its digits.
        static double Least(double own, double other, double mostOpposite) =>
            Math.Max(Math.Max(own, other), mostOpposite < 0.999 ? 1 - mostOpposite : 0);
        var (mostTrue, mostFalse) = (Math.Min(MostTrue, other.MostTrue), Math.Min(MostFalse, other.MostFalse));
        return new(
            Least(LeastTrue, other.LeastTrue, mostFalse),
            mostTrue,
            Least(LeastFalse, other.LeastFalse, mostTrue),
            mostFalse
        );
    }

    /// <summary>The bounds of "if this, then one, else the other", where this is independent of both.</summary>
    public Bounds Choose(Bounds low, Bounds high)
    {
        var (leastTrue, mostTrue, leastFalse, mostFalse) = this;
        double Least(double ofLow, double ofHigh) =>
            Math.Min(leastTrue * ofHigh + mostFalse * ofLow, mostTrue * ofHigh + leastFalse * ofLow);
        double Most(double ofLow, double ofHigh) =>
            Math.Max(leastTrue * ofHigh + mostFalse * ofLow, mostTrue * ofHigh + leastFalse * ofLow);
        return new(
            Least(low.LeastTrue, high.LeastTrue),
            Most(low.MostTrue, high.MostTrue),
            Least(low.LeastFalse, high.LeastFalse),
            Most(low.MostFalse, high.MostFalse)
        );
    }

    /// <summary>For each node of a diagram, given those of its variables.</summary>
    public static Bounds[] Of(Diagram diagram, Bounds[] variables)
    {
        var all = new Bounds[diagram.Nodes.Length];
        all[0] = Exactly(0, 1);
        for (int index = 1; index < all.Length; index++)
        {
            var (variable, low, high) = diagram.Nodes[index];
            all[index] = variables[variable].Choose(all[low >> 1].NegatedIf(low), all[high >> 1].NegatedIf(high));
        }
        return all;
    }
}
