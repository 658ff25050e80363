using System.Numerics;
using ReliaLang.Binding;
using ReliaLang.Engines.Simulation;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>A param that is drawn.</summary>
/// <param name="Distribution">Null if that rests on other drawn params, and so is different in each sample.</param>
internal sealed record DrawnParam(DeclarationSymbol Param, LatinHypercube Axis, DistributionValue? Distribution);

/// <summary>
/// The params that one 'uncertainty' draws: those that still have their distributions, as far as its evaluations have
/// read them. A param's draws depend only on its name, so one can join in later without changing the samples before.
/// </summary>
internal sealed class UncertainParams
{
    private readonly Evaluator evaluator;
    private readonly long seed;
    private readonly int samples;
    private readonly List<DeclarationSymbol> candidates;
    private readonly BigInteger all;

    public UncertainParams(Evaluator evaluator, long seed, int samples)
    {
        this.evaluator = evaluator;
        this.seed = seed;
        this.samples = samples;
        var stated = evaluator
            .Model.OfKind(DeclarationKind.Param)
            .Where(param => param.Syntax.Distribution is not null);
        candidates = [.. stated.Where(param => evaluator.Environment.ReplacementOf(param) is null)];
        foreach (var param in candidates)
            all |= param.Bit;
    }

    /// <summary>Each after those that its distribution reads.</summary>
    public List<DrawnParam> Drawn { get; } = [];

    public BigInteger Mask { get; private set; }

    public DeclarationSymbol? FirstOf(BigInteger some) => candidates.Find(param => !(param.Bit & some).IsZero);

    public bool Misses(BigInteger read) => !(read & all & ~Mask).IsZero;

    /// <summary>Draws from now on all the uncertain params among some that were read.</summary>
    public void Include(BigInteger read)
    {
        if (!Misses(read))
            return;
        foreach (var param in candidates)
        {
            if ((param.Bit & read).IsZero || !(param.Bit & Mask).IsZero)
                continue;
            Mask |= param.Bit;
            var (distribution, trace) = evaluator.Traced(() => DistributionOf(param));
            evaluator.Note(trace);
            Include(trace.Params);
            bool isFixed = (trace.Params & all).IsZero;
            Drawn.Add(
                new DrawnParam(
                    param,
                    new LatinHypercube(seed, param.Name, samples),
                    isFixed ? distribution as DistributionValue : null
                )
            );
        }
    }

    /// <summary>The values of one sample; null after a mistake.</summary>
    public Replacement[]? Draw(long sample)
    {
        var draws = new Replacement[Drawn.Count];
        for (int index = 0; index < draws.Length; index++)
        {
            var (param, axis, distribution) = Drawn[index];
            if (distribution is null)
            {
                var (given, trace) = evaluator.Traced(() =>
                    evaluator.With(draws[..index], () => DistributionOf(param))
                );
                if (!(trace.Params & all).IsZero)
                    return DrawAfter(trace.Params, index, sample);
                evaluator.Note(trace);
                distribution = given as DistributionValue;
            }
            if (distribution is null)
                return null;
            draws[index] = new Replacement(
                param,
                new Quantity(distribution.Distribution.Quantile(axis.At(sample)), distribution.Dimension)
            );
        }
        return draws;
    }

    /// <summary>A distribution has read, on a branch that its point values do not take, params not yet drawn.</summary>
    private Replacement[]? DrawAfter(BigInteger read, int index, long sample)
    {
        Include(read);
        var waiting = Drawn[index];
        Drawn.RemoveAt(index);
        Drawn.Add(waiting);
        return Draw(sample);
    }

    private Value DistributionOf(DeclarationSymbol param) =>
        evaluator.Expressions.Evaluate(param.Syntax.Distribution!, null);
}
