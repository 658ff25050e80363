namespace ReliaLang.Engines.Markov;

/// <summary>
/// The states that a chain can stay in for ever, with its dates taken in their true order. That matters where a date
/// comes only once, or does other things than clear faults.
/// </summary>
internal static class Fates
{
    private const double MostMoves = 2e7;

    /// <summary>Null if the dates are too many.</summary>
    public static HashSet<int>? Of(MarkovModel model)
    {
        var schedule = model.Schedule;
        double begun = Schedule.AllBegun(schedule.Plans);
        double period = Schedule.CommonPeriod(schedule.Plans);
        if (!double.IsFinite(period))
            return null;

        // Stretch i ends at date i. Those from the first repeating one on form a ring.
        int firstRepeating = schedule.CountUpTo(begun);
        int stretches = period == 0 ? firstRepeating + 1 : schedule.CountUpTo(begun + period);
        int size = model.Initial.Length;
        if ((double)stretches * (size + model.Generators.Values.Max(rates => rates.Constant.Count)) > MostMoves)
            return null;

        var places = new List<(int Stretch, int State)>();
        var numbers = new Dictionary<(int, int), int>();
        int NumberOf(int stretch, int state)
        {
            if (numbers.TryAdd((stretch, state), places.Count))
                places.Add((stretch, state));
            return numbers[(stretch, state)];
        }

        foreach (int state in Enumerable.Range(0, size).Where(state => model.Initial[state] > 0))
            NumberOf(0, state);
        var moves = new SparseMatrixBuilder();
        void AddMoves(SparseMatrix matrix, int state, int stretch)
        {
            for (int entry = matrix.RowStart[state]; entry < matrix.RowStart[state + 1]; entry++)
                moves.Add(NumberOf(stretch, matrix.Columns[entry]), 1);
        }

        for (int place = 0; place < places.Count; place++)
        {
            var (stretch, state) = places[place];
            var (end, date) = schedule[stretch];
            var rates = model.Generators[stretch == 0 ? default : schedule[stretch - 1].MaintenanceEvent.OutAfter];
            foreach (var matrix in end > 0 ? rates.Ageing.Append(rates.Constant) : [])
                AddMoves(matrix, state, stretch);
            if (double.IsFinite(end))
                AddMoves(model.Jumps[date].Moves, state, stretch + 1 < stretches ? stretch + 1 : firstRepeating);
            moves.EndRow();
        }

        var lasting = ClosedClasses.Find(moves.Build()).SelectMany(closed => closed);
        return [.. lasting.Select(place => places[place].State)];
    }
}
