using System.CommandLine;
using System.CommandLine.Completions;

namespace ReliaLang.Cli.Output;

/// <summary>
/// Completion scripts, written from the commands' own declarations. Where they offer nothing, the shell offers files.
/// </summary>
internal static class ShellScripts
{
    public static Dictionary<string, Func<Command[], string>> ByShell { get; } =
        new()
        {
            ["bash"] = Bash,
            ["zsh"] = commands =>
                $"autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n{Bash(commands)}",
            ["fish"] = Fish,
            ["powershell"] = PowerShell,
        };

    /// <summary>
    /// For a command and the word before the cursor, the words that may come. With "-" for that word, its options.
    /// </summary>
    private static IEnumerable<(string Command, string After, string Words)> Choices(Command[] commands) =>
        commands
            .SelectMany(command =>
                command
                    .Options.Select(option =>
                        (
                            command.Name,
                            After: option.Name,
                            Words: option.ValueType == typeof(bool) ? "" : Values(option)
                        )
                    )
                    .Append((command.Name, command.Name, string.Join(' ', command.Arguments.Select(Values)).Trim()))
                    .Append(
                        (
                            command.Name,
                            "-",
                            string.Join(' ', command.Options.Select(option => option.Name).Append("--help"))
                        )
                    )
            )
            .Where(choice => choice.Item3.Length > 0);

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

    private static string Fish(Command[] commands) =>
        string.Join(
            '\n',
            commands.SelectMany(command =>
            {
                static string Quoted(string? text) => $"'{text?.Replace(@"\", @"\\").Replace("'", @"\'")}'";
                string within = $"complete -c relia -n '__fish_seen_subcommand_from {command.Name}'";
                return command
                    .Options.Select(option =>
                        $"{within} -l {option.Name[2..]}{(option.ValueType == typeof(bool) ? "" : Values(option) is [_, ..] words ? $" -x -a {Quoted(words)}" : " -r")} -d {Quoted(option.Description)}"
                    )
                    .Concat(
                        command
                            .Arguments.Select(Values)
                            .Where(words => words.Length > 0)
                            .Select(words => $"{within} -f -a {Quoted(words)}")
                    )
                    .Prepend(
                        $"complete -c relia -n __fish_use_subcommand -f -a {command.Name} -d {Quoted(command.Description)}"
                    );
            })
        );

    private static string PowerShell(Command[] commands) =>
        $$"""
            Register-ArgumentCompleter -Native -CommandName relia -ScriptBlock {
              param($typed, $line, $cursor)
              $before = @($line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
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
