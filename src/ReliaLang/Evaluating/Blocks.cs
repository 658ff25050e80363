using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Gates;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Blocks and faults.</summary>
internal static class Blocks
{
    /// <summary>What making one copy counts for, in steps of evaluation.</summary>
    private const int StepsPerCopy = 20;

    public static Value Vote(Evaluator evaluator, VoteSyntax vote, Scope? scope)
    {
        Value Part(ExpressionSyntax syntax, ParameterType type, string name) => evaluator.Guarded(syntax.At, () =>
            {
                var value = evaluator.Expressions.Evaluate(syntax, scope);
                if (value is Quantity && type == ParameterType.Systems)
                    throw new ModelException(
                        DiagnosticKind.WrongKind,
                        "the block does not say what it holds that many of",
                        $"name the pattern, as in '{vote.At.Text} pump'"
                    );
                if (value is not Unknown)
                    type.Check(value, name, syntax.At);
                evaluator.WarnOfLostError(value, syntax.At);
                return value;
            });

        var origin = new ExpressionOrigin(evaluator, vote, scope);
        var needed = Part(vote.Needed, ParameterType.Count, "m");
        if (vote.Pattern is null)
        {
            var members = Part(vote.Members, ParameterType.Systems, "of");
            if (needed is not Quantity least || members is Unknown)
                return Unknown.Value;
            return Of(origin, least.Number, [.. Arguments.Flatten(members).Cast<SystemValue>()]);
        }

        var count = Part(vote.Members, ParameterType.PositiveCount, "n");
        var pattern = Part(vote.Pattern, ParameterType.System, "the pattern");
        if (needed is not Quantity m || count is not Quantity n || pattern is not SystemValue original)
            return Unknown.Value;
        if (n.IsPending || original is PendingSystem)
            return new PendingSystem(origin, [original]);
        if (n.Number > Limits.Items)
            throw ModelException.PastLimit(
                "the number of items in this block",
                Limits.Items,
                "replace groups of them with one component each",
                vote.Members.At
            );

        var copies = new CopySet(
            origin,
            original,
            (int)Math.Round(n.Number),
            evaluator.Frame.NameCopies(origin, original)
        );
        evaluator.Frame.Charge(StepsPerCopy * copies.Count);
        var positions = Enumerable.Range(1, copies.Count);
        return Of(
            origin,
            m.Number,
            [.. positions.Select(position => new CopyValue(new CopyPath(null, copies, position), original))],
            copies
        );
    }

    /// <param name="needed">Not a number if it is pending.</param>
    public static SystemValue Of(
        Origin origin,
        double needed,
        SystemValue[] members,
        CopySet? copies = null,
        bool isSeries = false
    )
    {
        if (double.IsNaN(needed) || Array.Exists(members, member => member is PendingSystem))
            return new PendingSystem(origin, members);
        if (members.Length == 0)
            throw new ModelException(
                DiagnosticKind.ImpossibleVote,
                "this block has no members",
                "check the list that it is given",
                origin.At
            );

        needed = Math.Round(needed);
        if (needed > members.Length)
        {
            throw new ModelException(
                DiagnosticKind.ImpossibleVote,
                $"the block needs {needed} members up, but it has only {members.Length}",
                "in 'm of n', m is how many must work, and n is how many there are",
                origin.At
            );
        }
        return new GateValue(origin, AtLeastGate.Needing((int)needed, members.Length), members)
        {
            IsBlock = true,
            Copies = copies,
            Flow = new Flow(isSeries),
        };
    }

    public static Value Declare(Evaluator evaluator, DeclaredOrigin origin, Scope? scope) =>
        Declare(evaluator, origin, origin.Symbol.Syntax.Value!, origin.Symbol.Syntax.Body, scope);

    /// <summary>A block that has a name, or properties, or both.</summary>
    public static Value Declare(
        Evaluator evaluator,
        Origin origin,
        ExpressionSyntax definition,
        BodySyntax? body,
        Scope? scope
    )
    {
        var value = evaluator.Expressions.Evaluate(definition, scope);
        bool isOutline = evaluator.Mode == Mode.Outline;
        var properties = Arguments.Evaluate(
            evaluator,
            Properties.Block,
            isOutline ? null : body,
            scope,
            origin.At,
            takesPending: true
        );
        if (value is Unknown || properties is null)
            return Unknown.Value;
        if (value is GateValue { Name: null, IsBlock: false })
        {
            throw new ModelException(
                DiagnosticKind.WrongKind,
                "'and' and 'or' combine failures, so they make a fault, not a block",
                "write 'series(...)' or 'parallel(...)', or declare it with 'fault'",
                definition.At
            );
        }
        ParameterType.System.Check(value, "block", definition.At);
        if (value is PendingSystem pending)
            return new PendingSystem(origin, pending.Candidates);

        // An unnamed block lends its shape, unless both have rules. Anything else becomes the only member.
        bool lendsShape =
            value is GateValue { Name: null } unnamed
            && (body is null || unnamed is { Rules: [], Flow.Capacity: null, HasPendingRules: false });
        var shape = (GateValue)(lendsShape ? value : Of(origin, 1, [(SystemValue)value]));
        if (origin.Name is { } owner)
            shape.Copies?.Adopt(owner);

        bool isRuled = body is not null && !isOutline;
        var block = new GateValue(origin, shape.Logic, shape.Members)
        {
            IsBlock = true,
            Copies = shape.Copies,
            Rules = isRuled ? BlockRules.Of(properties, shape) : shape.Rules,
            Flow = isRuled ? BlockRules.FlowOf(properties, shape) : shape.Flow,
            HasPendingRules = body is null ? shape.HasPendingRules : isOutline || properties.IsPending,
        };
        if (!isRuled)
            return block;
        if (!lendsShape && BlockRules.HasSpares(block))
            throw new ModelException(
                DiagnosticKind.BadRule,
                $"'{value}' is this block's only member, so there is no spare",
                $"give '{value}' the standby rule itself",
                body!.At
            );
        return new BlockRules(block, properties).Check() ? block : Unknown.Value;
    }

    public static Value DeclareFault(Evaluator evaluator, DeclaredOrigin origin, Scope? scope)
    {
        var definition = origin.Symbol.Syntax.Value!;
        var value = evaluator.Expressions.Evaluate(definition, scope);
        if (value is not GateValue { Name: null, IsBlock: false })
        {
            // A constant beside a plain condition makes a fault of it.
            Value[] inputs = value is SystemValue ? [value] : [value, GateValue.Constant(false, origin.At)];
            value = Conditions.Gate(AtLeastGate.Any, inputs, new ExpressionOrigin(evaluator, definition, scope));
        }

        return value switch
        {
            GateValue gate => new GateValue(origin, gate.Logic, gate.Members) { Form = gate.Form },
            PendingSystem pending => new PendingSystem(origin, pending.Candidates),
            _ => Unknown.Value,
        };
    }
}
