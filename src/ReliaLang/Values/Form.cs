using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Values;

/// <summary>
/// What a condition means beyond plain logic over its members. Each becomes flags and rules in a plant.
/// </summary>
internal abstract record Form
{
    /// <summary>What a drawing writes on it.</summary>
    public abstract string Caption { get; }

    /// <summary>Whether a drawing shows it as a gate over its members, and not as an event.</summary>
    public virtual bool IsGate => false;
}

internal sealed record InOrderForm : Form
{
    public override string Caption => "PAND";

    public override bool IsGate => true;
}

internal sealed record BeforeForm : Form
{
    public override string Caption => "POR";

    public override bool IsGate => true;
}

internal sealed record EverForm : Form
{
    public override string Caption => "EVER";

    public override bool IsGate => true;
}

internal sealed record PhaseForm(Timing Dates) : Form
{
    public override string Caption => "phase";
}

/// <summary>Its one member is the chain.</summary>
internal sealed record InStateForm(ValueArray<int> States) : Form
{
    public override string Caption => "state";
}

/// <summary>Its members are a member of a block, and that block.</summary>
internal sealed record InUseForm : Form
{
    public override string Caption => "in use";
}

internal sealed record OutOfStockForm(RuleValue Stock) : Form
{
    public override string Caption => "empty shelf";
}

/// <summary>Its one member is what delivers.</summary>
internal sealed record ShortageForm(double Demand) : Form
{
    public override string Caption => "too little capacity";
}
