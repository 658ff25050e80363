using ReliaLang.Text;

namespace ReliaLang.Diagnostics;

/// <summary>A mistake on its way to whoever knows its place and can go on after it.</summary>
internal sealed class ModelException(DiagnosticKind kind, string message, Advice help, Location? at = null)
    : Exception(message)
{
    public DiagnosticKind Kind { get; } = kind;

    public Advice Help { get; } = help;

    public Location? At { get; } = at;

    /// <summary>Whether its message says which cell of a table led to it.</summary>
    public bool NamesCell { get; init; }

    public static ModelException PastLimit(string what, long limit, string help, Location? at = null) =>
        new(DiagnosticKind.PastLimit, $"{what} exceeds the limit of {limit:N0}", help, at);
}
