using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Running;

/// <summary>Puts the outcome of a requirement into words.</summary>
internal static class VerdictWording
{
    private const int MostValuesCompared = 20;

    public static string Word(Requirement requirement) =>
        requirement switch
        {
            { Passed: true } => "pass",
            { Undecided: true } => "UNDECIDED",
            _ => "FAIL",
        };

    /// <summary>What a requirement compared, with enough digits to tell the two sides apart.</summary>
    public static string Comparison(Requirement requirement)
    {
        if (requirement.Verdict.Compared is not var (left, sign, right))
            return "";
        if (left.Weight + right.Weight > MostValuesCompared)
            return "";
        var found = new ResultValue(left);
        var limit = new ResultValue(right);
        bool differ = left is Quantity && found.Number != limit.Number;
        int digits = Figures.UsualDigits;
        while (
            differ && digits < Figures.AllDigits && Figures.WithUnit(found, digits) == Figures.WithUnit(limit, digits)
        )
            digits++;
        string relation = requirement switch
        {
            { Passed: true } => sign.Symbol(),
            { Undecided: true } => "against",
            _ => $"is not {sign.Symbol()}",
        };
        return $"{Figures.WithUnit(found, digits)} {relation} {Figures.WithUnit(limit, digits)}";
    }
}
