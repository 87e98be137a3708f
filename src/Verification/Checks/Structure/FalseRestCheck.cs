using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A solver comes to rest only where the equations do.</summary>
/// <remarks>
/// Sound methods do have false fixed points at steps too long to follow the dynamics, so there one is an observation.
/// At steps that resolve the dynamics it is a failure.
/// </remarks>
internal sealed class FalseRestCheck : Check
{
    // Forty spans bring the slowest mode of the competition model to 1e-9, in steps that follow its fastest. Steps that are
    // too long to follow anything settle within a few hundred, if they ever do.
    private const int Spans = 40, StepsPerSpan = 32, LongSteps = 400;

    // A step of a sound method moves about h f. At rest means that it moved less than this share of that.
    private const double RestingShare = 1e-3;

    // The model changes over a time of about 1, so these steps cannot follow it.
    private static readonly double[] Unresolved = [1, 10, 100, 1000];

    public override string Id => "false-rest";

    public override string Summary => "It comes to rest only at an equilibrium of the equations.";

    public override string Advice =>
        "Look for a threshold below which a slope or a change is taken for zero, "
        + "and for an update that can vanish where the right-hand side does not.";

    public override ImmutableArray<Model> Models { get; } = [Competition.Model];

    public override bool Accepts(Model model) =>
        base.Accepts(model) || model.Is(FoodChain.Model) || model.Is(LotkaVolterra.Model);

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessFixed(claims);

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem problem)
    {
        var step = problem.Span / StepsPerSpan;
        var finding = Judge(solver, problem, step, Spans * StepsPerSpan);
        var invented = finding.Verdict == Verdict.Pass && solver.Claims.Positive
            ? Unresolved.Select(h => Judge(solver, problem, h, LongSteps)).FirstOrDefault(beyond => beyond.Failed)
            : null;
        return invented is null
            ? finding
            : finding with { Message = $"{finding.Message} At a step too long to follow the dynamics: {invented.Message}" };
    }

    private static Finding Judge(Subject solver, Problem problem, double step, int steps)
    {
        var control = StepControl.Fixed(step);
        var posed = problem.WithTimes([0, (steps - 1) * step, steps * step]);
        var outcome = solver.Ask(posed, control);
        if (outcome is not Outcome.Solved { Trajectory: { IsFinite: true, Rows: [_, var before, var end] } })
        {
            return new(Verdict.Inconclusive, $"At {control} it did not last {steps} steps, so where it would rest is unknown.");
        }

        var slope = new double[problem.Size];
        problem.Model.Field.Compiled.Evaluate(0, end, problem.Parameters.AsSpan(), [], slope);
        var scales = Truth.Scales(problem);
        var speed = slope.Select((f, i) => Math.Abs(f) / scales[i]).Max();
        var moved = end.Select((y, i) => Math.Abs(y - before[i]) / scales[i]).Max();
        if (moved > RestingShare * Math.Min(step, 1) * speed)
        {
            return new(Verdict.Pass, $"After {steps} steps it has not come to rest.");
        }

        // An iteration that stops at its error floor leaves a step's worth of slope unseen.
        var allowed = solver.ErrorFloor / Math.Min(step, 1);
        var point = string.Join(", ", end.Select(y => Figures.Brief(y, 6)));
        var message = $"At {control} it rests at ({point}), where the equations move at {Figures.Brief(speed, 2)}; "
            + $"{Figures.Brief(allowed, 2)} is allowed.";
        return Finding.Within(speed, allowed, message) with { Request = new(posed, control) };
    }
}
