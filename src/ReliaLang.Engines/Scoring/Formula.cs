namespace ReliaLang.Engines.Scoring;

internal enum BinaryOperation
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

/// <summary>A formula over columns of numbers, as a graph whose nodes may be shared.</summary>
internal abstract class Formula
{
    /// <param name="index">Of the column: each input has its value, and then its points.</param>
    public sealed class Column(int index) : Formula
    {
        public int Index { get; } = index;

        public static int ValueOf(int input) => 2 * input;

        public static int PointsOf(int input) => 2 * input + 1;
    }

    public sealed class Constant(double value, string text) : Formula
    {
        public double Value { get; } = value;

        public string Text { get; } = text;
    }

    public sealed class Binary(BinaryOperation operation, Formula left, Formula right) : Formula
    {
        public BinaryOperation Operation { get; } = operation;

        public Formula Left { get; } = left;

        public Formula Right { get; } = right;

        /// <summary>The step as it would be written, given the names of its operands.</summary>
        public string Written(string a, string b) =>
            Operation switch
            {
                BinaryOperation.Add => $"{a} + {b}",
                BinaryOperation.Subtract => $"{a} - {b}",
                BinaryOperation.Multiply => $"{a} * {b}",
                BinaryOperation.Divide => $"{a} / {b}",
                BinaryOperation.Power => $"{a} ^ {b}",
                BinaryOperation.Min => $"min({a}, {b})",
                BinaryOperation.Max => $"max({a}, {b})",
            };
    }

    public sealed class Unary(string name, Func<double, double> function, Formula operand) : Formula
    {
        public string Name { get; } = name;

        public Func<double, double> Function { get; } = function;

        public Formula Operand { get; } = operand;
    }
}
