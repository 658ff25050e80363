using ReliaLang.Text;

namespace ReliaLang.Diagnostics;

/// <summary>
/// Gathers messages. A place that is met again, in another scenario or step of a sweep, is reported once.
/// </summary>
internal sealed class DiagnosticBag
{
    public const int Most = 200;

    private readonly List<Diagnostic> found = [];
    private readonly HashSet<(DiagnosticKind, Location, string?)> seen = [];
    private int leftOut;

    /// <summary>For a model that was translated from other files: where in those a place came from.</summary>
    public Func<Location, Location>? Origin { get; init; }

    public bool HasErrors { get; private set; }

    /// <summary>Each message as it came in, for another bag to be given the same.</summary>
    public List<(DiagnosticKind Kind, Location At, string Message, string Help, string? Subject)> Reports { get; } = [];

    public bool IsFull => found.Count >= Most;

    /// <param name="subject">Tells apart several messages of one kind at one place.</param>
    public void Report(DiagnosticKind kind, Location at, string message, Advice help, string? subject = null)
    {
        if (!seen.Add((kind, at, subject)))
            return;
        Reports.Add((kind, at, message, help.Text, subject));
        bool isFirstError = !HasErrors && kind.Severity == Severity.Error;
        HasErrors |= isFirstError;
        if (IsFull && !isFirstError)
            leftOut++;
        else
            found.Add(new Diagnostic(kind, Origin?.Invoke(at) ?? at, message, help));
    }

    public void Report(ModelException mistake, Location otherwiseAt) =>
        Report(mistake.Kind, mistake.At ?? otherwiseAt, mistake.Message, mistake.Help);

    public bool Has(DiagnosticKind kind, Location at) => seen.Contains((kind, at, null));

    public void AddAll(DiagnosticBag other)
    {
        foreach (var diagnostic in other.found)
            Report(diagnostic.Kind, diagnostic.At, diagnostic.Message, diagnostic.Advice, diagnostic.Message);
        leftOut += other.leftOut;
    }

    /// <summary>By file, in the order first met, and then by place.</summary>
    public IReadOnlyList<Diagnostic> InOrder()
    {
        List<Diagnostic> ordered =
        [
            .. found.GroupBy(each => each.File).SelectMany(file => file.OrderBy(each => each.At.Start)),
        ];
        if (leftOut > 0)
            ordered.Add(
                new Diagnostic(
                    DiagnosticKind.MoreMessages,
                    ordered[^1].At,
                    $"{Wording.Count(leftOut, "more message")} did not fit in the limit of {Most}",
                    "fix these, and run it again"
                )
            );
        return ordered;
    }
}
