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
        string label = $"{signature.Name}(";
        var parameters = new List<ParameterInformation>();
        foreach (var parameter in signature.Parameters)
        {
            if (parameters.Count > 0)
                label += ", ";
            int start = label.Length;
            label += parameter.Name;
            if (parameter.TakesRest)
                label += "...";
            else if (parameter.IsOptional)
                label += "?";
            string description = $"{parameter.Description} ({parameter.Type.Description})".TrimStart();
            parameters.Add(new ParameterInformation([start, label.Length], description));
        }
        return new SignatureHelp(
            [new SignatureInformation(label + ")", signature.Description, [.. parameters])],
            caret.Parameter is { } active ? signature.IndexOf(active.Name) : parameters.Count
        );
    }
}
