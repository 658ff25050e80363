using System.Text;
using System.Text.Json;
using ReliaLang.Cli;

namespace ReliaLang.Tests.Support;

/// <summary>What a call of the command left behind.</summary>
internal sealed record Outcome(int Status, string Output, string Errors)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public override string ToString() => $"exit {Status}\n--- output\n{Output}--- errors\n{Errors}";
}

/// <summary>Runs the command in this process.</summary>
internal static class Relia
{
    public static Outcome Run(params string[] arguments) =>
        Run(arguments, (output, errors) => new Terminal(output, errors));

    public static Outcome Run(string[] arguments, Func<Stream, TextWriter, Terminal> terminal)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter { NewLine = "\n" };
        int status = App.Run(arguments, terminal(output, errors));
        return new Outcome(status, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    /// <summary>Runs a command on model text, which messages call model.rel.</summary>
    public static Outcome On(string model, string command, params string[] options)
    {
        using var folder = new TempFolder();
        return folder.Hide(Run([command, folder.Write("model.rel", model), .. options]));
    }
}
