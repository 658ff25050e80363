namespace ReliaLang.Engines.Queries;

/// <summary>What is measured at each moment.</summary>
internal enum Metric
{
    /// <summary>The probability of being down.</summary>
    Unavailability,
    Availability,

    /// <summary>The probability of being up with at least one item failed.</summary>
    Degraded,

    /// <summary>The rate of going from up to down.</summary>
    Frequency,

    /// <summary>The probability of having been down.</summary>
    Unreliability,
    Reliability,
}

/// <summary>What is asked of a plant. Every measure of the language is one of these, or arithmetic on one.</summary>
internal abstract record Query
{
    /// <summary>The latest time that it is about; null if it is about the steady state.</summary>
    public abstract double? Horizon { get; }

    /// <summary>The metric that decides how the plant must be modelled.</summary>
    public abstract Metric Subject { get; }

    public bool IsAboutFirstFailure => Subject is Metric.Unreliability or Metric.Reliability;
}

/// <summary>The long-run mean of a metric; and of a second, from the same model, if one is given.</summary>
internal sealed record SteadyState(Metric Metric, Metric? Beside = null) : Query
{
    public override double? Horizon => null;

    public override Metric Subject => Metric;

    public IEnumerable<Metric> Metrics => Beside is { } second ? [Metric, second] : [Metric];
}

/// <param name="Times">Distinct and rising, and at least one.</param>
internal sealed record Instants(Metric Metric, double[] Times) : Query
{
    public override double? Horizon => Times[^1];

    public override Metric Subject => Metric;

    public bool Equals(Instants? other) => Metric == other?.Metric && Times.SequenceEqual(other.Times);

    public override int GetHashCode() => HashCode.Combine(Metric, Times.Length, Horizon);
}

/// <summary>The mean after one time, up to and including a later one.</summary>
internal sealed record MeanOver(Metric Metric, double From, double To) : Query
{
    public override double? Horizon => To;

    public override Metric Subject => Metric;
}

/// <summary>Points from time 0, with both sides of every jump.</summary>
internal sealed record Curve(Metric Metric, double To) : Query
{
    public override double? Horizon => To;

    public override Metric Subject => Metric;
}

/// <summary>When the unavailability first reaches a level; infinite if it does not.</summary>
internal sealed record FirstCrossing(double Level, double To) : Query
{
    public override double? Horizon => To;

    public override Metric Subject => Metric.Unavailability;
}

internal sealed record MeanTimeToFailure : Query
{
    public override double? Horizon => double.PositiveInfinity;

    public override Metric Subject => Metric.Reliability;
}
