using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A one-step method has no memory: restarted from its own answer, it goes on as if it had never stopped.</summary>
/// <remarks>
/// A multistep method with an exact start meets every order condition, so only this tells it from what it claims to be.
/// </remarks>
internal sealed class OneStepCheck : Check
{
    public override string Id => "one-step";

    public override string Summary => "A Runge-Kutta method, restarted half-way from its own answer, ends where it would have.";

    public override string Advice =>
        "Look for a slope or a state that is carried over from earlier steps. "
        + "If that is by design, the method is a multistep one, and should not claim runge-kutta.";

    public override ImmutableArray<Model> Models { get; } = [LotkaVolterra.Model];

    public override string? Exemption(SolverClaims claims) =>
        Exemptions.Unless(claims.RungeKutta, "to be a Runge-Kutta method") ?? Exemptions.UnlessFixed(claims);

    public override Finding Judge(Subject solver, Problem problem)
    {
        var control = Accuracy.Ordinary(solver, problem);
        var whole = solver.Solve(problem, control).Trajectory;
        var half = problem.Times.Length / 2;
        var rest = problem.WithInitial(whole.Rows[half]).WithTimes(problem.Times[half..]);
        var restarted = solver.Solve(rest, control).Trajectory;
        var difference = Truth.Distance(restarted, new(rest.Times, [.. whole.Rows.Skip(half)]), Truth.Scales(problem));
        var allowed = Accuracy.AllowedDifference(solver, problem, whole);
        var message = $"Restarted at t = {Figures.Brief(rest.Start)} with {control}, it differs by "
            + $"{Figures.Brief(difference, 2)}; {Figures.Brief(allowed, 2)} is allowed.";
        return Finding.Within(difference, allowed, message);
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<OneStepCheck>(Symptom.None) && pattern.Passes<RepeatCheck>())
        {
            yield return new Cause(
                SolverPart.Formula,
                "Its answer depends on where it was started, "
                + "so it is probably a multistep method and not the Runge-Kutta method that it claims to be.")
            {
                AlsoExplains = check => check is OrderConditionsCheck,
            };
        }
    }
}
