namespace ReliaLang.Engines.Diagrams;

internal static class Vote
{
    /// <summary>
    /// Writes "at least so many of the inputs" with AND alone, over literals whose lowest bit is their negation.
    /// </summary>
    public static int AtLeast(int threshold, int[] inputs, Func<int, int, int> and)
    {
        // For each count, the literal "at least so many of the inputs so far".
        var reached = new int[threshold + 1];
        reached[0] = Bdd.True;
        foreach (var (place, input) in inputs.Index())
        {
            int inputsLeft = inputs.Length - 1 - place;
            int leastUseful = Math.Max(1, threshold - inputsLeft);
            for (int count = threshold; count >= leastUseful; count--)
            {
                int justReached = and(reached[count - 1], input);
                reached[count] = and(reached[count] ^ 1, justReached ^ 1) ^ 1;
            }
        }
        return reached[threshold];
    }
}
