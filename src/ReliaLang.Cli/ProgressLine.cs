using System.Diagnostics;

namespace ReliaLang.Cli;

/// <summary>Says on a terminal what is being worked on, once that has taken a second, and leaves no trace.</summary>
internal sealed class ProgressLine : IProgress<RunProgress>, IDisposable
{
    private const string EraseLine = "\r\e[K";
    private const int FirstDrawMilliseconds = 1000;
    private const int RedrawMilliseconds = 200;

    private readonly Terminal terminal;
    private readonly Timer? timer;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private RunProgress? latest;
    private bool isShown;
    private bool isOver;

    public ProgressLine(Terminal terminal)
    {
        this.terminal = terminal;
        if (terminal.ShowsProgress)
            timer = new Timer(_ => Draw(), null, FirstDrawMilliseconds, RedrawMilliseconds);
    }

    public void Report(RunProgress value) => latest = value;

    public void Dispose() => Erase();

    /// <summary>Takes the line away for good.</summary>
    public void Erase()
    {
        timer?.Dispose();
        lock (gate)
        {
            isOver = true;
            if (isShown)
                terminal.Errors.Write(EraseLine);
            isShown = false;
        }
    }

    private void Draw()
    {
        string task = latest is { } now
            ? $"[{now.Done + 1}/{now.Total}] {now.Scenario}: {now.Name}"
            : "checking the model";
        string line = Diagnostic.Printable($"{clock.Elapsed.TotalSeconds:0} s  {task}");
        lock (gate)
        {
            if (isOver)
                return;
            isShown = true;
            terminal.Errors.Write(EraseLine + line[..Math.Min(line.Length, terminal.Width - 1)]);
        }
    }
}
