using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A species that decays to underflow does not stop the solver, nor harm the species beside it.</summary>
internal sealed class UnderflowCheck : Check
{
    // The least double is exp(-744).
    private const double EFoldings = 900;
    private const int Outputs = 200;

    // Every usual explicit method, multistep ones included, is stable at ten steps to an e-folding. So that this stays cheap, a
    // fixed-step solver starts near the least double, or the least single, and its run is shorter.
    private const int StepsPerEFolding = 10;
    private const double NearLeastDouble = 1e-295, FixedEFoldings = 100, NearLeastSingle = 1e-30, SingleEFoldings = 40;

    // At that step the slow species changes by a ten-thousandth, and even Euler's method keeps it far closer than this.
    private const double AllowedAtFixedStep = 1e-2;

    public override string Id => "underflow";

    public override string Summary => "A species may decay to underflow beside one that does not.";

    public override string Advice =>
        "Look for a division by a species, or by a tolerance or an increment that is proportional to one.";

    public override ImmutableArray<Model> Models { get; } = [Extremes.Extinction];

    public override bool IsCostly => true;

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessZeroIsAllowed(claims);

    public override Finding Judge(Subject solver, Problem original)
    {
        var (start, eFoldings) = solver.Claims switch
        {
            { IsAdaptive: true } => (original["x"], EFoldings),
            { SinglePrecision: true } => (NearLeastSingle, SingleEFoldings),
            _ => (NearLeastDouble, FixedEFoldings),
        };
        var problem = original.With("x", start).WithTimes(Problem.Grid(0, Figures.Round(eFoldings / original["a"], 3), Outputs));
        var control = solver.Claims.IsAdaptive
            ? Tolerances.Everyday(solver)
            : StepControl.Fixed(problem.Span / (StepsPerEFolding * eFoldings));

        // The leapfrog rule lets x grow again out of round-off, so x is judged on its usual scale, and not on that of its start.
        return new Experiment(problem, control) { IsLogarithmic = true, Sizes = [.. original.Initial] }
            .Hold(solver, AllowedAtFixedStep).Under("While x decays to underflow");
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern) => pattern.IsInaccurate() ? [] :
    [
        new(SolverPart.ErrorControl, "It goes wrong when a species vanishes, so a tolerance, a weight or an increment "
            + "probably shrinks with the state, with no absolute part to stop it."),
    ];
}
