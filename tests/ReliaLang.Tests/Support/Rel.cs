namespace ReliaLang.Tests.Support;

/// <summary>Runs model text through the library.</summary>
internal static class Rel
{
    /// <summary>Runs a model that must have no error.</summary>
    public static RunResult Run(string model)
    {
        var run = Model.Parse(model).Run();
        Assert.False(run.HasErrors, string.Join('\n', run.Diagnostics));
        return run;
    }

    /// <summary>The result of an expression, under some declarations.</summary>
    public static Result Evaluate(string expression, string declarations = "") =>
        Run($"{declarations}\nreport answer = {expression}").Results.First(result => result.Name == "answer");

    /// <summary>The value of an expression in base units.</summary>
    public static double Number(string expression, string declarations = "") =>
        Evaluate(expression, declarations).Value.Number;

    public static List<Diagnostic> Errors(string model) =>
        [.. Model.Parse(model).Run().Diagnostics.Where(each => each.Severity == Severity.Error)];

    /// <summary>The error of a model that must have just one.</summary>
    public static Diagnostic Error(string model)
    {
        var errors = Errors(model);
        Assert.True(errors.Count == 1, $"Expected one error, but found {errors.Count}.\n{string.Join('\n', errors)}");
        return errors[0];
    }
}
