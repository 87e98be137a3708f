using System.Runtime.CompilerServices;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A solver's trajectory stays between the odd and even levels of Gamez and Lopez (2002), (8).</summary>
internal sealed class BracketsCheck : Check
{
    // The gap falls like that of Picard's iteration, and after eight levels it is small over a model's span.
    private const int Pairs = 4;

    // Every solver meets the same problems. The brackets are kept for as long as Truth keeps the problem's solution.
    private static readonly ConditionalWeakTable<Trajectory, TrajectoryBrackets> Kept = [];

    public override string Id => "brackets";

    public override string Summary =>
        "The trajectory stays between the odd and even levels of Gamez and Lopez, but for its own error.";

    public override string Advice =>
        "The answer is wrong by more than its own step explains. "
        + "Look for weights that do not sum to 1, and for a clock that runs at the wrong rate.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalPredatorPrey.Model, Competition.Model];

    /// <remarks>The brackets hold under P1 alone, but without P2 and P3 they soon part too far to judge by.</remarks>
    public override bool Accepts(Model model)
    {
        try
        {
            _ = SpeciesScheme.Of(KolmogorovSystem.Of(model.At([0])));
            return model.Variables.All(variable => variable.Low > 0);
        }
        catch (OracleRefusal)
        {
            return false;
        }
    }

    public override bool SharesCases => true;

    public override Finding Judge(Subject solver, Problem problem)
    {
        var brackets = Kept.GetValue(Truth.Of(problem), _ => TrajectoryBrackets.Of(KolmogorovSystem.Of(problem), Pairs));
        var scales = Truth.Scales(problem);
        double Outside(int k, double[] row, int i) =>
            Math.Max(brackets.Lower.Rows[k][i] - row[i], row[i] - brackets.Upper.Rows[k][i]) / scales[i];

        var species = Enumerable.Range(0, problem.Size);
        var study = new BoundStudy(
            problem, "stays inside the brackets", "lies outside the brackets", (k, row) => species.Max(i => Outside(k, row, i)))
        {
            Sensitivity = Truth.Sensitivity(problem),
        };
        return study.Judge(
            solver,
            run => Plot(problem, run, species.MaxBy(i => run.Rows.Select((row, k) => Outside(k, row, i)).Max())));
    }

    private static Chart Plot(Problem problem, Trajectory run, int species)
    {
        const int CurvePoints = 96;
        var smooth = TrajectoryBrackets.Of(KolmogorovSystem.Of(problem.WithIntervals(CurvePoints)), Pairs);
        var name = problem.Model.Variables[species].Name;
        return new($"{name} between its brackets", new("t"), new(name),
        [
            Series.Of("solver", SeriesStyle.Points, run.Times, run.Column(species)),
            Series.Of($"upper bound, level {2 * Pairs - 1}", SeriesStyle.Guide, smooth.Upper.Times, smooth.Upper.Column(species)),
            Series.Of($"lower bound, level {2 * Pairs}", SeriesStyle.Guide, smooth.Lower.Times, smooth.Lower.Column(species)),
        ]);
    }
}
