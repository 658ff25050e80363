using System.Runtime.InteropServices;

namespace ReliaLang.Engines.Scoring;

/// <summary>A formula over columns of numbers, as a graph whose nodes may be shared.</summary>
internal abstract class Formula
{
    /// <param name="index">Of the column: each input has its value, and then its points.</param>
    public sealed class Column(int index) : Formula
    {
        public int Index { get; } = index;
    }

    public sealed class Constant(double value, string text) : Formula
    {
        public double Value { get; } = value;

        public string Text { get; } = text;
    }

    /// <param name="sign">One of + - * / ^, or &lt; for the lesser and &gt; for the greater.</param>
    public sealed class Binary(char sign, Formula left, Formula right) : Formula
    {
        public char Sign { get; } = sign;

        public Formula Left { get; } = left;

        public Formula Right { get; } = right;
    }

    public sealed class Unary(string name, Func<double, double> function, Formula operand) : Formula
    {
        public string Name { get; } = name;

        public Func<double, double> Function { get; } = function;

        public Formula Operand { get; } = operand;
    }
}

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
                    _ => new double[Block],
                }
            ),
        ];

    /// <summary>Works out the first rows of some columns, at most a block of them.</summary>
    public ReadOnlySpan<double> Run(double[][] columns, int rows, double[][] scratch)
    {
        for (int index = 0; index < Steps.Count; index++)
        {
            double[] result = scratch[index];
            if (Steps[index] is Formula.Column column)
                scratch[index] = columns[column.Index];
            if (Steps[index] is Formula.Unary unary)
            {
                double[] operand = scratch[registers[unary.Operand]];
                for (int i = 0; i < rows; i++)
                    result[i] = unary.Function(operand[i]);
                if (unary.Name == "exp")
                    VoidOverflows('e', operand, operand, result.AsSpan(0, rows));
            }
            if (Steps[index] is Formula.Binary binary)
                Apply(
                    binary.Sign,
                    scratch[registers[binary.Left]],
                    scratch[registers[binary.Right]],
                    result.AsSpan(0, rows)
                );
        }
        return scratch[^1].AsSpan(0, rows);
    }

    private static void Apply(char sign, double[] a, double[] b, Span<double> result)
    {
        switch (sign)
        {
            case '+':
                for (int i = 0; i < result.Length; i++)
                    result[i] = a[i] + b[i];
                break;
            case '-':
                for (int i = 0; i < result.Length; i++)
                    result[i] = a[i] - b[i];
                break;
            case '*':
                for (int i = 0; i < result.Length; i++)
                    result[i] = a[i] * b[i];
                break;
            case '/':
                for (int i = 0; i < result.Length; i++)
                    result[i] = a[i] / (b[i] + 0.0);
                break;
            case '<':
                for (int i = 0; i < result.Length; i++)
                    result[i] = Math.Min(a[i], b[i]);
                break;
            case '>':
                for (int i = 0; i < result.Length; i++)
                    result[i] = Math.Max(a[i], b[i]);
                break;
            default:
                for (int i = 0; i < result.Length; i++)
                    result[i] = double.IsNaN(a[i]) || double.IsNaN(b[i]) ? double.NaN : Math.Pow(a[i], b[i]);
                break;
        }
        VoidOverflows(sign, a, b, result);
    }

    /// <summary>As in the language, only a division by 0 makes an infinity of finite numbers. A result that is merely too large has no value.</summary>
    private static void VoidOverflows(char sign, double[] a, double[] b, Span<double> result)
    {
        // Searched as whole numbers, which the runtime does many at a time.
        if (
            !MemoryMarshal
                .Cast<double, long>(result)
                .ContainsAny(
                    BitConverter.DoubleToInt64Bits(double.PositiveInfinity),
                    BitConverter.DoubleToInt64Bits(double.NegativeInfinity)
                )
        )
            return;
        for (int i = 0; i < result.Length; i++)
        {
            bool dividesByZero = (sign == '/' && b[i] == 0) || (sign == '^' && a[i] == 0);
            if (double.IsInfinity(result[i]) && double.IsFinite(a[i]) && double.IsFinite(b[i]) && !dividesByZero)
                result[i] = double.NaN;
        }
    }

    private void Add(Formula step)
    {
        if (registers.ContainsKey(step))
            return;
        if (Steps.Count > Limits.FormulaSteps)
            throw new RefusalException(RefusalKind.FormulaTooLong);
        if (step is Formula.Unary unary)
            Add(unary.Operand);
        if (step is Formula.Binary binary)
        {
            Add(binary.Left);
            Add(binary.Right);
        }
        registers[step] = Steps.Count;
        Steps.Add(step);
    }
}
