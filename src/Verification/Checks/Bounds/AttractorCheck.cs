using System.Runtime.CompilerServices;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>In the long run a solver reaches the set that a theorem says attracts every solution.</summary>
internal sealed class AttractorCheck : Check
{
    // Long enough for a transient to fall a hundredfold: the competitors' has a rate of about a quarter, the cycle's of two.
    private const double SlowSpan = 24, CycleSpan = 4;

    // Levels this high have all but met on these models.
    private const int Level = 12;

    // The last quarter of the run is judged.
    private const double Transient = 0.75;

    // Starts are generated within this share of those below.
    private const double StartSpread = 0.2;

    // Each start is well away from its attractor, and the observer's is far from the state that it has to find.
    private static readonly double[] CycleStart = [0.35, 0.4], ObservedStart = [1.2, 1.6], ObserverStart = [0.5, 0.7];

    private static readonly Model Cycle = Around(DissipativeCycle.Example.From(CycleStart, [0]));
    private static readonly LevelObserver Observer = new(Competitors.Example, level: 3, Observation.Total, 0.5, 0.5);

    private static readonly ImmutableArray<Attractor> Attractors =
    [
        new(SeasonalPredatorPrey.Model, SlowSpan, "the periodic attractor", problem =>
        {
            var limits = SpeciesScheme.Of(KolmogorovSystem.Of(problem)).Limits(Level);
            return (t, state) => Outside(
                limits.Lower.Select(bound => bound.At(t)), state, limits.Upper.Select(bound => bound.At(t)));
        }),
        new(Competition.Model, SlowSpan, "the stripe", problem =>
        {
            var stripe = new Stripe(Competitors.Of(LotkaVolterraSystem.Of(KolmogorovSystem.Of(problem))), problem.Initial, Level);
            return (t, state) => Outside(stripe.Lower(t), state, stripe.Upper(t));
        }),
        new(Cycle, CycleSpan, "the limit cycle", _ => (_, state) => DissipativeCycle.Example.DistanceFrom(state)),
        new(Around(Observer.ToProblem(ObservedStart, ObserverStart, [0])), SlowSpan, "the observer's equilibrium", _ =>
        {
            double[] rest = [.. Observer.Equilibrium, .. Observer.Equilibrium];
            return (_, state) => Outside(rest, state, rest);
        }),
    ];

    // Kept for as long as Truth keeps the problem's solution, since every solver meets the same problems.
    private static readonly ConditionalWeakTable<Trajectory, Distance> Kept = [];

    /// <summary>How far a state at a time lies from an attractor, in its farthest variable.</summary>
    private delegate double Distance(double t, double[] state);

    public override string Id => "attractor";

    public override string Summary =>
        "In the long run it reaches the periodic attractor, the stripe, the limit cycle and the observed state.";

    public override string Advice =>
        "The solver settles on the wrong long-run behaviour. "
        + "Look for a small term that is added at every step, and for a clock that drifts.";

    public override ImmutableArray<Model> Models { get; } = [.. Attractors.Select(attractor => attractor.Model)];

    /// <remarks>The cycle is fast and near the edge of its equations' domain, which a sound trial step may cross.</remarks>
    public override IEnumerable<Model> ModelsFor(SolverClaims claims) => claims.IsAdaptive ? Models.Remove(Cycle) : Models;

    /// <remarks>A run is long, and an attractor forgets where it began.</remarks>
    public override bool IsCostly => true;

    public override Problem Draw(Model model, CaseRandom random) =>
        Problems.Draw(model with { Span = Of(model).Span }, random);

    public override Finding Judge(Subject solver, Problem problem)
    {
        var attractor = Of(problem.Model);
        var (truth, size) = (Truth.Of(problem), Truth.Scales(problem).Max());
        var distance = Kept.GetValue(truth, _ => attractor.For(problem));
        IEnumerable<double> Along(Trajectory path) => path.Times.Zip(path.Rows, (t, state) => distance(t, state));

        // The true solution has not quite arrived either, and a solver need be no nearer than it is.
        double[] remaining = [.. Along(truth)];
        double Excess(int k, double[] row) => (distance(problem.Times[k], row) - remaining[k]) / size;
        var (keeps, breaks) = ($"is as near to {attractor.Name} as", $"is farther from {attractor.Name} than");
        var study = new BoundStudy(problem, $"{keeps} the true solution", $"{breaks} the true solution", Excess)
        {
            First = (int)(Transient * (problem.Times.Length - 1)),
        };
        return study.Judge(solver, run => new($"Distance from {attractor.Name}", new("t"), new("distance", true),
        [
            Series.Of("solver", SeriesStyle.Measurements, run.Times, Along(run)),
            Series.Of("true solution", SeriesStyle.Guide, truth.Times, remaining),
        ]));
    }

    private static Attractor Of(Model model) =>
        Attractors.FirstOrDefault(known => known.Model.Name == model.Name && known.Model.Size == model.Size)
        ?? throw new OracleRefusal($"No attractor is known for the model {model.Name}.");

    private static double Outside(IEnumerable<double> lower, double[] state, IEnumerable<double> upper) =>
        Math.Max(0, OddEvenOrder.Breach([[.. upper], [.. lower]], state));

    // The problem's model, with starts generated around the problem's.
    private static Model Around(Problem problem) => problem.Model with
    {
        Variables =
        [
            .. problem.Model.Variables.Select(
                x => x with
                {
                    Low = Figures.Round((1 - StartSpread) * x.Value, 3),
                    High = Figures.Round((1 + StartSpread) * x.Value, 3),
                }),
        ],
    };

    private sealed record Attractor(Model Model, double Span, string Name, Func<Problem, Distance> For);
}
