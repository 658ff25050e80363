using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

/// <summary>A time in which no module has a maintenance date.</summary>
/// <param name="Stretches">For each module, its own time between two dates that this lies in.</param>
internal sealed record Interval(double Start, double End, Stretch[] Stretches)
{
    /// <summary>Beyond this many landmarks, those that lie close together share one edge.</summary>
    private const int MostPlainLandmarks = 2000;

    /// <summary>Edges times modules. Each costs some hundred operations.</summary>
    private const double MostPanelReadings = Limits.SolverWork / 400;

    public double Length => End - Start;

    /// <summary>How far into a module's stretch the interval starts.</summary>
    public double Offset(int module) =>
        Precise.Coincide(Start, Stretches[module].Start) ? 0 : Start - Stretches[module].Start;

    /// <summary>
    /// Times into the interval that separate its fast beginning, its slow remainder and any steep distribution.
    /// </summary>
    public List<double> Edges()
    {
        double pace = 0;
        double youngest = double.PositiveInfinity;
        var landmarks = new HashSet<Landmark>();
        for (int module = 0; module < Stretches.Length; module++)
        {
            var trajectory = Stretches[module].Trajectory;
            double offset = Offset(module);
            if (trajectory.HasSettledBy(offset))
                continue;
            pace += trajectory.Pace;
            youngest = Math.Min(youngest, offset);
            foreach (var landmark in trajectory.Landmarks)
                landmarks.Add(landmark.Earlier(offset));
        }

        bool areMany = landmarks.Count > MostPlainLandmarks;
        List<double> edges = [0, Length, .. landmarks.Select(landmark => areMany ? Snapped(landmark) : landmark.Time)];
        if (pace > 0)
            edges.AddRange(Quadrature.Graded(Math.Max(2 / pace, youngest), Length));
        edges = [.. edges.Where(edge => edge >= 0 && edge <= Length).Distinct().Order()];

        if (edges.Count > MostPlainLandmarks && (double)edges.Count * Stretches.Length > MostPanelReadings)
            throw new RefusalException(RefusalKind.TooManyLandmarks, edges.Count);
        return edges;
    }

    /// <summary>
    /// Moves a landmark within its slack, to a grid of powers of two on which its neighbours land too.
    /// </summary>
    private static double Snapped(Landmark landmark)
    {
        if (!(landmark.Slack > 0 && double.IsFinite(landmark.Slack)))
            return landmark.Time;
        double step = Math.ScaleB(1, Math.ILogB(landmark.Slack));
        return Math.Round(landmark.Time / step) * step;
    }
}
