using FsCheck;
using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Verification;

namespace PopVerify.Testing;

/// <summary>FsCheck generators of problems, each inside the hypotheses of one oracle.</summary>
/// <remarks>
/// Values come from the model's ranges, and the times are nine, equally spaced over about one cycle. A failing problem shrinks
/// to round numbers, few species and a short span, and stays inside the hypotheses as it does. If a hundred problems of your
/// model in a row are outside them, the generator throws the oracle's <see cref="RefusalException"/>.
/// </remarks>
/// <example><c>Prop.ForAll(Problems.Of(model), problem => Reference.Solve(problem).ErrorOf(Run(problem)) &lt; 1e-6)</c></example>
public static class Problems
{
    private const int MostAttempts = 100;

    /// <summary>With the other constants in their ranges, R runs from about 0.1 to above 3, so both theorems are met.</summary>
    private const double FewestBirths = 0.1, MostBirths = 1.2;

    /// <summary>Each of x and y starts within this share of the attraction radius, so together they are inside it.</summary>
    private const double ShareOfRadius = 0.7;

    /// <summary>Problems whose truth <see cref="Reference"/> knows.</summary>
    /// <param name="model">Any model.</param>
    /// <param name="span">About how long each runs. By default, about one cycle.</param>
    public static Arbitrary<Problem> Of(Model model, double? span = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        var timed = span is { } length ? model.Inner with { Span = Arguments.Positive(length, nameof(span)) } : model.Inner;
        return Inside(new(timed, model.Notes), Reference.Solve);
    }

    /// <summary>Problems of <c>hongler-filliger</c> whose start has a <see cref="HonglerFilligerOrbit"/>.</summary>
    public static Arbitrary<Problem> WithExactOrbit() =>
        Inside(Default(HonglerFilliger.Model), problem => RefusalException.Wrap(() => ClosedForms.For(problem.Inner)));

    /// <summary>Problems that have an <see cref="Invariant"/>.</summary>
    /// <param name="model">By default, <c>lotka-volterra</c>.</param>
    public static Arbitrary<Problem> WithInvariant(Model? model = null) =>
        Inside(model ?? Default(LotkaVolterra.Model), Invariant.Of);

    /// <summary>Problems that have a stable <see cref="Equilibrium"/>.</summary>
    /// <param name="model">By default, <c>competition</c>.</param>
    public static Arbitrary<Problem> WithStableEquilibrium(Model? model = null) => Inside(
        model ?? Default(Competition.Model),
        problem => Equilibrium.Of(problem).FirstOrDefault(equilibrium => equilibrium.Stability == Stability.Stable)
            ?? throw new RefusalException("No stable equilibrium was found."));

    /// <summary>Problems that have <see cref="Brackets"/>.</summary>
    /// <param name="model">By default, <c>seasonal-predator-prey</c>.</param>
    public static Arbitrary<Problem> WithBrackets(Model? model = null) =>
        Inside(model ?? Default(SeasonalPredatorPrey.Model), problem => Brackets.Of(problem));

    /// <summary>Problems that have an <see cref="Attractor"/>.</summary>
    /// <param name="model">By default, <c>seasonal-predator-prey</c>.</param>
    public static Arbitrary<Problem> WithAttractor(Model? model = null) => Inside(
        model ?? Default(SeasonalPredatorPrey.Model),
        problem => RefusalException.Wrap(() => SpeciesScheme.Of(KolmogorovSystem.Of(problem.Inner))));

    /// <summary>Competitors that have an <see cref="Observer"/> at every level.</summary>
    /// <param name="model">By default, <c>competition</c>.</param>
    public static Arbitrary<Problem> WithObserver(Model? model = null) =>
        Inside(model ?? Default(Competition.Model), problem => Observer.Of(problem, level: 1).EstimatingFrom(1, 1));

    /// <summary>Problems of the <see cref="DelayModel"/> that have envelopes, by Theorem 1 or by Theorem 2.</summary>
    /// <param name="model">By default, <c>gourley-kuang</c> with few births.</param>
    /// <remarks>Theorem 2 holds only very near coexistence, so where it applies the start is drawn there.</remarks>
    public static Arbitrary<Problem> WithEnvelopes(Model? model = null) => Inside(
        model ?? Default(GourleyKuang.Model).WithRange("b", FewestBirths, MostBirths),
        problem => DelayModel.Of(problem).Envelopes(),
        NearCoexistence);

    /// <summary>Problems of the <see cref="DelayModel"/> in which some delay makes coexistence unstable.</summary>
    /// <param name="model">By default, <c>gourley-kuang</c>.</param>
    public static Arbitrary<Problem> WithCriticalDelay(Model? model = null) => Inside(
        model ?? Default(GourleyKuang.Model),
        problem => DelayModel.Of(problem).UnstableDelays() is [var first, ..]
            ? first
            : throw new RefusalException("Coexistence is unstable at no delay."));

    private static Model Default(Models.Model model) => new(model, []);

    /// <param name="model">The ranges.</param>
    /// <param name="oracle">Refuses a problem that is outside its hypotheses.</param>
    /// <param name="place">Moves a drawn problem into hypotheses that chance would not meet.</param>
    private static Arbitrary<Problem> Inside<T>(
        Model model, Func<Problem, T> oracle, Func<Models.Problem, CaseRandom, Models.Problem>? place = null)
    {
        string? Refusal(Problem problem)
        {
            try
            {
                oracle(problem);
                return null;
            }
            catch (RefusalException refusal)
            {
                return refusal.Message;
            }
        }

        Problem Draw(int number)
        {
            var random = new CaseRandom($"{number}");
            for (var attempt = 1; ; attempt++)
            {
                var drawn = RefusalException.Wrap(() => Verification.Problems.Draw(model.Inner, random));
                var problem = new Problem(model, place?.Invoke(drawn, random) ?? drawn);
                if (Refusal(problem) is not { } reason)
                {
                    return problem;
                }

                if (attempt == MostAttempts)
                {
                    throw new RefusalException(
                        $"None of {MostAttempts} problems of {model.Name} is inside the oracle's hypotheses. The last: {reason}");
                }
            }
        }

        return Arb.From(
            Gen.Choose(0, int.MaxValue - 1).Select(Draw),
            problem => Verification.Problems.Simpler(problem.Inner).Select(simpler => new Problem(simpler))
                .Where(simpler => Refusal(simpler) is null));
    }

    private static Models.Problem NearCoexistence(Models.Problem problem, CaseRandom random) => OracleResult.Of(() =>
    {
        var recognised = MaturationProblem.Of(problem);
        var (rest, reach) = (recognised.System.Coexistence, ShareOfRadius * CoexistenceEstimate.Widest(recognised.System).Radius);
        return problem.With(recognised.Name(0), rest.X + reach * random.Between(-1, 1))
            .With(recognised.Name(1), rest.Y + reach * random.Between(-1, 1));
    }).Value ?? problem;
}
