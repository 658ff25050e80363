namespace ReliaLang.Engines.Diagrams;

/// <summary>The probability of a function with one variable false, and true, and the difference to full accuracy.</summary>
internal readonly record struct Sensitivity(double IfFalse, double IfTrue, double Difference);

/// <summary>Finds every variable's <see cref="Sensitivity"/> in one pass over a diagram.</summary>
internal static class Sensitivities
{
    public static Sensitivity[] Of(Diagram diagram, DiagramOdds odds, bool isCoherent)
    {
        int count = odds.IfTrue.Length;
        var (found, skipping) = (new Sensitivity[count], new double[2 * count]);
        // Paths that never test a variable count for both its values. They are added over ranges in a segment tree,
        // because a running sum would have to subtract them again.
        void Skip(int from, int edge, double probability)
        {
            for (
                int low = from + count, high = Math.Min(diagram.VariableOf(edge), count) + count;
                low < high;
                (low, high) = (low / 2, high / 2)
            )
            {
                if (low % 2 == 1)
                    skipping[low++] += probability * odds[edge];
                if (high % 2 == 1)
                    skipping[--high] += probability * odds[edge];
            }
        }

        double[] arrivals = odds.Arrivals(variable => variable);
        Skip(0, diagram.Root, 1);
        for (int edge = 2; edge < arrivals.Length; edge++)
        {
            if (arrivals[edge] is not (> 0 and var reach))
                continue;
            int variable = diagram.VariableOf(edge),
                low = diagram.Cofactor(edge, variable, false),
                high = diagram.Cofactor(edge, variable, true);
            double difference = odds.Difference(low, high)
                ?? odds.Turning(low, high, isCoherent) - (isCoherent ? 0 : odds.Turning(high, low, false));
            var sofar = found[variable];
            found[variable] = new Sensitivity(
                sofar.IfFalse + reach * odds[low],
                sofar.IfTrue + reach * odds[high],
                sofar.Difference + reach * difference
            );
            Skip(variable + 1, low, reach * odds.IfFalse[variable]);
            Skip(variable + 1, high, reach * odds.IfTrue[variable]);
        }
        for (int variable = 0; variable < count; variable++)
        {
            double skipped = 0;
            for (int range = variable + count; range > 0; range /= 2)
                skipped += skipping[range];
            found[variable] = found[variable] with
            {
                IfFalse = found[variable].IfFalse + skipped,
                IfTrue = found[variable].IfTrue + skipped,
            };
        }
        return found;
    }
}
