using System.Diagnostics;

namespace ReliaLang.Cli;

/// <summary>Says on a terminal what is being worked on, once that has taken a second, and leaves no trace.</summary>
internal sealed class ProgressLine : IProgress<RunProgress>, IDisposable
{
    private const string Erase = "\r\e[K";

    private readonly Terminal terminal;
    private readonly Timer? timer;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private RunProgress? latest;
    private bool isShown,
        isOver;

    public ProgressLine(Terminal terminal)
    {
        this.terminal = terminal;
        if (terminal.ShowsProgress)
            timer = new Timer(_ => Draw(), null, 1000, 200);
    }

    public void Report(RunProgress value) => latest = value;

    public void Dispose()
    {
        timer?.Dispose();
        lock (gate)
        {
            isOver = true;
            if (isShown)
                terminal.Errors.Write(Erase);
        }
    }

    private void Draw()
    {
        string line = Diagnostic.Printable(
            $"{clock.Elapsed.TotalSeconds:0} s  "
                + (
                    latest is { } now
                        ? $"[{now.Done + 1}/{now.Total}] {now.Scenario}: {now.Name}"
                        : "checking the model"
                )
        );
        lock (gate)
        {
            if (isOver)
                return;
            isShown = true;
            terminal.Errors.Write(Erase + line[..Math.Min(line.Length, terminal.Width - 1)]);
        }
    }
}
