using System.Numerics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Markov;

/// <summary>
/// Twelve unlike items are the fewest that are solved without a matrix. Here every transition is walked one by one.
/// </summary>
public class SharedCrewTests
{
    private const int Items = 12,
        Needed = 9;
    private const double Pace = 5;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Many_unlike_items_on_one_pool_agree_with_brute_force(int crews)
    {
        string plant = $$"""
            component machine[i in 1..{{Items}}] {
              failure: exponential(rate: i * 0.002 / h), repair: exponential(rate: (0.8 + 0.03 * i) / h)
            }
            block plant = {{Needed}} of (machine) { crews: {{crews}} }
            """;
        var chances = new double[1 << Items];
        chances[0] = 1;
        double afterTwoHours = 0,
            weight = Math.Exp(-2 * Pace);
        for (int jumps = 1; jumps <= 400; jumps++)
        {
            afterTwoHours += weight * Down(chances);
            weight *= 2 * Pace / jumps;
            chances = Jump(chances, crews);
        }
        Near.Equal(afterTwoHours, Rel.Number("unavailability(plant, at: 2 h)", plant));
        Near.Equal(Down(chances), Rel.Number("unavailability(plant)", plant));
    }

    private static double Down(double[] chances) =>
        chances.Where((_, state) => BitOperations.PopCount((uint)state) > Items - Needed).Sum();

    private static double[] Jump(double[] chances, int crews)
    {
        double[] next = [.. chances];
        for (int state = 0; state < chances.Length; state++)
        {
            for (int item = 1, busy = 0; item <= Items; item++)
            {
                int bit = 1 << (item - 1);
                double rate =
                    (state & bit) == 0 ? item * 0.002
                    : busy++ < crews ? 0.8 + 0.03 * item
                    : 0;
                next[state] -= chances[state] * rate / Pace;
                next[state ^ bit] += chances[state] * rate / Pace;
            }
        }
        return next;
    }
}
