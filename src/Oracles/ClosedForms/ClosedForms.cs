using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The exact solution of one problem, in double precision.</summary>
internal sealed class ClosedForm(Func<double, double[]> solution)
{
    public double[] At(double t) => solution(t);
}

/// <summary>
/// Which built-in models have a closed form. Each is written apart from the equations, and tested against them.
/// </summary>
internal static class ClosedForms
{
    private static readonly ImmutableArray<(Model Model, Func<Problem, Func<double, double[]>?> Solve)> Known =
    [
        (HonglerFilliger.Model, problem => OnOrbit(problem, t => t - problem.Start)),
        (HonglerFilliger.Seasonal, problem => OnOrbit(problem, Seasons(1, problem))),
        (AsymmetricGame.Model, Game),
        (Oscillator.Model, OscillatorOrbit.Plain),
        (Oscillator.Canonical, OscillatorOrbit.Canonical),
        (PeriodicLogistic.Model, PeriodicLogisticSolution.For),
        (Linear.Model, LinearSolution.For),
        (SeasonalGrowth.Model, problem => Grown(problem, Seasons(problem["a"], problem))),
        (LateOnset.Model, Onset),
        .. ProbeSolutions.All,
        (ProtheroRobinson.Model, Relaxation),
        (HarvestedLogistic.Pulsed, HarvestedLogisticSolution.Pulsed),
        (HarvestedLogistic.AtThreshold, HarvestedLogisticSolution.AtThreshold),
    ];

    /// <summary>The problem's closed form, or null if none is known.</summary>
    /// <exception cref="OracleRefusal">The model has one, but not from this start.</exception>
    public static ClosedForm? For(Problem problem)
    {
        var solve = Known.FirstOrDefault(entry => entry.Model.Name == problem.Model.Name).Solve;
        return solve is not null && ModelCatalogue.IsBuiltIn(problem.Model) && solve(problem) is { } solution
            ? new(solution)
            : null;
    }

    // The integral of mean + s cos(omega t) from the start. The difference of sines is a product, so nothing cancels.
    private static Func<double, double> Seasons(double mean, Problem problem)
    {
        var (s, omega, start) = (problem["s"], problem["omega"], problem.Start);
        return t => mean * (t - start)
            + (omega == 0
                ? s * (t - start)
                : 2 * s / omega * Math.Cos(omega * (t + start) / 2) * Math.Sin(omega * (t - start) / 2));
    }

    private static Func<double, double[]> OnOrbit(Problem problem, Func<double, double> elapsed)
    {
        if (HonglerFilligerOrbit.Objection(problem.Initial[0], problem.Initial[1]) is { } reason)
        {
            throw new OracleRefusal(reason);
        }

        var orbit = new HonglerFilligerOrbit(problem.Initial[0], problem.Initial[1]);
        return t =>
        {
            var (u, v) = orbit.At(elapsed(t));
            return [u, v];
        };
    }

    private static Func<double, double[]>? Game(Problem problem)
    {
        if (!problem.Initial.All(frequency => frequency is > 0 and < 1))
        {
            return null;
        }

        var orbit = new GameOrbit(problem.Initial[0], problem.Initial[1]);
        return t => orbit.At(t - problem.Start);
    }

    private static Func<double, double[]> Grown(Problem problem, Func<double, double> exponent) =>
        t => [problem.Initial[0] * Math.Exp(exponent(t))];

    private static Func<double, double[]> Relaxation(Problem problem)
    {
        var (k, omega) = (problem["k"], problem["omega"]);
        var gap = problem.Initial[0] - (2 + Math.Sin(omega * problem.Start));
        return t => [2 + Math.Sin(omega * t) + (gap == 0 ? 0 : gap * Math.Exp(-k * (t - problem.Start)))];
    }

    private static Func<double, double[]>? Onset(Problem problem)
    {
        var (r, c, w) = (problem["r"], problem["c"], problem["w"]);

        // The integral of (1 + tanh x)/2 is ln(1 + exp 2x)/2.
        double Integral(double t) => Math.Max(t - c, 0) + w / 2 * Math.Log(1 + Math.Exp(-2 * Math.Abs(t - c) / w));
        return w > 0 ? Grown(problem, t => r * (Integral(t) - Integral(problem.Start))) : null;
    }
}
