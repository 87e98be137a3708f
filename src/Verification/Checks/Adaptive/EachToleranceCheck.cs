using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Each of the two tolerances acts by itself, at the size of solution where the other cannot.</summary>
internal sealed class EachToleranceCheck : Check
{
    // Long enough that a cap on the step of a hundredth of the span does not decide the error.
    private const int Cycles = 8;

    // A tolerance goes from loose to tight, at least a hundredfold. Over so many cycles, single precision needs both to be
    // ten times looser than usual.
    private const double Loose = 1e-3, LooseInSingle = 1e-2, TightInSingle = 1e-4;

    // At these sizes of solution, a tolerance that is taken for the other one, or fixed, is wrong by nine digits.
    private static readonly double[] Sizes = [1e-9, 1e9];

    // In time this much faster, no cap on the step that was meant for ordinary problems has any effect.
    private const double Compression = 1024;

    /// <summary>A tolerance makes no difference to the answer.</summary>
    public static Symptom Ignored { get; } = new("ignored");

    public override string Id => "each-tolerance";

    public override string Summary => "rtol and atol each act alone, on tiny and on huge solutions.";

    public override string Advice =>
        "Follow rtol and atol from the call to the error weights, which should be atol + rtol |y|. "
        + "Look for swapped arguments, and for a default that wins.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem problem) => Finding.Worst(
        from size in Sizes
        from relative in (bool[])[true, false]
        let scaled = problem.With("a", 0).With("y", problem["y"] * size).WithTimes([0, Cycles * problem.Span])
        select Uncapped(solver, scaled, relative)
            .Under($"With y near {Figures.Brief(size)} and {(relative ? "rtol" : "atol")} in charge"));

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<ScaleCheck>() && pattern.IsAccurate(model => model.IsPopulation))
        {
            yield return new Cause(
                SolverPart.ErrorControl,
                "It keeps its tolerance on solutions of ordinary size, and not on tiny or huge ones, "
                + "so rtol and atol are probably swapped or combined wrongly, or one of them is fixed.").Widespread();
        }

        if (pattern.Fails<EachToleranceCheck>(Ignored))
        {
            yield return new Cause(
                SolverPart.ErrorControl,
                "Changing a tolerance changes nothing, so it is probably not passed on, or is overridden by a default.")
                .Widespread();
        }
    }

    private static Finding Uncapped(Subject solver, Problem problem, bool relative)
    {
        var finding = Judge(solver, problem, relative);
        return finding.Symptom == Ignored
            ? Judge(solver, SeasonalGrowth.Faster(problem, Compression), relative)
            : finding;
    }

    private static Finding Judge(Subject solver, Problem problem, bool relative)
    {
        // Over so long a span a solver of low or unknown order needs a gentler tolerance.
        var tight = solver.Claims.SinglePrecision ? TightInSingle
            : Tolerances.HasHighOrder(solver) ? Tolerances.TightAtHighOrder
            : Tolerances.TightAtLowOrder;
        var idle = Tolerances.Negligible * tight;
        var size = Figures.Round(problem["y"], 1);
        StepControl Control(double tolerance) => relative
            ? StepControl.Tolerances(tolerance, Figures.Round(idle * size, 1))
            : StepControl.Tolerances(Figures.Round(idle, 1), Figures.Round(tolerance * size, 1));
        var loose = solver.Claims.SinglePrecision ? LooseInSingle : Loose;
        var (coarse, coarseRun) = Tolerances.Hold(solver, problem, Control(loose), Cycles);
        var (fine, fineRun) = Tolerances.Hold(solver, problem, Control(tight), Cycles);
        if (Truth.Distance(coarseRun.Trajectory, fineRun.Trajectory, Truth.Scales(problem)) == 0
            && coarseRun.Evaluations == fineRun.Evaluations)
        {
            return new(Verdict.Fail, $"The answer is the same to the last digit at {Control(loose)} as at {Control(tight)}.")
            {
                Symptom = Ignored,
                Request = fine.Request,
            };
        }

        return Finding.Worst([fine, coarse]);
    }
}
