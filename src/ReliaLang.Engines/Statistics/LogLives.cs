using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Statistics;

/// <summary>Lives with ln(time / longest) for their times, which keeps every power of them at most 1.</summary>
/// <param name="MeanFailure">The mean of those logarithms over the failures.</param>
internal sealed record LogLives(Life[] Points, double Longest, double Failures, double MeanFailure)
{
    /// <summary>Refuses data from which no two parameters can be told.</summary>
    public static LogLives Of(Life[] lives)
    {
        double failures = LifeFits.Failures(lives);
        if (Array.Exists(lives, life => life is { Failed: true, Time: 0, Count: > 0 }))
            throw new RefusalException(RefusalKind.FailureAtTimeZero);
        var telling = Array.FindAll(lives, IsTelling);
        if (Array.TrueForAll(telling, life => life.Time == life.Entry))
            throw new RefusalException(RefusalKind.NoTimeObserved);
        double longest = telling.Max(life => life.Time);
        if (Array.TrueForAll(telling, life => !life.Failed || Precise.Coincide(life.Time, longest)))
            throw new RefusalException(RefusalKind.AllFailuresAtLatestTime, failures);

        Life InLogarithms(Life life) =>
            new(Math.Log(life.Time / longest), life.Failed, life.Count, Math.Log(life.Entry / longest));

        var points = Array.ConvertAll(telling, InLogarithms);
        double meanFailure = points.Where(point => point.Failed).Sum(point => point.Count * point.Time) / failures;
        return new LogLives(points, longest, failures, meanFailure);
    }

    private static bool IsTelling(Life life) =>
        life.Count > 0 && life.Time > 0 && (life.Failed || life.Time > life.Entry);
}
