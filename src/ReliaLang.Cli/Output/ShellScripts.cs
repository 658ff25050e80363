using System.CommandLine;
using System.CommandLine.Completions;

namespace ReliaLang.Cli.Output;

/// <summary>
/// Completion scripts, written from the commands' own declarations. Where they offer nothing, the shell offers files.
/// </summary>
internal static class ShellScripts
{
    private const string PowerShellWordsBefore =
        """$line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" }""";

    public static Dictionary<string, Func<Command[], string>> ByShell { get; } =
        new()
        {
            ["bash"] = Bash,
            ["zsh"] = commands =>
                "autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n"
                + $"{Bash(commands)}",
            ["fish"] = Fish,
            ["powershell"] = PowerShell,
        };

    /// <summary>
    /// For a command and the word before the cursor, the words that may come. With "-" for that word, its options.
    /// </summary>
    private static IEnumerable<(string Command, string After, string Words)> Choices(Command[] commands) =>
        commands.SelectMany(ChoicesOf).Where(choice => choice.Words.Length > 0);

    private static IEnumerable<(string Command, string After, string Words)> ChoicesOf(Command command)
    {
        foreach (var option in command.Options)
            yield return (command.Name, option.Name, option.ValueType == typeof(bool) ? "" : Values(option));
        yield return (command.Name, command.Name, string.Join(' ', command.Arguments.Select(Values)).Trim());
        var names = command.Options.Select(option => option.Name).Append("--help");
        yield return (command.Name, "-", string.Join(' ', names));
    }

    private static string Values(Symbol symbol) =>
        string.Join(' ', symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label));

    private static string Names(Command[] commands) => string.Join(' ', commands.Select(command => command.Name));

    private static string Bash(Command[] commands) =>
        $$"""
            _relia() {
              local typed=${COMP_WORDS[COMP_CWORD]} after=${COMP_WORDS[COMP_CWORD-1]} offers=
              [[ $typed == -* ]] && after=-
              case "${COMP_WORDS[1]} $after" in
            {{string.Join(
                '\n',
                Choices(commands).Select(choice => $"    '{choice.Command} {choice.After}') offers='{choice.Words}' ;;")
            )}}
              esac
              [[ $COMP_CWORD == 1 ]] && offers='{{Names(commands)}} --help --version'
              COMPREPLY=($(compgen -W "$offers" -- "$typed"))
            }
            complete -o default -F _relia relia
            """;

    private static string Fish(Command[] commands) => string.Join('\n', commands.SelectMany(FishLines));

    private static IEnumerable<string> FishLines(Command command)
    {
        string description = FishQuoted(command.Description);
        yield return $"complete -c relia -n __fish_use_subcommand -f -a {command.Name} -d {description}";
        string within = $"complete -c relia -n '__fish_seen_subcommand_from {command.Name}'";
        foreach (var option in command.Options)
            yield return $"{within} -l {option.Name[2..]}{FishValues(option)} -d {FishQuoted(option.Description)}";
        foreach (string words in command.Arguments.Select(Values).Where(words => words.Length > 0))
            yield return $"{within} -f -a {FishQuoted(words)}";
    }

    private static string FishValues(Option option)
    {
        if (option.ValueType == typeof(bool))
            return "";
        string words = Values(option);
        return words.Length > 0 ? $" -x -a {FishQuoted(words)}" : " -r";
    }

    private static string FishQuoted(string? text) => $"'{text?.Replace(@"\", @"\\").Replace("'", @"\'")}'";

    private static string PowerShell(Command[] commands) =>
        $$"""
            Register-ArgumentCompleter -Native -CommandName relia -ScriptBlock {
              param($typed, $line, $cursor)
              $before = @({{PowerShellWordsBefore}})
              $choices = @{
            {{string.Join(
                '\n',
                Choices(commands).Select(choice => $"    '{choice.Command} {choice.After}' = '{choice.Words}'")
            )}}
              }
              $after = if ($typed -like '-*') { '-' } else { $before[-1] }
              $offers = if ($before.Count -le 1) { '{{Names(
                commands
            )}} --help --version' } else { $choices["$($before[1]) $after"] }
              -split $offers | Where-Object { $_ -like "$typed*" }
            }
            """;
}
