using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Scoring;
using ReliaLang.Values;

namespace ReliaLang.Scoring;

/// <summary>An input as it was given: what it stands for, and the position of its level, or −1 for a quantity that has none.</summary>
internal readonly record struct Rating(double Value, int Position);

/// <summary>The formula of a score.</summary>
/// <param name="Program">Its steps over columns; null if it has choices in it, and is worked out row by row.</param>
internal sealed record ScoreFormula(string Text, Dimension Dimension, ColumnProgram? Program, Func<Scorer> NewScorer);

/// <summary>A scoring pipeline: levels, to values, through a formula, to a band.</summary>
internal sealed class Score(string name, (string Name, Scale Scale)[] inputs) : Value
{
    public string Name { get; } = name;

    public (string Name, Scale Scale)[] Inputs { get; } = inputs;

    public ScoreFormula? Formula { get; set; }

    public Scale? Bands { get; init; }

    /// <summary>The band of each case, if a decision table gives it.</summary>
    public int[]? Decisions { get; set; }

    public double CaseCount => Inputs.Aggregate(1.0, (product, input) => product * input.Scale.Levels.Length);

    public override string Kind => "a score";

    public int Cases() =>
        CaseCount <= Limits.ListLength
            ? (int)CaseCount
            : throw ModelException.PastLimit(
                $"the number of cases of '{Name}', {CaseCount:N0},",
                Limits.ListLength,
                "use fewer inputs or levels"
            );

    /// <summary>The positions of a case's levels. The first input changes slowest.</summary>
    public int[] LevelsOf(int index)
    {
        var levels = new int[Inputs.Length];
        for (int input = levels.Length - 1; input >= 0; input--)
            (index, levels[input]) = Math.DivRem(index, Inputs[input].Scale.Levels.Length);
        return levels;
    }

    /// <summary>How far apart two cases are that differ by one level of an input.</summary>
    public int Stride(int input) =>
        Inputs.Skip(input + 1).Aggregate(1, (product, later) => product * later.Scale.Levels.Length);

    public string Describe(int[] levels) =>
        string.Join(", ", Inputs.Select((input, index) => $"{input.Name} = {input.Scale.Levels[levels[index]]}"));

    /// <summary>Reads a level, a label, or a quantity with a unit.</summary>
    public Rating Rate(int input, Value given)
    {
        var scale = Inputs[input].Scale;
        if (given is not Quantity { Dimension.IsPlain: false } quantity)
            return scale.Position(given) is var position
                ? new Rating(scale.Stands.Numbers[position], position)
                : default;
        bool isUsedAsItIs = scale.Values?.Dimension == quantity.Dimension,
            hasLevel = scale.Edges?.Dimension == quantity.Dimension;
        if (!isUsedAsItIs && !hasLevel)
        {
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"'{quantity}' is {quantity.Kind}, but '{Inputs[input].Name}' takes a level"
                    + (
                        (scale.Edges?.Dimension ?? scale.Stands.Dimension) is { IsPlain: false } unit
                            ? $" or {unit.Description}"
                            : ""
                    ),
                scale.Choices
            );
        }
        bool needsLevel = !isUsedAsItIs || Decisions is not null || Formula?.Program?.Reads(2 * input + 1) == true;
        if (quantity.Number < 0 && scale.Stands.Numbers.Min() >= 0)
            throw new ModelException(
                DiagnosticKind.BadRating,
                $"{quantity} is negative, but no level of '{scale.Name}' is",
                scale.Choices
            );
        int level =
            needsLevel ? scale.PositionOf(quantity)
            : hasLevel ? scale.Edges!.Value.BandScale.Find(quantity.Number)
            : -1;
        return new Rating(isUsedAsItIs ? quantity.Number : scale.Stands.Numbers[level], level);
    }

    /// <summary>The values and bands of some rows. A value that is undefined is NaN, and a band that does not exist is −1.</summary>
    public (double[]? Values, int[]? Bands) Run(int count, Func<int, int, Rating> rating)
    {
        var (values, bands, scorer) = (
            Formula is null ? null : new double[count],
            Bands is null ? null : new int[count],
            Formula?.NewScorer()
        );
        double[][] columns =
        [
            .. Enumerable.Range(0, 2 * Inputs.Length).Select(_ => new double[Math.Min(count, ColumnProgram.Block)]),
        ];
        for (int start = 0; start < count; start += ColumnProgram.Block)
        {
            Work.Check();
            int rows = Math.Min(ColumnProgram.Block, count - start);
            for (int input = 0; input < Inputs.Length; input++)
            {
                double[] points = Inputs[input].Scale.Points;
                for (int row = 0; row < rows; row++)
                {
                    var (value, position) = rating(start + row, input);
                    (columns[2 * input][row], columns[2 * input + 1][row]) = (
                        value,
                        position < 0 ? double.NaN : points[position]
                    );
                    if (Decisions is not null)
                        bands![start + row] = bands[start + row] * points.Length + position;
                }
            }
            scorer?.Invoke(columns, rows).CopyTo(values.AsSpan(start));
        }
        for (int row = 0; row < count && bands is not null; row++)
            bands[row] = Decisions?[bands[row]] ?? Bands!.Edges!.Value.BandScale.Find(values![row]);
        return (values, bands);
    }

    /// <summary>Runs every combination of levels.</summary>
    public (double[]? Values, int[]? Bands) RunCases()
    {
        int count = Cases();
        int[] strides = [.. Enumerable.Range(0, Inputs.Length).Select(Stride)];
        double[][] stands = [.. Inputs.Select(input => input.Scale.Stands.Numbers)];
        return Run(count, (index, input) =>
            index / strides[input] % stands[input].Length is var position
                ? new Rating(stands[input][position], position)
                : default
        );
    }

    /// <summary>Why a row has no result, if it has none.</summary>
    public ModelException? Fault((double[]? Values, int[]? Bands) results, int row) =>
        results.Values?[row] is double.NaN
            ? new(
                DiagnosticKind.Undefined,
                $"the formula of '{Name}' has no value",
                "look for 0 / 0, the root or logarithm of a negative number, a number past 1e308, or a unit that changes from case to case"
            )
        : results.Bands?[row] < 0
            ? new(
                DiagnosticKind.BadRating,
                $"the value {new Quantity(results.Values![row], Formula!.Dimension)} is off the scale '{Bands!.Name}'",
                "leave its last edge empty to make it open, and close any gap between its levels"
            )
        : null;

    /// <summary>The columns "value" and "band", or the one that this score can give.</summary>
    public IEnumerable<(string Name, ListValue Cells)> Columns((double[]? Values, int[]? Bands) results)
    {
        if (results.Values is { } values)
            yield return ("value", new NumberList(values, Formula!.Dimension));
        if (results.Bands is { } bands)
            yield return ("band", new LevelList(Bands!, bands.Length, row => bands[row]));
    }

    public override string ToString() => Name;
}

/// <summary>A column of levels of one scale.</summary>
internal sealed class LevelList(Scale scale, int count, Func<int, int> position) : ListValue
{
    public override int Count => count;

    public override Value this[int index] => scale.Levels[position(index)];
}
