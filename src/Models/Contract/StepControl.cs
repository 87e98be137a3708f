namespace PopVerify.Models;

/// <summary>A step for a fixed-step solver, or tolerances for an adaptive one. What does not apply is NaN.</summary>
internal readonly record struct StepControl(double Step, double Rtol, double Atol)
{
    public bool IsFixed => !double.IsNaN(Step);

    public static StepControl Fixed(double step) => new(step, double.NaN, double.NaN);

    public static StepControl Tolerances(double rtol, double atol) => new(double.NaN, rtol, atol);

    public override string ToString() =>
        IsFixed ? $"step {Figures.Brief(Step)}" : $"rtol {Figures.Brief(Rtol)}, atol {Figures.Brief(Atol)}";
}
