using ReliaLang.Diagnostics;
using ReliaLang.Engines;

namespace ReliaLang.Tables;

/// <summary>The messages about one data file. Past a limit, its faults are only counted.</summary>
internal sealed class FileMessages(string path, Action<DiagnosticKind, string, string> report)
{
    private int faults;

    public string Path => path;

    public bool HasFaults => faults > 0;

    public void Fault(string message, string help)
    {
        if (++faults <= Limits.BadCellsShown)
            report(DiagnosticKind.BadData, message, help);
    }

    public void Warn(string message, string help) => report(DiagnosticKind.DoubtfulData, message, help);

    public void CountTheRest()
    {
        if (faults > Limits.BadCellsShown)
            report(
                DiagnosticKind.BadData,
                $"{path} has {faults - Limits.BadCellsShown:N0} more errors than the {Limits.BadCellsShown} shown",
                "fix these, and run it again"
            );
    }
}
