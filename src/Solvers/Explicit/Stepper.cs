using System.Runtime.CompilerServices;

namespace PopVerify.Solvers;

/// <summary>The one explicit Runge-Kutta step, with its work space. It allocates nothing after construction.</summary>
internal sealed class Stepper
{
    private static readonly ConditionalWeakTable<Tableau, Rows> Prepared = [];

    private readonly double[] c;
    private readonly Rows rows;
    private readonly int size;
    private readonly double[] slopes;
    private readonly double[] zero;
    private readonly double[] scratch;
    private readonly double[] coarseScratch;

    public Stepper(Tableau tableau, double[] initial)
    {
        (c, rows, size) = (tableau.C, Prepared.GetValue(tableau, method => new(method)), initial.Length);
        (State, Next) = ([.. initial], new double[size]);
        (zero, scratch, coarseScratch) = (new double[size], new double[size], new double[size]);
        slopes = new double[(tableau.Stages + 1) * size];
    }

    /// <summary>The state at the start of the step.</summary>
    public double[] State { get; }

    /// <summary>The state at its end.</summary>
    public double[] Next { get; }

    public Span<double> FirstSlope => slopes.AsSpan(0, size);

    public Span<double> EndSlope => slopes.AsSpan(slopes.Length - size);

    /// <summary>Computes <see cref="Next"/>. <see cref="FirstSlope"/> must already hold the derivative at the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step<TEquations>(TEquations equations, double t, double h)
        where TEquations : struct, IEquations
    {
        var stages = rows.Stages;
        for (var stage = 1; stage < stages.Length; stage++)
        {
            stages[stage].Apply(State, h, slopes, scratch);
            equations.Evaluate(t + c[stage] * h, scratch, slopes.AsSpan(stage * size, size));
        }

        rows.Solution.Apply(State, h, slopes, Next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accept()
    {
        var (from, to) = (Next, State);
        for (var i = 0; i < from.Length; i++)
        {
            to[i] = from[i];
        }
    }

    /// <summary>The mean square of the step's estimated error, in units of the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SquaredError(double h, double rtol, double atol)
    {
        var floor = EmbeddedPair.LeastTolerance + atol;
        rows.Error.Apply(zero, h, slopes, scratch);
        rows.CoarseError.Apply(zero, h, slopes, coarseScratch);
        double fine = 0, coarse = 0;
        for (var i = 0; i < size; i++)
        {
            var weight = 1 / (floor + rtol * double.MaxNative(Math.Abs(State[i]), Math.Abs(Next[i])));
            var (e, e3) = (weight * scratch[i], weight * coarseScratch[i]);
            fine += e * e;
            coarse += e3 * e3;
        }

        // Without a coarse estimate this is fine / size.
        return fine == 0 ? 0 : fine / size * (fine / (fine + 0.01 * coarse));
    }

    /// <summary>The step's dense output. Ask for it only when it is needed: it allocates.</summary>
    public StepPolynomial Polynomial(double t, double h)
    {
        var coefficients = new double[(rows.Dense.Length + 1) * size];
        State.CopyTo(coefficients, 0);
        for (var power = 1; power <= rows.Dense.Length; power++)
        {
            rows.Dense[power - 1].Apply(zero, h, slopes, scratch);
            scratch.CopyTo(coefficients, power * size);
        }

        return new(t, h, size, coefficients);
    }

    private sealed class Rows(Tableau tableau)
    {
        public Combination[] Stages { get; } = [.. tableau.A.Select(row => new Combination(row))];

        public Combination Solution { get; } = new(tableau.B);

        public Combination Error { get; } = new(tableau.Error);

        public Combination CoarseError { get; } = new(tableau.CoarseError);

        public Combination[] Dense { get; } = [.. tableau.Dense.Select(row => new Combination(row))];
    }
}
