using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// Shows that a chain is too large by finding too many of its states. It jumps about, so that nearly every move finds a
/// new one, and so takes a small part of the time that exploring would.
/// </summary>
internal static class SizeProbe
{
    private const int MovesPerState = 3;

    public static bool FindsMoreThan(int mostStates, Module module, Purpose purpose)
    {
        var lister = new MoveLister(module, purpose);
        var states = new StateTable(lister.Dynamics.State.Vector.Bits);
        mostStates = Math.Min(mostStates, StateTable.Capacity(lister.Width));
        var random = new RandomStream(0, 0);

        // A date at time 0 could save a start that is down, which would only add states.
        lister.ListStarts(startsAtDate: false);
        for (long moves = 0; moves < (long)MovesPerState * mostStates; moves += lister.List.Moves.Length + 1)
        {
            Work.Check();
            var numbers = lister.List.FindTargets(states);
            for (int index = 0; index < numbers.Length && states.Count <= mostStates; index++)
            {
                if (numbers[index] == StateTable.Missing && lister.List.Moves[index].Fate == Fate.Followed)
                    states.Number(lister.List.TargetOf(index));
            }
            if (states.Count > mostStates || lister.Obstacle is not null)
                return true;
            if (states.Count == 0)
                return false;

            lister.Enter(states[(int)(states.Count * Math.Sqrt(random.Next()))], default);
            lister.ListEvents();
        }
        return false;
    }
}
