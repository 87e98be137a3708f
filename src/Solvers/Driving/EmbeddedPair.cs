namespace PopVerify.Solvers;

/// <summary>
/// A one-step method with an error estimate, at work on one request. <see cref="AdaptiveRun"/> chooses its steps.
/// </summary>
internal abstract class EmbeddedPair(int order, double[] state, double[] next)
{
    /// <summary>Added to every tolerance, so that a variable that is exactly zero does not give 0/0 when atol is zero.</summary>
    public const double LeastTolerance = 1e-300;

    /// <summary>The power of the step to which the estimate is proportional.</summary>
    public int Order => order;

    /// <summary>The state at the start of the step.</summary>
    public double[] State => state;

    /// <summary>The state at the end of the last attempt.</summary>
    public double[] Next => next;

    /// <summary>The derivative at the state, after <see cref="Restart"/>.</summary>
    public abstract ReadOnlySpan<double> Slope { get; }

    public virtual bool HasDenseOutput => false;

    /// <summary>Forgets what it knew of the equations, as it must at the start, at a jump and after a reset.</summary>
    public abstract void Restart(double t);

    /// <summary>Computes <see cref="Next"/>, and returns the mean square of its estimated error, in tolerances.</summary>
    public abstract double Attempt(double t, double end);

    /// <summary>Makes the end of the last attempt the state.</summary>
    public abstract void Accept(double t, double end);

    /// <summary>The last attempt's dense output.</summary>
    public virtual StepPolynomial Polynomial(double t, double end) => throw new NotSupportedException();
}
