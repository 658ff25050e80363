using System.Numerics;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Binding;

/// <summary>What a name stands for.</summary>
internal abstract class Symbol(string name)
{
    public string Name { get; } = name;
}

/// <summary>A variable of a comprehension or a family, a function's parameter, or a score's input.</summary>
internal sealed class LocalSymbol(NameSyntax declared) : Symbol(declared.Text)
{
    public NameSyntax Declared { get; } = declared;
}

internal sealed class UnitSymbol(string name, Unit unit) : Symbol(name)
{
    public Unit Unit { get; } = unit;
}

/// <summary>A property's fixed word, such as "cold". Its value is that text.</summary>
internal sealed class WordSymbol(string name) : Symbol(name)
{
    public TextValue Value { get; } = new(name);
}

/// <summary>What the binder needs to know of a built-in function.</summary>
internal abstract class BuiltinSymbol(Signature signature) : Symbol(signature.Name)
{
    public Signature Signature { get; } = signature;

    /// <summary>
    /// Whether it looks at the model's maintenance plans and common-cause groups without being given them.
    /// </summary>
    public bool IsMeasure { get; init; }
}

internal sealed class DeclarationSymbol(DeclarationSyntax syntax, ModelFile file, int order)
    : Symbol(syntax.Name?.Text ?? Text.Wording.Short(syntax.Value?.At.Text ?? ""))
{
    public DeclarationSyntax Syntax { get; } = syntax;

    public ModelFile File { get; } = file;

    /// <summary>Its place among all declarations of all files, where an import stands for what it brings.</summary>
    public int Order { get; } = order;

    public DeclarationKind Kind => Syntax.Kind;

    /// <summary>The declarations that its text names.</summary>
    public List<DeclarationSymbol> Uses { get; } = [];

    /// <summary>Its parameters, inputs or family variable.</summary>
    public LocalSymbol[] Locals { get; set; } = [];

    /// <summary>For a param, its own bit in a set of params.</summary>
    public BigInteger Bit { get; set; }

    /// <summary>Whether it calls a measure, itself or through what it uses.</summary>
    public bool Measures { get; set; }

    /// <summary>Whether it holds an "m of n x", itself or through what it uses.</summary>
    public bool Copies { get; set; }

    /// <summary>Whether its own text holds an "m of n x".</summary>
    public bool HasPattern { get; set; }

    /// <summary>Whether it makes a block with 'spares:', itself or through a function.</summary>
    public bool SharesSpares { get; set; }

    /// <summary>Whether the blocks in its value are part of the plant, and not just of one measure.</summary>
    public bool NamesSystems =>
        Kind is DeclarationKind.Block or DeclarationKind.Fault or DeclarationKind.Let or DeclarationKind.Param;

    /// <summary>Whether a mistake that has been reported leaves it without a value.</summary>
    public bool IsBroken { get; set; } = syntax.Kind == DeclarationKind.Broken;

    /// <summary>For a function or a score.</summary>
    public Signature Signature =>
        field ??= new Signature(
            Name,
            Syntax.Description ?? "",
            [
                .. Syntax.Parameters.Select(parameter => new Parameter(parameter.Name.Text, ParameterType.Anything, "")
                {
                    IsOptional = Kind == DeclarationKind.Function && parameter.Value is not null,
                }),
            ]
        );
}
