using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// A quantity that is zero on every true solution, measured in units of the relative error that could cause it.
/// </summary>
/// <param name="Name">What it is called in messages, such as "drift".</param>
/// <param name="Title">The title of its plot.</param>
/// <param name="Times">When it is measured.</param>
/// <param name="Along">Its size at those times, for a trajectory.</param>
internal sealed record Residual(
    string Name, string Title, IReadOnlyList<double> Times, Func<Trajectory, IEnumerable<double>> Along)
{
    /// <summary>It must fall at the claimed order, or stay within the tolerance allowance.</summary>
    public Finding Judge(Subject solver, Problem problem) =>
        solver.Claims.IsAdaptive ? Adaptive(solver, problem) : Fixed(solver, problem);

    private Finding Fixed(Subject solver, Problem problem)
    {
        var study = new OrderStudy(solver, problem, Name, (_, run) => Along(run).Aggregate(Math.Max));
        return study.IsExact ? study.ToExactFinding() : study.ToFinding();
    }

    // The quantity changes only by what each step's error adds to it, so the problem's sensitivity plays no part.
    private Finding Adaptive(Subject solver, Problem problem)
    {
        var control = Tolerances.For(problem, Tolerances.Tight(solver));
        var solved = solver.Solve(problem, control);
        double[] sizes = [.. Along(solved.Trajectory)];
        var allowed = Tolerances.Allowance(solver, control.Rtol, solved.Evaluations);
        return Tolerances.Weigh(sizes.Aggregate(Math.Max) / control.Rtol, allowed, control, Name) with
        {
            Request = new(problem, control),
            Charts = () => [Plots.UnderAllowance(Title, new("t"), $"relative {Name}", Times, sizes, allowed * control.Rtol)],
        };
    }
}
