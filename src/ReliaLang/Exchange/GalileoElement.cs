using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

internal enum GalileoKind
{
    Event,
    And,
    Or,
    Vote,
    PriorityAnd,
    PriorityOr,
    Spare,
    Dependency,
    Sequence,
    Mutex,
}

/// <summary>A word of a Galileo file, without its quotation marks.</summary>
internal readonly record struct GalileoWord(string Text, Location At, bool IsQuoted = false)
{
    public ModelException Bad(string message, Advice help) => new(DiagnosticKind.BadGalileo, message, help, At);
}

/// <summary>A basic event, a gate, a dependency or a restriction.</summary>
internal sealed class GalileoElement(GalileoWord name, GalileoKind kind)
{
    public GalileoWord Word { get; } = name;

    public string Name => Word.Text;

    public Location At => Word.At;

    public GalileoKind Kind { get; } = kind;

    public List<GalileoWord> Listed { get; init; } = [];

    public List<GalileoElement> Children { get; } = [];

    /// <summary>The gates that list it.</summary>
    public List<GalileoElement> Parents { get; } = [];

    /// <summary>How many children of a vote must fail.</summary>
    public int Threshold { get; init; }

    /// <summary>That of a dependency.</summary>
    public double Probability { get; init; } = 1;

    /// <summary>Those of an event, such as "lambda".</summary>
    public Dictionary<string, double> Attributes { get; init; } = [];

    /// <summary>Its name in the .rel model.</summary>
    public string OwnName { get; set; } = "";

    public string Written => FreshNames.Written(OwnName);

    public bool IsRestriction => Kind is GalileoKind.Sequence or GalileoKind.Mutex;

    public bool HasOutput => !IsRestriction && Kind != GalileoKind.Dependency;

    public bool IsDynamic => Kind is GalileoKind.PriorityAnd or GalileoKind.PriorityOr or GalileoKind.Spare;

    /// <summary>Whether it is an event that can fail by itself as time passes.</summary>
    public bool HasHazard => Attributes.GetValueOrDefault("lambda") > 0 || Ages;

    public bool Ages => Attributes.ContainsKey("shape") || Attributes.ContainsKey("stddev");

    public double Dormancy => Attributes.GetValueOrDefault("dorm", 1);

    /// <summary>Some elements and all that lie under them.</summary>
    public static HashSet<GalileoElement> Under(IEnumerable<GalileoElement> tops) =>
        Graph.Reach(tops, each => each.Children);

    public ModelException Bad(string complaint, Advice help) => Word.Bad($"'{Name}' {complaint}", help);
}
