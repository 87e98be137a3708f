using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The solutions of logistic growth with harvests. Between harvests u = K/N - 1 decays as exp(-rt), and a harvest that leaves the
/// share q takes u to (u + 1)/q - 1. At the time of a harvest the state is the one after it.
/// </summary>
internal static class HarvestedLogisticSolution
{
    // Pulses are taken one by one, so beyond this many the reference integrator is no slower.
    private const int MostPulses = 1000;

    public static Func<double, double[]>? Pulsed(Problem problem)
    {
        if (!IsOrdinary(problem) || !(problem["T"] > 0 && problem.Span / problem["T"] < MostPulses))
        {
            return null;
        }

        var (schedule, share) = (problem.Model.Events[0].Schedule!, 1 - problem["h"]);
        return t =>
        {
            var (time, stock) = (problem.Start, problem.Initial[0]);
            foreach (var pulse in schedule.Between(problem.Start, t, problem.Parameters))
            {
                (time, stock) = (pulse.Time, share * Grown(problem, stock, pulse.Time - time));
            }

            return [Grown(problem, stock, t - time)];
        };
    }

    public static Func<double, double[]>? AtThreshold(Problem problem)
    {
        var (level, capacity, start) = (problem["H"], problem["K"], problem.Initial[0]);
        if (!IsOrdinary(problem) || !(start < level && level < capacity))
        {
            return null;
        }

        double TimeToLevel(double stock) => Math.Log(level * (capacity - stock) / (stock * (capacity - level))) / problem["r"];
        var left = (1 - problem["h"]) * level;
        var (first, period) = (TimeToLevel(start), TimeToLevel(left));
        return t => t - problem.Start < first
            ? [Grown(problem, start, t - problem.Start)]
            : [Grown(problem, left, (t - problem.Start - first) % period)];
    }

    private static bool IsOrdinary(Problem problem) =>
        problem.End >= problem.Start && problem.Initial[0] > 0 && problem["r"] > 0 && problem["K"] > 0
            && problem["h"] is > 0 and < 1;

    private static double Grown(Problem problem, double stock, double elapsed) =>
        problem["K"] / (1 + (problem["K"] / stock - 1) * Math.Exp(-problem["r"] * elapsed));
}
