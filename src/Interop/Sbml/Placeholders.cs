using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>What a <see cref="Mention"/> asks of a quantity.</summary>
internal enum Aspect
{
    /// <summary>What its identifier means in a formula. For a species that is usually the concentration.</summary>
    Value,

    /// <summary>The rate of change of that value.</summary>
    Rate,

    /// <summary>The rate of change of its variable, which for a species is usually the amount.</summary>
    Equation,
}

/// <summary>A quantity in a formula that has been read and not yet linked. None of these nodes reaches a model.</summary>
internal sealed record Mention(string Id, Aspect Aspect = Aspect.Value) : Expression;

/// <summary>An argument in the body of a function definition.</summary>
internal sealed record Argument(int Position) : Expression;

/// <summary>A use of rateOf or of delay, which has a meaning only once its operands are linked.</summary>
/// <param name="Place">The csymbol, for messages.</param>
/// <param name="Arguments">What it is applied to: one for rateOf, and two for delay.</param>
internal sealed record Deferred(Element Place, ImmutableArray<Expression> Arguments) : Compound(Place, Arguments)
{
    public Element Place => (Element)Label!;

    public ImmutableArray<Expression> Arguments => Operands;

    public override double Apply(double first, double second, double third) => double.NaN;

    public override Expression WithOperands(ReadOnlySpan<Expression> operands) => new Deferred(Place, [.. operands]);
}
