using System.CommandLine;

namespace ReliaLang.Cli.Commands;

internal sealed class CompileCommand : ModelCommand
{
    private readonly Argument<string> file;
    private readonly Option<string> target;
    private readonly Option<string?> scenario;
    private readonly Option<string> format;

    public CompileCommand(Terminal terminal)
        : base("compile", "Shows or exports what the compiler makes of a part of the model.", terminal)
    {
        file = AddArgument<string>("FILE", "The model.");
        target = AddOption<string>("--target", "A component, block, fault, chain or score.", "X");
        target.Required = true;
        scenario = AddOption<string?>("--scenario", "The scenario; base by default.", "S");
        AddSettings();
        format = AddFormat("text", "json", "mtx", "dot", "prism", "mef");
    }

    protected override int Run(ParseResult call)
    {
        var options = InOneScenario(call, scenario);
        var chosen = Enum.Parse<CompileFormat>(call.GetRequiredValue(format), ignoreCase: true);
        return WorkAndWrite(open =>
            Load(call, call.GetRequiredValue(file))
                .CompileTo(open, call.GetRequiredValue(target), chosen, options, Terminal.Cancellation)
        );
    }
}
