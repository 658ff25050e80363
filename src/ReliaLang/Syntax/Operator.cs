namespace ReliaLang.Syntax;

internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Range,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
    Xor,
    Not,
}

/// <summary>Operators that are evaluated by the same code.</summary>
internal enum OperatorFamily
{
    Arithmetic,
    Range,
    Comparison,
    Logic,
}

internal static class Operators
{
    private static readonly Dictionary<string, Operator> InfixBySymbol = Enum.GetValues<Operator>()
        .Where(each => each is not (Operator.Negate or Operator.Not))
        .ToDictionary(Symbol);

    public static Operator Infix(string symbol) => InfixBySymbol[symbol];

    /// <summary>How it is written.</summary>
    public static string Symbol(this Operator op) =>
        op switch
        {
            Operator.Add => "+",
            Operator.Subtract or Operator.Negate => "-",
            Operator.Multiply => "*",
            Operator.Divide => "/",
            Operator.Power => "^",
            Operator.Range => "..",
            Operator.Equal => "==",
            Operator.NotEqual => "!=",
            Operator.Less => "<",
            Operator.AtMost => "<=",
            Operator.Greater => ">",
            Operator.AtLeast => ">=",
            Operator.And => "and",
            Operator.Or => "or",
            Operator.Xor => "xor",
            Operator.Not => "not",
        };

    public static OperatorFamily Family(this Operator op) =>
        op switch
        {
            Operator.Add or Operator.Subtract or Operator.Negate => OperatorFamily.Arithmetic,
            Operator.Multiply or Operator.Divide or Operator.Power => OperatorFamily.Arithmetic,
            Operator.Range => OperatorFamily.Range,
            Operator.Equal or Operator.NotEqual => OperatorFamily.Comparison,
            Operator.Less or Operator.AtMost or Operator.Greater or Operator.AtLeast => OperatorFamily.Comparison,
            Operator.And or Operator.Or or Operator.Xor or Operator.Not => OperatorFamily.Logic,
        };
}
