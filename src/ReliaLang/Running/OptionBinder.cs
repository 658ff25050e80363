using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Running;

/// <summary>A param that the caller replaces, and its new value.</summary>
internal sealed record Setting(DeclarationSymbol Param, ExpressionSyntax Value);

/// <summary>Binds what comes from the caller as if it stood in the model's main file.</summary>
internal sealed class OptionBinder(BoundModel model, DiagnosticBag diagnostics)
{
    /// <summary>Null after a syntax error.</summary>
    public ExpressionSyntax? BindExpression(string option, string text)
    {
        var source = new SourceText(option, text);
        var expression = Parser.ParseExpression(source, diagnostics);
        new ExpressionBinder(model, HolderFor(source), diagnostics).Bind(expression);
        return expression;
    }

    /// <summary>The replacements of params, less those that have a mistake.</summary>
    public List<Setting> BindSettings(RunOptions options)
    {
        var settings = new List<Setting>();
        foreach (var (name, text) in options.Settings)
        {
            var source = SourceOf(name, text);
            if (BindSetting(name, source, Parser.ParseExpression(source, diagnostics)) is { } setting)
                settings.Add(setting);
        }
        foreach (var (name, value) in options.Values)
        {
            var source = SourceOf(name, value.ToString());
            if (BindSetting(name, source, Literal(source, value)) is not { } setting)
                continue;
            if (settings.Exists(other => other.Param == setting.Param))
                ReportRepeated(setting);
            else
                settings.Add(setting);
        }

        return settings;
    }

    private static SourceText SourceOf(string name, string text) => new($"--set {name}", text);

    private static Location Whole(SourceText source) => new(source, 0, source.Text.Length);

    private DeclarationSymbol HolderFor(SourceText source)
    {
        var syntax = new DeclarationSyntax(new Location(source, 0, 0), DeclarationKind.Let, "let", null);
        return new DeclarationSymbol(syntax, model.Main, order: -1);
    }

    private ExpressionSyntax? Literal(SourceText source, ParamValue value)
    {
        try
        {
            return new TypedValueSyntax(Whole(source)).Of(value);
        }
        catch (ModelException mistake)
        {
            diagnostics.Report(mistake, Whole(source));
            return null;
        }
    }

    private Setting? BindSetting(string name, SourceText source, ExpressionSyntax? value)
    {
        var holder = HolderFor(source);
        var binder = new ExpressionBinder(model, holder, diagnostics);
        binder.Bind(value);
        var param = binder.BindParam(new NameSyntax(Whole(new SourceText("--set", name)), name.Trim('`')));
        return param is null || value is null ? null : new Setting(param, value);
    }

    private void ReportRepeated(Setting setting) =>
        diagnostics.Report(
            DiagnosticKind.BadOption,
            setting.Value.At,
            $"the param '{setting.Param.Name}' is given two values",
            "give it once, in either Settings or Values"
        );
}
