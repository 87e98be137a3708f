using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The observers of Gamez, Lopez and Varga that see the total of two competitors, and the attracting stripe.</summary>
internal sealed class ObserverResults
{
    public const int Levels = 4;

    /// <summary>The solution is given this many of the model's natural spans to enter the stripe.</summary>
    private const int StripeSpans = 20;

    /// <summary>Each estimate starts this far from its level's equilibrium, and is followed for so many e-foldings.</summary>
    private const double FirstError = 0.2, Foldings = 8;

    private const int Intervals = 400;

    public ObserverResults(ModelAnalysis analysis, Competitors competitors)
    {
        // The paper's example has gains of half its growth rates.
        (Competitors, Gains) = (competitors, (competitors.A(0) / 2, competitors.A(1) / 2));
        Observers =
        [
            .. Enumerable.Range(1, Levels)
                .Select(level => new LevelObserver(competitors, level, Observation.Total, Gains.First, Gains.Second)),
        ];
        Errors = OracleResult.Of<IReadOnlyList<Trajectory>>(() => [.. Observers.Select(Error)]);
        var end = Math.Min(analysis.Run.Path.Times[^1], StripeSpans * analysis.Problem.Span);
        Stripe =
            OracleResult.Of(() => new Arrival(new Stripe(competitors, analysis.Problem.Initial, Levels).EntryTime(end), end));
    }

    public Competitors Competitors { get; }

    public (double First, double Second) Gains { get; }

    public ImmutableArray<LevelObserver> Observers { get; }

    /// <summary>For each observer, one column: the relative error of its estimate.</summary>
    public OracleResult<IReadOnlyList<Trajectory>> Errors { get; }

    public OracleResult<Arrival> Stripe { get; }

    private static Trajectory Error(LevelObserver observer)
    {
        var (rest, times) = (observer.Equilibrium, Problem.Grid(0, Foldings / observer.Rate, Intervals));
        var (_, estimate) = observer.Run(rest, [(1 + FirstError) * rest[0], (1 - FirstError) * rest[1]], times);
        return new(
            estimate.Times, [.. estimate.Rows.Select(z => new[] { double.Hypot(z[0] / rest[0] - 1, z[1] / rest[1] - 1) })]);
    }

    /// <param name="Entry">From when the solution is inside the stripe. Null if it is outside at the end.</param>
    /// <param name="End">How far it was followed.</param>
    internal sealed record Arrival(double? Entry, double End);
}
