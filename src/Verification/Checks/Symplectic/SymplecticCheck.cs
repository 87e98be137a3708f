using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// The Jacobian of one step, measured by moving the start, keeps the symplectic form; and the Hamiltonian does not drift.
/// </summary>
internal sealed class SymplecticCheck : Check
{
    // What a method of order p loses falls as h^(p+1), so the steps are long: this many to a cycle. A fixed-point iteration
    // still converges at the longest.
    private static readonly int[] StepsPerCycle = [12, 24, 48];

    // Differences of fourth order at this spacing err by about 1e-8. They magnify the solver's own error floor by 1.5/spacing,
    // and each element of the form is a sum of up to four products of them.
    private const double Spacing = 0.005, ErrorAmplification = 6 / Spacing;

    // The form is density times the canonical one. For x' = a(x) g(y), y' = b(y) h(x) the density is 1/(a(x) b(y)).
    private static readonly (Model Model, Func<double[], double> Density)[] Forms =
    [
        (Oscillator.Canonical, _ => 1),
        (CoupledOscillators.Model, _ => 1),
        (LotkaVolterra.Model, y => 1 / (y[0] * y[1])),
        (AsymmetricGame.Model, y => 1 / (y[0] * (1 - y[0]) * y[1] * (1 - y[1]))),
        (HonglerFilliger.Model, y => 1 / (y[0] * (1 - y[0]) * (2 * y[1] * (1 - y[1]) + Math.Sqrt(y[1] * (1 - y[1]))))),
        (Oscillator.Model, y => 1 / (1 - y[1] * y[1])),
    ];

    /// <summary>A single step keeps the form, but over many the Hamiltonian drifts.</summary>
    public static Symptom Drifts { get; } = new("drifts");

    public override string Id => "symplectic";

    public override string Summary => "A step keeps the symplectic form, and the Hamiltonian does not drift.";

    public override string Advice =>
        "Check that each part of a splitting uses the values that the part before has just made, "
        + "and that any iteration runs to round-off.";

    public override ImmutableArray<Model> Models { get; } = [.. Forms.Select(form => form.Model)];

    public override bool IsCostly => true;

    public override bool DependsOnAccuracy => false;

    // A general method promises nothing in coordinates that are not canonical.
    public override IEnumerable<Model> ModelsFor(SolverClaims claims) =>
        claims.Models is null ? Models.Where(IsCanonical) : Models;

    public override string? Exemption(SolverClaims claims) =>
        Exemptions.Unless(claims.Symplectic, "to be symplectic") ?? Exemptions.UnlessFixed(claims);

    public override Finding Judge(Subject solver, Problem problem)
    {
        if (solver.Claims.Models is null && !IsCanonical(problem.Model))
        {
            return new(Verdict.Skipped, "The model's coordinates are not canonical, and the solver does not list it.");
        }

        double[] steps = [.. StepsPerCycle.Select(count => Figures.Round(problem.Span / count, 3))];
        double[] defects = [.. steps.Select(step => Defect(solver, problem.WithTimes([0, step])))];
        var (defect, worst) = defects.Zip(steps).Max();
        var allowed = ErrorAmplification * solver.ErrorFloor;
        var form = Finding.Within(defect, allowed, $"One step of {Figures.Brief(worst)} changes the symplectic form "
            + $"by a relative {Figures.Brief(defect, 2)}; the measurement explains {Figures.Brief(allowed, 2)}.") with
        {
            IsCertain = true,
            Request = new(problem.WithTimes([0, worst]), StepControl.Fixed(worst)),
            Charts = () =>
                [Plots.UnderAllowance("Change of the form", new("step", true), "relative change", steps, defects, allowed)],
        };
        if (form.Failed || problem.Model.Invariants.IsEmpty)
        {
            return form;
        }

        var drift = CheckCatalogue.Get<LongRunCheck>().Judge(solver, problem);
        return drift.Failed ? drift with { Symptom = Drifts } : form with { Message = $"{form.Message} {drift.Message}" };
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<SymplecticCheck>(Symptom.None))
        {
            yield return new(
                SolverPart.Formula,
                "Its step is not symplectic, so a part of it probably uses old values where it should use new ones, "
                + "an iteration stops early, or the method is merely symmetric.");
        }
        else if (pattern.Fails<SymplecticCheck>(Drifts))
        {
            yield return new(
                SolverPart.Formula,
                "Its first step is symplectic as far as can be measured, yet the Hamiltonian drifts, "
                + "so later steps probably reuse a stale force, or the method is of high order and not symplectic.");
        }
    }

    private static bool IsCanonical(Model model) => model.Is(Oscillator.Canonical) || model.Is(CoupledOscillators.Model);

    // The largest element of M'JM - J, where M is the step's Jacobian and J pairs each position with its momentum.
    private static double Defect(Subject solver, Problem step)
    {
        double[] End(int j, double by) => solver
            .Solve(step.WithInitial(step.Initial.SetItem(j, step.Initial[j] + by * Spacing)), StepControl.Fixed(step.Span))
            .Trajectory.Rows[1];
        double[] Across(int j, double by) => [.. End(j, by).Zip(End(j, -by), (up, down) => (up - down) / (2 * by * Spacing))];
        var columns = step.Initial
            .Select((_, j) => Across(j, 1).Zip(Across(j, 2), (near, far) => (4 * near - far) / 3).ToArray()).ToArray();
        var density = Forms.First(form => form.Model.Is(step.Model)).Density;
        var (weight, half) = (density(End(0, 0)) / density([.. step.Initial]), step.Size / 2);
        return (
            from a in Enumerable.Range(0, step.Size)
            from b in Enumerable.Range(a + 1, step.Size - a - 1)
            let area = Enumerable.Range(0, half)
                .Sum(i => columns[a][i] * columns[b][half + i] - columns[a][half + i] * columns[b][i])
            select Math.Abs(weight * area - (b == a + half ? 1 : 0))).Aggregate(Math.Max);
    }
}
