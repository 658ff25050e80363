using System.Runtime.InteropServices;

namespace ReliaLang.Engines.Scoring;

/// <summary>A formula as straight-line steps, each of which runs over a block of rows that fits in the cache.</summary>
internal sealed class ColumnProgram
{
    public const int Block = 512;

    private readonly Dictionary<Formula, int> registers = [];

    public ColumnProgram(Formula formula) => Add(formula);

    /// <summary>In the order of working. The last is the result.</summary>
    public List<Formula> Steps { get; } = [];

    public bool Reads(int column) => Steps.Exists(step => step is Formula.Column read && read.Index == column);

    public double[][] NewRegisters() =>
        [
            .. Steps.Select(step =>
                step switch
                {
                    Formula.Column => [],
                    Formula.Constant constant => Enumerable.Repeat(constant.Value, Block).ToArray(),
                    Formula.Unary or Formula.Binary => new double[Block],
                    _ => throw new InvalidOperationException($"No register for {step.GetType().Name}."),
                }
            ),
        ];

    /// <summary>
    /// Only a division by 0 makes an infinity of finite numbers. Any other is too large to have a value.
    /// </summary>
    public static bool Overflows(BinaryOperation operation, double a, double b, double result)
    {
        if (!double.IsInfinity(result) || !double.IsFinite(a) || !double.IsFinite(b))
            return false;
        bool dividesByZero =
            (operation == BinaryOperation.Divide && b == 0) || (operation == BinaryOperation.Power && a == 0);
        return !dividesByZero;
    }

    /// <summary>Works out the first rows of some columns, at most a block of them.</summary>
    public ReadOnlySpan<double> Run(double[][] columns, int rows, double[][] scratch)
    {
        for (int index = 0; index < Steps.Count; index++)
        {
            switch (Steps[index])
            {
                case Formula.Constant:
                    break;
                case Formula.Column column:
                    scratch[index] = columns[column.Index];
                    break;
                case Formula.Unary unary:
                    Apply(unary, scratch[registers[unary.Operand]], scratch[index].AsSpan(0, rows));
                    break;
                case Formula.Binary binary:
                    double[] left = scratch[registers[binary.Left]];
                    double[] right = scratch[registers[binary.Right]];
                    Apply(binary.Operation, left, right, scratch[index].AsSpan(0, rows));
                    break;
                default:
                    throw new InvalidOperationException($"No way to run {Steps[index].GetType().Name}.");
            }
        }
        return scratch[^1].AsSpan(0, rows);
    }

    private static void Apply(Formula.Unary unary, double[] operand, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = unary.Function(operand[i]);
        if (unary.Name != "exp" || !HasInfinity(result))
            return;
        for (int i = 0; i < result.Length; i++)
        {
            if (double.IsInfinity(result[i]) && double.IsFinite(operand[i]))
                result[i] = double.NaN;
        }
    }

    private static void Apply(BinaryOperation operation, double[] a, double[] b, Span<double> result)
    {
        switch (operation)
        {
            case BinaryOperation.Add:
                for (int i = 0; i < result.Length; i++)
                    result[i] = a[i] + b[i];
                break;
            case BinaryOperation.Subtract:
                for (int i = 0; i < result.Length; i++)
                    result[i] = a[i] - b[i];
                break;
            case BinaryOperation.Multiply:
                for (int i = 0; i < result.Length; i++)
                    result[i] = a[i] * b[i];
                break;
            case BinaryOperation.Divide:
                for (int i = 0; i < result.Length; i++)
                    result[i] = a[i] / (b[i] + 0.0);
                break;
            case BinaryOperation.Power:
                for (int i = 0; i < result.Length; i++)
                    result[i] = double.IsNaN(a[i]) || double.IsNaN(b[i]) ? double.NaN : Math.Pow(a[i], b[i]);
                break;
            case BinaryOperation.Min:
                for (int i = 0; i < result.Length; i++)
                    result[i] = Math.Min(a[i], b[i]);
                break;
            case BinaryOperation.Max:
                for (int i = 0; i < result.Length; i++)
                    result[i] = Math.Max(a[i], b[i]);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(operation));
        }
        if (!HasInfinity(result))
            return;
        for (int i = 0; i < result.Length; i++)
        {
            if (Overflows(operation, a[i], b[i], result[i]))
                result[i] = double.NaN;
        }
    }

    /// <summary>Searches them as whole numbers, which can be compared many at a time.</summary>
    private static bool HasInfinity(ReadOnlySpan<double> numbers) =>
        MemoryMarshal
            .Cast<double, long>(numbers)
            .ContainsAny(
                BitConverter.DoubleToInt64Bits(double.PositiveInfinity),
                BitConverter.DoubleToInt64Bits(double.NegativeInfinity)
            );

    private static Formula[] OperandsOf(Formula step) =>
        step switch
        {
            Formula.Column or Formula.Constant => [],
            Formula.Unary unary => [unary.Operand],
            Formula.Binary binary => [binary.Left, binary.Right],
            _ => throw new InvalidOperationException($"No operands for {step.GetType().Name}."),
        };

    /// <summary>Lists each step after its operands. The stack is explicit, because a long sum is a deep tree.</summary>
    private void Add(Formula formula)
    {
        var waiting = new Stack<Formula>([formula]);
        while (waiting.TryPeek(out var step))
        {
            if (Array.Find(OperandsOf(step), operand => !registers.ContainsKey(operand)) is { } next)
            {
                if (Steps.Count > Limits.FormulaSteps)
                    throw new RefusalException(RefusalKind.FormulaTooLong);
                waiting.Push(next);
                continue;
            }
            registers[step] = Steps.Count;
            Steps.Add(waiting.Pop());
        }
    }
}
