using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Scoring;
using ReliaLang.Values;
using Column = ReliaLang.Engines.Scoring.Formula.Column;

namespace ReliaLang.Scoring;

/// <summary>
/// An input as it was given: what it stands for, and the position of its level, or −1 for a quantity that has none.
/// </summary>
internal readonly record struct Rating(double Value, int Position);

/// <summary>The results of some rows. An undefined value is NaN, and a band that does not exist is −1.</summary>
/// <param name="Values">Null if the score has no formula.</param>
/// <param name="Bands">Null if the score has no bands.</param>
internal readonly record struct ScoreResults(double[]? Values, int[]? Bands);

/// <summary>The formula of a score.</summary>
/// <param name="Program">Its steps over columns; null if it has choices in it, and is computed row by row.</param>
internal sealed record ScoreFormula(string Text, Dimension Dimension, ColumnProgram? Program, Func<Scorer> NewScorer);

/// <summary>A scoring pipeline: levels, to values, through a formula, to a band.</summary>
internal sealed class Score(string name, (string Name, Scale Scale)[] inputs) : Describable
{
    public override Contents Contents => Contents.Items;

    public string Name { get; } = name;

    public (string Name, Scale Scale)[] Inputs { get; } = inputs;

    public ScoreFormula? Formula { get; set; }

    public Scale? Bands { get; init; }

    /// <summary>The band of each case, if a decision table gives it.</summary>
    public int[]? Decisions { get; set; }

    public double CaseCount => Inputs.Aggregate(1.0, (product, input) => product * input.Scale.Levels.Length);

    public override string Kind => "a score";

    /// <summary>−1 if it has no such input.</summary>
    public int IndexOfInput(string name) => Array.FindIndex(Inputs, input => input.Name == name);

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

    /// <summary>Reads a level, a label, or a quantity with a unit. Of a pending one it checks the unit.</summary>
    public Rating Rate(int input, Value given)
    {
        if (given is Quantity { Dimension.IsPlain: false } quantity)
            return RateQuantity(input, quantity);
        var scale = Inputs[input].Scale;
        int position = given.IsPending ? 0 : scale.Position(given);
        return new Rating(scale.Stands.Numbers[position], position);
    }

    /// <param name="rating">Gives it from the row and the input.</param>
    public ScoreResults Run(int count, Func<int, int, Rating> rating)
    {
        double[]? values = Formula is null ? null : new double[count];
        int[]? cases = Decisions is null ? null : new int[count];
        var scorer = Formula?.NewScorer();
        int blockLength = Math.Min(count, ColumnProgram.Block);
        double[][] columns = [.. Enumerable.Range(0, 2 * Inputs.Length).Select(_ => new double[blockLength])];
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
                    columns[Column.ValueOf(input)][row] = value;
                    columns[Column.PointsOf(input)][row] = position < 0 ? double.NaN : points[position];
                    cases?[start + row] = cases[start + row] * points.Length + position;
                }
            }
            scorer?.Invoke(columns, rows).CopyTo(values.AsSpan(start));
        }
        if (Bands is null)
            return new ScoreResults(values, null);
        if (Decisions is { } decisions)
            return new ScoreResults(values, Array.ConvertAll(cases!, index => decisions[index]));
        return new ScoreResults(values, Array.ConvertAll(values!, Bands.Edges!.Value.BandScale.Find));
    }

    /// <summary>Runs every combination of levels.</summary>
    public ScoreResults RunCases()
    {
        int count = Cases();
        int[] strides = [.. Enumerable.Range(0, Inputs.Length).Select(Stride)];
        double[][] stands = [.. Inputs.Select(input => input.Scale.Stands.Numbers)];
        Rating InCase(int index, int input)
        {
            int position = index / strides[input] % stands[input].Length;
            return new Rating(stands[input][position], position);
        }

        return Run(count, InCase);
    }

    /// <summary>Why a row has no result, if it has none.</summary>
    public ModelException? Fault(ScoreResults results, int row)
    {
        if (results.Values?[row] is double.NaN)
        {
            return new ModelException(
                DiagnosticKind.Undefined,
                $"the formula of '{Name}' has no value",
                "look for 0 / 0, the root or logarithm of a negative number, a number past 1e308, "
                    + "or a unit that changes from case to case"
            );
        }
        if (results.Bands?[row] < 0)
        {
            return new ModelException(
                DiagnosticKind.BadRating,
                $"the value {new Quantity(results.Values![row], Formula!.Dimension)} is off the scale '{Bands!.Name}'",
                Scale.OffScaleHelp
            );
        }
        return null;
    }

    /// <summary>What a call gives while one of its inputs is pending.</summary>
    public Value PendingResult()
    {
        var fields = new List<(string, Value)>();
        if (Formula is not null)
            fields.Add(("value", Quantity.Pending(Formula.Dimension)));
        if (Bands is not null)
            fields.Add(("band", Bands.PendingLevel));
        return Pending.RecordOf([.. fields]);
    }

    /// <summary>The columns "value" and "band", or the one that this score can give.</summary>
    public IEnumerable<(string Name, ListValue Cells)> Columns(ScoreResults results)
    {
        if (results.Values is { } values)
            yield return ("value", new NumberList(values, Formula!.Dimension));
        if (results.Bands is { } bands)
            yield return ("band", new LevelList(Bands!, bands.Length, row => bands[row]));
    }

    public override string ToString() => Name;

    private Rating RateQuantity(int input, Quantity quantity)
    {
        var (inputName, scale) = Inputs[input];
        bool isUsedAsItIs = scale.Values?.Dimension == quantity.Dimension;
        bool hasLevel = scale.Edges?.Dimension == quantity.Dimension;
        if (!isUsedAsItIs && !hasLevel)
        {
            var unit = scale.Edges?.Dimension ?? scale.Stands.Dimension;
            string taken = unit.IsPlain ? "a level" : $"a level or {unit.Description}";
            string subject = quantity.IsPending ? "this" : $"'{quantity}'";
            string message = $"{subject} is {quantity.Kind}, but '{inputName}' takes {taken}";
            throw new ModelException(DiagnosticKind.WrongUnit, message, scale.Choices);
        }
        if (quantity.Number < 0 && scale.Stands.Numbers.Min() >= 0)
        {
            string message = $"{quantity} is negative, but no level of '{scale.Name}' is";
            throw new ModelException(DiagnosticKind.BadRating, message, scale.Choices);
        }

        bool readsPoints = Formula?.Program?.Reads(Column.PointsOf(input)) == true;
        int level = -1;
        if (!isUsedAsItIs || Decisions is not null || readsPoints)
            level = scale.PositionOf(quantity);
        else if (hasLevel)
            level = scale.Edges!.Value.BandScale.Find(quantity.Number);
        return new Rating(isUsedAsItIs ? quantity.Number : scale.Stands.Numbers[level], level);
    }
}

/// <summary>A column of levels of one scale.</summary>
internal sealed class LevelList(Scale scale, int count, Func<int, int> position) : ListValue
{
    public override int Count => count;

    public override Value this[int index] => scale.Levels[position(index)];
}
