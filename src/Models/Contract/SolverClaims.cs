namespace PopVerify;

/// <summary>
/// What a solver promises. Start from <see cref="FixedStep"/> or <see cref="Adaptive"/>, and add to it with <c>with</c>.
/// </summary>
/// <example><c>SolverClaims.FixedStep(order: 4) with { RungeKutta = true }</c></example>
public sealed record SolverClaims
{
    private SolverClaims(bool isAdaptive, int? order)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order ?? 1, 1, nameof(order));
        (IsAdaptive, Order) = (isAdaptive, order);
    }

    /// <summary>Whether it is given tolerances and not a step.</summary>
    public bool IsAdaptive { get; }

    /// <summary>The order that it reaches at least. An adaptive solver need not state one.</summary>
    public int? Order { get; }

    /// <summary>
    /// It is a one-step method that has its order from the first step and lands on the last output time.
    /// Earlier outputs may be interpolated.
    /// </summary>
    public bool RungeKutta { get; init; }

    /// <summary>A positive start never goes negative on a population model, at any step.</summary>
    public bool Positive { get; init; }

    /// <summary>A step back undoes a step forward.</summary>
    public bool Symmetric { get; init; }

    /// <summary>It takes decreasing times.</summary>
    public bool Backward { get; init; }

    /// <summary>It takes delay equations as well as ordinary ones.</summary>
    public bool Delay { get; init; }

    /// <summary>It stays accurate on stiff problems, and its work does not grow with their stiffness.</summary>
    public bool Stiff { get; init; }

    /// <summary>At a fixed step it keeps the symplectic form of a canonical system, or of its <see cref="Models"/>.</summary>
    public bool Symplectic { get; init; }

    /// <summary>No step is longer than <see cref="SolveRequest.MaxStep"/>.</summary>
    public bool MaxStep { get; init; }

    /// <summary>It takes equations that jump at the <see cref="SolveRequest.Stops"/>.</summary>
    public bool Switches { get; init; }

    /// <summary>It reports when each of the <see cref="SolveRequest.Events"/> crosses zero, and goes on.</summary>
    public bool Events { get; init; }

    /// <summary>Together with <see cref="Events"/>: it changes the state at an event that asks for it.</summary>
    public bool Resets { get; init; }

    /// <summary>The most equations that it takes: 1 for a solver of single equations. Null for no limit.</summary>
    public int? MaxVariables
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value ?? 1, 1, nameof(MaxVariables));
            field = value;
        }
    }

    /// <summary>It computes in single precision, and is held to that round-off.</summary>
    public bool SinglePrecision { get; init; }

    /// <summary>The only models that it can solve, for a scheme derived for one system. Null for a general solver.</summary>
    public IReadOnlyList<string>? Models { get; init; }

    /// <summary>A solver that is told its step.</summary>
    /// <param name="order">The order that it reaches at least.</param>
    public static SolverClaims FixedStep(int order) => new(false, order);

    /// <summary>A solver that is told its tolerances.</summary>
    /// <param name="order">The order that it reaches at least, if it states one.</param>
    public static SolverClaims Adaptive(int? order = null) => new(true, order);
}
