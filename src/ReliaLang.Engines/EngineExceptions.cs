namespace ReliaLang.Engines;

/// <summary>An engine declines a problem, in words that can be shown to the user.</summary>
internal class RefusalException(string message, string advice) : Exception(message)
{
    public string Advice { get; } = advice;

    public static RefusalException RatesTooFarApart() => new("the rates are too far apart for the computer's numbers", "check the rates and their units");
}

/// <summary>The problem is past one of the documented <see cref="Limits"/>.</summary>
internal class LimitException(string message, string advice) : RefusalException(message, advice);

/// <summary>A Markov chain would have too many states.</summary>
internal sealed class StateLimitException(string message, string advice) : LimitException(message, advice);

/// <summary>The future depends on more than the present state and the clock.</summary>
internal sealed class NotMarkovException(string reason)
    : RefusalException(reason, "this needs exact chains; a probability, a frequency or a mean time is simulated unless 'method: exact' forbids it");
