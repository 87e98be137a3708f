using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Skvortsova's results for a Gourley-Kuang model.</summary>
internal sealed class MaturationResults
{
    /// <summary>An envelope is plotted over this many of the model's natural spans.</summary>
    private const int Spans = 10;

    /// <summary>Each point of the growth rate is an eigenvalue problem.</summary>
    private const int GrowthIntervals = 40;

    public MaturationResults(ModelAnalysis analysis, MaturationProblem problem)
    {
        (Problem, UnstableWindows) = (problem, problem.System.UnstableWindows());
        Growth = problem.System.ExtinctionDelay > 0 ? GrowthRates(problem.System) : [];
        Ceilings = OracleResult.Of(() => PopulationBounds.Maxima(problem));
        Extinction = OracleResult.Of(() => new ExtinctionEstimate(problem));
        Coexistence = OracleResult.Of(() => CoexistenceEstimate.Widest(problem.System));
        CoexistenceEnvelopes = Coexistence.Then<IReadOnlyList<Envelope>>(estimate => estimate.Envelopes(problem));
        Path = analysis.Run.Opening(Spans * analysis.Problem.Span);
    }

    public MaturationProblem Problem { get; }

    public ImmutableArray<(double From, double To)> UnstableWindows { get; }

    /// <summary>See <see cref="GrowthRates"/>. Empty if predators die out whatever the delay.</summary>
    public ImmutableArray<(double Delay, double Rate)> Growth { get; }

    public OracleResult<PopulationBounds.Ceilings> Ceilings { get; }

    public OracleResult<ExtinctionEstimate> Extinction { get; }

    public OracleResult<CoexistenceEstimate> Coexistence { get; }

    public OracleResult<IReadOnlyList<Envelope>> CoexistenceEnvelopes { get; }

    /// <summary>The beginning of the solution, to draw under the envelopes.</summary>
    public Trajectory Path { get; }

    /// <summary>
    /// The real part of the rightmost root of coexistence, up to the delay at which predators die out. It is NaN where the
    /// roots are out of reach.
    /// </summary>
    /// <param name="system">Its predators must persist at some delay.</param>
    public static ImmutableArray<(double Delay, double Rate)> GrowthRates(MaturationSystem system)
    {
        var last = 0.99 * system.ExtinctionDelay;
        var first = system.UnstableWindows().Select(window => window.From / 3).Append(last / 100).Min();
        return
        [
            .. from exponent in Models.Problem.Grid(Math.Log(first), Math.Log(last), GrowthIntervals)
               let at = system.WithDelay(Math.Exp(exponent))
               let rate = OracleResult.Of(() => new[] { at.Linearise(at.Coexistence).Roots()[0].Real })
               select (at.Tau, rate.Value?[0] ?? double.NaN),
        ];
    }
}
