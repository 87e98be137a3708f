namespace PopVerify.Models;

/// <summary>An operation on other formulas. What would take a walk over its tree is worked out when it is made.</summary>
internal abstract record Compound : Expression
{
    public const int MostOperands = 3;

    private readonly int hash;

    /// <param name="label">What tells it from others of its type with the same operands.</param>
    /// <param name="operands">The formulas directly below it.</param>
    private protected Compound(object? label, ImmutableArray<Expression> operands)
    {
        (Label, Operands) = (label, operands);
        var (code, size) = (HashCode.Combine(GetType(), label), 1L);
        foreach (var operand in operands)
        {
            code = HashCode.Combine(code, operand);
            size += operand.TreeSize;
            Height = Math.Max(Height, operand.Height + 1);
            Kind = operand.Kind > Kind ? operand.Kind : Kind;
        }

        (hash, TreeSize) = (code, (int)Math.Min(size, int.MaxValue));
    }

    public sealed override ImmutableArray<Expression> Operands { get; }

    public sealed override FormulaKind Kind { get; }

    public sealed override int Height { get; }

    public sealed override int TreeSize { get; }

    private protected object? Label { get; }

    /// <summary>Its value for those of its operands. Any beyond their number are ignored.</summary>
    public abstract double Apply(double first, double second, double third);

    public virtual bool Equals(Compound? other) =>
        ReferenceEquals(this, other) || (other is not null && IsLike(other) && (TreeSize <= SmallTree
            ? Operands.AsSpan().SequenceEqual(other.Operands.AsSpan())
            : HasOperandsOf(other)));

    public override int GetHashCode() => hash;

    private bool IsLike(Compound other) => hash == other.hash && GetType() == other.GetType() && Equals(Label, other.Label);

    // A pair that has been met is not entered again, so shared parts are compared once.
    private bool HasOperandsOf(Compound other)
    {
        var pending = new Stack<(Expression, Expression)>(Operands.Zip(other.Operands));
        var met = new Dictionary<Expression, HashSet<Expression>>(ReferenceEqualityComparer.Instance);
        while (pending.TryPop(out var pair))
        {
            if (pair is not (Compound left, Compound right) || ReferenceEquals(left, right))
            {
                if (pair.Item1 != pair.Item2)
                {
                    return false;
                }
            }
            else if (!left.IsLike(right))
            {
                return false;
            }
            else if ((met.GetValueOrDefault(left) ?? (met[left] = new(ReferenceEqualityComparer.Instance))).Add(right))
            {
                foreach (var below in left.Operands.Zip(right.Operands))
                {
                    pending.Push(below);
                }
            }
        }

        return true;
    }
}

internal sealed record Negation(Expression Operand) : Compound(null, [Operand])
{
    public Expression Operand => Operands[0];

    public override double Apply(double first, double second, double third) => -first;

    public override Expression WithOperands(ReadOnlySpan<Expression> operands) => new Negation(operands[0]);
}

internal sealed record Binary(Operator Operator, Expression Left, Expression Right) : Compound(Operator, [Left, Right])
{
    public Operator Operator => (Operator)Label!;

    public Expression Left => Operands[0];

    public Expression Right => Operands[1];

    public override double Apply(double first, double second, double third) => Operator.Apply(first, second);

    public override Expression WithOperands(ReadOnlySpan<Expression> operands) => new Binary(Operator, operands[0], operands[1]);
}

internal sealed record Application(Function Function, Expression Argument) : Compound(Function, [Argument])
{
    public Function Function => (Function)Label!;

    public Expression Argument => Operands[0];

    public override double Apply(double first, double second, double third) => Function.Apply(first);

    public override Expression WithOperands(ReadOnlySpan<Expression> operands) => new Application(Function, operands[0]);
}
