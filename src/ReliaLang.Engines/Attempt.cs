using System.Diagnostics.CodeAnalysis;

namespace ReliaLang.Engines;

/// <summary>A result, or what stands in its way.</summary>
internal readonly struct Attempt<T>
{
    private readonly T? value;

    private Attempt(T? value, Refusal? obstacle)
    {
        this.value = value;
        Obstacle = obstacle;
    }

    public Refusal? Obstacle { get; }

    [MemberNotNullWhen(true, nameof(Obstacle))]
    public bool IsBlocked => Obstacle is not null;

    /// <summary>The result. Asking for one that is blocked ends the work with the refusal.</summary>
    public T Value => IsBlocked ? throw new RefusalException(Obstacle) : value!;

    public static implicit operator Attempt<T>(T value) => new(value, null);

    public static implicit operator Attempt<T>(Refusal obstacle) => new(default, obstacle);
}
