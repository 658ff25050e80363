using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace ReliaLang.LanguageServer.Protocol;

// The parts of the Language Server Protocol 3.17 that are used, under its own names.

/// <summary>Both count from 0, and a character is a UTF-16 code unit, as in a C# string.</summary>
internal sealed record Position(int Line, int Character);

internal sealed record Range(Position Start, Position End);

internal sealed record FileRange(string Uri, Range Range);

internal sealed record TextDocument(string Uri, int? Version, string? Text);

internal sealed record Change(Range? Range, string Text);

internal sealed record RequestContext(bool IncludeDeclaration);

/// <summary>The parameters of every message about a document. Each fills in some of them.</summary>
internal sealed record DocumentParams(
    TextDocument TextDocument,
    Position? Position,
    Range? Range,
    Change[]? ContentChanges,
    string? NewName,
    RequestContext? Context
);

internal sealed record RelatedInformation(FileRange Location, string Message);

internal sealed record Finding(
    Range Range,
    int Severity,
    string Code,
    string Message,
    RelatedInformation[]? RelatedInformation
)
{
    public string Source { get; } = "relia";
}

internal sealed record PublishedFindings(string Uri, int? Version, Finding[] Diagnostics);

internal sealed record TextEdit(Range Range, string NewText);

internal sealed record WorkspaceEdit(Dictionary<string, TextEdit[]> Changes);

internal sealed record CodeAction(string Title, Finding[] Diagnostics, WorkspaceEdit Edit)
{
    public string Kind { get; } = "quickfix";

    public bool IsPreferred { get; } = true;
}

internal sealed record Markup(string Value)
{
    public string Kind { get; } = "markdown";
}

internal sealed record Hover(Markup Contents, Range Range);

internal enum CompletionKind
{
    Function = 3,
    Field = 5,
    Variable = 6,
    Class = 7,
    Property = 10,
    Unit = 11,
    Keyword = 14,
    File = 17,
    EnumMember = 20,
    Constant = 21,
}

internal sealed record CompletionItem(
    string Label,
    CompletionKind Kind,
    string? Detail = null,
    string? Documentation = null
)
{
    public TextEdit? TextEdit { get; init; }

    public string? SortText { get; init; }

    public string? FilterText { get; init; }
}

internal sealed record ParameterInformation(int[] Label, string Documentation);

internal sealed record SignatureInformation(string Label, string Documentation, ParameterInformation[] Parameters);

internal sealed record SignatureHelp(SignatureInformation[] Signatures, int ActiveParameter);

internal enum SymbolKind
{
    File = 1,
    Namespace = 3,
    Class = 5,
    Function = 12,
    Variable = 13,
    Constant = 14,
    Boolean = 17,
    Array = 18,
    Object = 19,
    Event = 24,
}

internal sealed record DocumentSymbol(string Name, string Detail, SymbolKind Kind, Range Range, Range SelectionRange);

internal sealed record RenameRange(Range Range, string Placeholder);

internal sealed record InlayHint(Position Position, string Label, string? Tooltip)
{
    public bool PaddingLeft { get; } = true;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(DocumentParams))]
[JsonSerializable(typeof(PublishedFindings))]
[JsonSerializable(typeof(TextEdit[]))]
[JsonSerializable(typeof(FileRange[]))]
[JsonSerializable(typeof(CodeAction[]))]
[JsonSerializable(typeof(Hover))]
[JsonSerializable(typeof(CompletionItem[]))]
[JsonSerializable(typeof(SignatureHelp))]
[JsonSerializable(typeof(DocumentSymbol[]))]
[JsonSerializable(typeof(RenameRange))]
[JsonSerializable(typeof(InlayHint[]))]
[JsonSerializable(typeof(JsonElement))]
[JsonSerializable(typeof(JsonNode))]
[JsonSerializable(typeof(object))]
[JsonSerializable(typeof(long))]
// Without it, "$/cancelRequest" cannot be read, and is dropped in silence.
[JsonSerializable(typeof(RequestId))]
[JsonSerializable(typeof(CommonErrorData))]
internal sealed partial class MessageTypes : JsonSerializerContext;
