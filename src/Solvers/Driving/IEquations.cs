namespace PopVerify.Solvers;

/// <summary>What a <see cref="OneStepSolver"/> integrates.</summary>
/// <remarks>Structs implement it, so that the solver is compiled for each and the calls are inlined.</remarks>
internal interface IEquations
{
    /// <summary>No step may be longer than this.</summary>
    double LongestStep { get; }

    /// <summary>The first time between these two at which a derivative may jump, or else the end.</summary>
    double NextBreak(double t, double end);

    /// <summary>Announces the step whose stages follow, so that a value at a jump is taken from the step's own side.</summary>
    void Begin(double t, double h);

    /// <summary>The time itself, or just inside the announced step if it lies on a jump at either end.</summary>
    double Inside(double t);

    void Evaluate(double t, ReadOnlySpan<double> y, Span<double> derivative);

    /// <summary>Called for each accepted step, before the stepper moves on.</summary>
    void Record(Stepper stepper, double t, double h);
}
