using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A fixed-step solver at steps that are thousands of times longer than the fastest mode lasts.</summary>
/// <remarks>Sound methods differ in how they damp that mode and in how much order they lose, so both are only reported.</remarks>
internal static class StiffSteps
{
    private const int Steps = 256;

    // Stiffness may leave a sound method with order 1. These solutions change by up to 1.6 times their size in a unit of time,
    // so an error of order 1 is a few steps' worth of that.
    private const double ErrorPerStep = 4;

    // A displacement may swing before it settles, and a method such as Gauss's keeps it for ever, but it must not grow.
    private const double MostGrowth = 2;

    // Some methods are unstable only in a middle range, where the step is a few times the fast mode's life.
    private const double Rung = 10;

    public static Finding Judge(Subject solver, Problem mild)
    {
        var (step, stiffest) = (mild.Span / Steps, StiffCheck.Stiffest(solver));
        List<(double K, double Error)> ladder = [];
        var allowed = ErrorPerStep * step;
        for (var k = StiffCheck.Mild; k <= stiffest; k *= Rung)
        {
            var finding = Run(mild, k, step).Hold(solver, allowed);
            if (finding.Failed)
            {
                return finding.Under($"With stiffness k = {Figures.Brief(k)}") with
                {
                    Symptom = ladder.Count == 0 ? StiffCheck.NotYetStiff : finding.Symptom,
                };
            }

            ladder.Add((k, finding.Measured!.Value));
        }

        var stability = mild.Model.Is(ProtheroRobinson.Model) ? Displace(solver, mild, stiffest, step) : null;
        var worst = ladder.Max(rung => rung.Error);
        var message = $"At step {Figures.Brief(step)} the relative error stays below {Figures.Brief(worst, 2)} "
            + $"up to stiffness k = {Figures.Brief(stiffest)}. {Order(solver, mild, step, ladder[^1])} {stability?.Message}";
        return stability is { Failed: true } ? stability : Finding.Within(worst, allowed, message.TrimEnd()) with
        {
            Charts = () =>
            [
                Plots.UnderAllowance(
                    "Error against stiffness",
                    new("k", true),
                    "relative error",
                    [.. ladder.Select(rung => rung.K)],
                    ladder.Select(rung => rung.Error),
                    allowed),
            ],
        };
    }

    private static Experiment Run(Problem mild, double k, double step) =>
        new(mild, StepControl.Fixed(step)) { Problem = mild.With("k", k) };

    private static string Order(Subject solver, Problem mild, double step, (double K, double Error) fine)
    {
        var coarse = Run(mild, fine.K, 2 * step).Hold(solver, double.PositiveInfinity).Measured;
        return fine.Error <= solver.ErrorFloor ? "There it is too small to show an order."
            : coarse is not { } error ? "At twice the step it gives no answer there."
            : $"There, halving the step shows order {Figures.Fixed(Math.Log2(error / fine.Error), 1)}, "
                + $"where it claims {solver.Claims.Order} without stiffness.";
    }

    // The equation is linear, so the difference of two runs is what the method alone makes of a fast mode.
    private static Finding Displace(Subject solver, Problem mild, double k, double step)
    {
        var (settled, control) = (mild.With("k", k).WithIntervals(Steps), StepControl.Fixed(step));
        var displaced = settled.With("y", settled["y"] + 1);
        var plain = solver.Solve(settled, control).Trajectory.Column(0);
        var experiment = new Experiment(displaced, control);
        return experiment.Judge(solver, solved =>
        {
            double[] left = [.. solved.Trajectory.Column(0).Zip(plain, (a, b) => a - b)];
            return Finding.Within(
                Math.Abs(left[^1]),
                MostGrowth,
                $"One step multiplies a fast mode by {Figures.Brief(left[1], 2)}, "
                + $"and {Steps} steps by {Figures.Brief(left[^1], 2)}.");
        }) with
        {
            Symptom = StiffCheck.Transient,
        };
    }
}
