namespace PopVerify.Models;

/// <summary>
/// A formula in time, variables and parameters. Compiled code, derivatives, Taylor recurrences and
/// every printed form derive from this tree.
/// </summary>
/// <remarks>
/// The operators build the tree as written: nothing is simplified or reordered. A definition has no node of its own: it is one
/// object that several formulas share. Sixty nested definitions can therefore make a tree of 2^60 leaves out of a few hundred
/// objects, so walk a formula with <see cref="Nodes"/> or <see cref="Fold{T}"/>, which meet each part once, or remember results
/// in a dictionary. Hashing takes constant time.
/// </remarks>
internal abstract record Expression
{
    // Up to this size plain recursion is quicker than remembering results, and is safe on any stack.
    private protected const int SmallTree = 1000;

    public static Expression Time { get; } = new Time();

    public static Expression Pi { get; } = new Pi();

    /// <summary>The formulas directly below this one. A leaf has none, and a delayed value is a leaf.</summary>
    public virtual ImmutableArray<Expression> Operands => [];

    /// <summary>The most that it depends on.</summary>
    public virtual FormulaKind Kind => FormulaKind.Constant;

    /// <summary>The number of levels in the tree.</summary>
    public virtual int Height => 1;

    /// <summary>The number of nodes with every shared part written out, or <see cref="int.MaxValue"/> if more.</summary>
    public virtual int TreeSize => 1;

    /// <summary>Whether it can only be 1, for true, or 0, for false.</summary>
    public virtual bool IsCondition => false;

    public static implicit operator Expression(double value) => new Number(value);

    public static Expression operator -(Expression operand) => new Negation(operand);

    public static Expression operator +(Expression left, Expression right) => new Binary(Operator.Add, left, right);

    public static Expression operator -(Expression left, Expression right) => new Binary(Operator.Subtract, left, right);

    public static Expression operator *(Expression left, Expression right) => new Binary(Operator.Multiply, left, right);

    public static Expression operator /(Expression left, Expression right) => new Binary(Operator.Divide, left, right);

    public static Expression operator <(Expression left, Expression right) => new Relation(Comparator.Less, left, right);

    public static Expression operator >(Expression left, Expression right) => new Relation(Comparator.Greater, left, right);

    public static Expression operator <=(Expression left, Expression right) => new Relation(Comparator.AtMost, left, right);

    public static Expression operator >=(Expression left, Expression right) => new Relation(Comparator.AtLeast, left, right);

    public static Expression Pow(Expression basis, Expression exponent) => new Binary(Operator.Power, basis, exponent);

    public static Expression Sqrt(Expression argument) => new Application(Function.Sqrt, argument);

    public static Expression Exp(Expression argument) => new Application(Function.Exp, argument);

    public static Expression Log(Expression argument) => new Application(Function.Log, argument);

    public static Expression Sin(Expression argument) => new Application(Function.Sin, argument);

    public static Expression Cos(Expression argument) => new Application(Function.Cos, argument);

    public static Expression Sinh(Expression argument) => new Application(Function.Sinh, argument);

    public static Expression Cosh(Expression argument) => new Application(Function.Cosh, argument);

    public static Expression Tanh(Expression argument) => new Application(Function.Tanh, argument);

    /// <summary>The u of a formula 1 + exp(u), which may overflow while a quotient by it is harmless; otherwise null.</summary>
    public Expression? SigmoidExponent() => this switch
    {
        Binary(Operator.Add, Number(1), Application(Function.Exp, var exponent)) => exponent,
        Binary(Operator.Add, Application(Function.Exp, var exponent), Number(1)) => exponent,
        _ => null,
    };

    /// <summary>Each distinct node once, parents first. A delayed value's lag is not entered.</summary>
    public IEnumerable<Expression> Nodes()
    {
        var (pending, seen) = (new Stack<Expression>([this]), new HashSet<Expression>());
        while (pending.TryPop(out var node))
        {
            if (seen.Add(node))
            {
                yield return node;
                for (var i = node.Operands.Length - 1; i >= 0; i--)
                {
                    pending.Push(node.Operands[i]);
                }
            }
        }
    }

    /// <summary>Computes a result for each distinct node, from the leaves up and without recursion.</summary>
    /// <param name="combine">Takes a node, and a function that gives the result of any node below it.</param>
    public T Fold<T>(Func<Expression, Func<Expression, T>, T> combine) => Formulas.Fold([this], combine)[0];

    /// <summary>The same operation on other operands.</summary>
    public virtual Expression WithOperands(ReadOnlySpan<Expression> operands) => this;

    /// <summary>The same tree with each leaf, delayed values among them, replaced by <paramref name="replace"/>.</summary>
    public Expression ReplaceLeaves(Func<Expression, Expression> replace) =>
        Formulas.Rewrite([this], node => node is Compound ? node : replace(node))[0];

    /// <summary>Its value at t - <paramref name="lag"/>, where the lag is a formula in the parameters.</summary>
    public Expression Earlier(Expression lag) => ReplaceLeaves(leaf => leaf switch
    {
        Models.Time => leaf - lag,
        Variable variable => new Delayed(variable.Index, lag),
        Delayed delayed => new Delayed(delayed.Index, delayed.Lag + lag),
        _ => leaf,
    });

    /// <summary>Interprets a formula without delayed values. Where speed matters, use <see cref="CompiledFormulas"/>.</summary>
    public double Evaluate(double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters) => this switch
    {
        Number number => number.Value,
        Models.Pi => Math.PI,
        Models.Time => t,
        Variable variable => state[variable.Index],
        Parameter parameter => parameters[parameter.Index],
        Compound when TreeSize > SmallTree => FlatFormulas.ValueOf(this, t, state, parameters),
        Compound { Operands: var operands } compound => compound.Apply(
            operands[0].Evaluate(t, state, parameters),
            operands.Length > 1 ? operands[1].Evaluate(t, state, parameters) : 0,
            operands.Length > 2 ? operands[2].Evaluate(t, state, parameters) : 0),
        _ => throw new InvalidOperationException("A delayed value has no meaning without a past."),
    };

    // A record would print its whole tree, however large.
    public sealed override string ToString() => ExpressionPrinter.ToText(this);
}

/// <summary>A constant. The reference integrator reads it as the shortest decimal that gives this double.</summary>
/// <remarks>One that comes from SBML may be infinite or NaN.</remarks>
internal sealed record Number(double Value) : Expression
{
    public override bool IsCondition => Value is 0 or 1;
}

internal sealed record Pi : Expression;

internal sealed record Time : Expression
{
    public override FormulaKind Kind => FormulaKind.OfTime;
}

internal sealed record Variable(int Index) : Expression
{
    public override FormulaKind Kind => FormulaKind.OfState;
}

internal sealed record Parameter(int Index) : Expression;

/// <summary>
/// Variable number <paramref name="Index"/> at t - <paramref name="Lag"/>; the lag is a formula in the parameters.
/// </summary>
internal sealed record Delayed(int Index, Expression Lag) : Expression
{
    public override FormulaKind Kind => FormulaKind.WithDelays;
}
