namespace ReliaLang.Tests.Support;

/// <summary>A test that is skipped unless a program is installed. <c>.ci/run</c> installs them.</summary>
public sealed class NeedsProgramAttribute : FactAttribute
{
    public NeedsProgramAttribute(string name) =>
        Skip = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, name)))
            ? null
            : $"{name} is not on PATH.";
}
