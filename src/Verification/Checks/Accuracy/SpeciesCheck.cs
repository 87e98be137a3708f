using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Species that do not interact get the same answer however many there are, and in whatever order they stand.</summary>
internal sealed class SpeciesCheck : Check
{
    // One output on the way is enough, and keeps thirty solves cheap. The step is then a quarter of a unit of time.
    private const int Intervals = 2, StepsPerInterval = 8;

    public override string Id => "species";

    public override string Summary =>
        "With 1 to 30 species, copies stay identical and reordering the species reorders the answer.";

    public override string Advice =>
        "Look at the loops over the components: their bounds, the remainder of an unrolled loop, "
        + "arrays of a fixed size, and the layout of any matrix.";

    public override ImmutableArray<Model> Models { get; } = [Patches.Model];

    public override bool Accepts(Model model) => model.Name == Patches.Model.Name && ModelCatalogue.IsBuiltIn(model);

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem whole)
    {
        var problem = whole.WithIntervals(Intervals);
        var single = Select(problem, [0]);
        var control = Accuracy.Ordinary(solver, single, StepsPerInterval);
        var alone = solver.Solve(single, control).Trajectory;

        // Adaptive runs may take different steps, and then agree only as well as each is right.
        var allowed = solver.Claims.IsAdaptive
            ? 2 * control.Rtol * Tolerances.Allowance(solver, control.Rtol, null)
            : Accuracy.AllowedDifference(solver, single, alone);
        Finding Compare(Trajectory expected, Problem posed, string what)
        {
            var run = solver.Solve(posed, control).Trajectory;
            var difference = Truth.Distance(run, expected, Truth.Scales(posed));
            var message = $"{what} by {Figures.Brief(difference, 2)}; {Figures.Brief(allowed, 2)} is allowed.";
            return Finding.Within(difference, allowed, message) with
            {
                Request = new(posed, control),
                Charts = () => difference <= allowed ? [] : [Plots.OverTruth(posed, run)],
            };
        }

        IEnumerable<Finding> Findings()
        {
            for (var n = 2; n <= problem.Size; n++)
            {
                var copies = new int[n];
                yield return Compare(
                    Select(alone, copies), Select(problem, copies), $"{n} copies of one species differ from it alone");
            }

            // Reversed and turned by one, so that neither a mirrored nor a shifted index can hide.
            int[] order = [.. Enumerable.Range(0, problem.Size).Select(i => (2 * problem.Size - 2 - i) % problem.Size)];
            var together = solver.Solve(problem, control).Trajectory;
            yield return Compare(
                Select(together, order), Select(problem, order), $"Reordering {problem.Size} species changes their answers");
            yield return Compare(
                Select(together, [0]), single, $"The first of {problem.Size} unrelated species differs from itself alone");
        }

        return Finding.Worst(Findings());
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<SpeciesCheck>(Symptom.None) && pattern.IsAccurate(model => model.Size == 1))
        {
            yield return new Cause(
                SolverPart.RightHandSide,
                "It is right for one species and wrong for several, so components are probably mixed up or left out.")
                .Widespread();
        }
    }

    private static Problem Select(Problem problem, int[] species) => new(
        Patches.OfSize(species.Length),
        species.SelectMany(i => new[] { problem[$"r{i + 1}"], problem[$"b{i + 1}"] }),
        species.Select(i => problem.Initial[i]),
        problem.Times);

    private static Trajectory Select(Trajectory trajectory, int[] species) =>
        new(trajectory.Times, [.. trajectory.Rows.Select(row => Array.ConvertAll(species, i => row[i]))]);
}
