using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace ReliaLang.LanguageServer.Protocol;

/// <summary>JSON-RPC over a pair of streams. Messages are taken up in the order in which they come.</summary>
[UnconditionalSuppressMessage(
    "Trimming",
    "IL2026",
    Justification = "Every type that is sent is listed in MessageTypes, and each handler is a delegate."
)]
[UnconditionalSuppressMessage("AOT", "IL3050", Justification = "The same.")]
internal sealed class Connection : IDisposable
{
    private const int RequestFailed = -32803;

    private readonly ClosingRpc rpc;

    public Connection(Stream input, Stream output) =>
        rpc = new ClosingRpc(
            new HeaderDelimitedMessageHandler(
                output,
                input,
                new SystemTextJsonFormatter
                {
                    JsonSerializerOptions = new JsonSerializerOptions(MessageTypes.Default.Options),
                }
            )
        );

    /// <summary>What to throw to turn a request down, in words for the user.</summary>
    public static LocalRpcException Refusal(string message) => new(message) { ErrorCode = RequestFailed };

    /// <summary>What to throw when an edit has made a request pointless. Editors then ask again in silence.</summary>
    public static LocalRpcException Outdated() => new("The document has changed.") { ErrorCode = -32801 };

    public void On(string method, Delegate handler) =>
        rpc.AddLocalRpcMethod(
            handler.Method,
            handler.Target,
            new JsonRpcMethodAttribute(method) { UseSingleObjectParameterDeserialization = true }
        );

    public void Notify(string method, object parameters) =>
        Forget(rpc.NotifyWithParameterObjectAsync(method, parameters));

    public void Ask(string method, object? parameters = null) =>
        Forget(rpc.InvokeWithParameterObjectAsync(method, parameters));

    /// <summary>From now on, takes up nothing but one method.</summary>
    public void RefuseAllBut(string method) => rpc.OnlyMethod = method;

    /// <summary>Ends when the other side hangs up, or sends what is no message.</summary>
    public Task Listen()
    {
        rpc.StartListening();
        return rpc.Completion;
    }

    public void Dispose() => rpc.Dispose();

    /// <summary>Nothing can be done about an editor that has gone, or that declines.</summary>
    private static void Forget(Task sending) => _ = sending.ContinueWith(sent => sent.Exception, TaskScheduler.Default);

    private sealed class ClosingRpc(IJsonRpcMessageHandler handler) : JsonRpc(handler)
    {
        public string? OnlyMethod { get; set; }

        protected override ValueTask<JsonRpcMessage> DispatchRequestAsync(
            JsonRpcRequest request,
            TargetMethod targetMethod,
            CancellationToken cancellationToken
        )
        {
            if (OnlyMethod is null || request.Method == OnlyMethod)
                return base.DispatchRequestAsync(request, targetMethod, cancellationToken);
            var detail = new JsonRpcError.ErrorDetail
            {
                Code = JsonRpcErrorCode.InvalidRequest,
                Message = "The server has been shut down.",
            };
            return new(new JsonRpcError { RequestId = request.RequestId, Error = detail });
        }
    }
}
