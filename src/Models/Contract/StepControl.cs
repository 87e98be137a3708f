namespace PopVerify.Models;

/// <summary>A step for a fixed-step solver, or tolerances for an adaptive one. What does not apply is NaN.</summary>
internal readonly record struct StepControl(double Step, double Rtol, double Atol)
{
    public bool IsFixed => !double.IsNaN(Step);

    /// <summary>The longest step allowed, for a solver that claims <see cref="SolverClaims.MaxStep"/>.</summary>
    public double? MaxStep { get; init; }

    /// <summary>
    /// The times at which the equations may jump, for a solver that claims <see cref="SolverClaims.Switches"/>.
    /// </summary>
    public IReadOnlyList<double> Stops { get => field ?? []; init => field = value.Count > 0 ? value : null; }

    /// <summary>The crossings to find, for a solver that claims <see cref="SolverClaims.Events"/>.</summary>
    public IReadOnlyList<EventFormula> Events { get => field ?? []; init => field = value.Count > 0 ? value : null; }

    /// <summary>How many of its first calls to the right-hand side the solver is asked to report.</summary>
    public int Record { get; init; }

    public static StepControl Fixed(double step) => new(step, double.NaN, double.NaN);

    public static StepControl Tolerances(double rtol, double atol) => new(double.NaN, rtol, atol);

    public override string ToString() =>
        (IsFixed ? $"step {Figures.Brief(Step)}" : $"rtol {Figures.Brief(Rtol)}, atol {Figures.Brief(Atol)}")
        + (MaxStep is { } longest ? $", max_step {Figures.Brief(longest)}" : "");
}
