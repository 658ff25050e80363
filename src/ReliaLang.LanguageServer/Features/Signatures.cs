using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Protocol;

namespace ReliaLang.LanguageServer.Features;

internal static class Signatures
{
    /// <summary>The form of the call that a place is in.</summary>
    public static SignatureHelp? At(Caret caret)
    {
        if (caret.IsInBraces || caret.Signature is not { } signature)
            return null;
        var (label, parameters) = ($"{signature.Name}(", new List<ParameterInformation>());
        foreach (var parameter in signature.Parameters)
        {
            int start = (label += parameters.Count > 0 ? ", " : "").Length;
            label +=
                parameter.Name
                + (
                    parameter.TakesRest ? "..."
                    : parameter.IsOptional ? "?"
                    : ""
                );
            parameters.Add(
                new ParameterInformation(
                    [start, label.Length],
                    $"{parameter.Description} ({parameter.Type.Description})".TrimStart()
                )
            );
        }
        return new SignatureHelp(
            [new SignatureInformation(label + ")", signature.Description, [.. parameters])],
            caret.Parameter is { } active ? signature.IndexOf(active.Name) : parameters.Count
        );
    }
}
