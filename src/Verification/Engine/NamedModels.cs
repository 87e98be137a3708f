using System.Runtime.CompilerServices;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>How a model that the user names is put to a solver, if it has switches, events or stiffness.</summary>
/// <remarks>
/// A model file's cases span about one turn of its fastest mode. That may end before its first event, and long before it grows
/// stiff, so the span is lengthened for the solvers that can take those.
/// </remarks>
internal static class NamedModels
{
    // The fastest decay's rate times the span. An explicit method needs at least about that many evaluations to stay stable.
    // The ordinary built-in models stay below 100, and an order is measured on up to some thousand steps.
    private const double StiffDecay = 300, VeryStiffDecay = 1e4;

    // The search doubles the span. Events are looked for up to 256 times further, and stiffness a million times.
    private const int EventDoublings = 8, StiffDoublings = 20;

    // Cases may be a fifth shorter than the span, and should still go on for a while after the first event.
    private const double PastFirstEvent = 2;

    // Any model is stiff once it has come to rest. It counts only while a variable still moves by this share of its size.
    private const double StillMoving = 0.01;

    // A model that cycles never comes to rest, and is followed only for this many steps of the reference integrator.
    private const int MostSteps = 1000;

    private const int Samples = 32;

    private static readonly ReferencePrecision Brief = ReferencePrecision.Fast with { Patience = 0.1 };
    private static readonly ConditionalWeakTable<Model, Views> Known = [];

    /// <summary>The model over a span that shows what a solver with these claims can take.</summary>
    public static Model For(SolverClaims claims, Model model) =>
        claims is { Stiff: true, IsAdaptive: true } && Of(model).Stiff.Value is { } stiff ? stiff : Of(model).Plain.Value;

    /// <summary>Why a check does not judge a solver on a model that has events, or is stiff. Null if it does.</summary>
    public static string? Exemption(SolverClaims claims, Check check, Model model) =>
        !model.Events.IsEmpty && check is SymmetryCheck ? "An event cannot be undone by a step back."
        : !model.Events.IsEmpty && claims.IsAdaptive && check is OrderCheck
            ? "An adaptive solver's order is read from its work, and much of that goes into the model's events."
        : check is StiffCheck || model.Span is null || !Of(model).IsStiff.Value ? null
        : !claims.Stiff ? $"The model {model.Name} is stiff, and it does not claim to take stiff problems."
        : check is RepeatCheck || (claims.IsAdaptive && check is ToleranceCheck or InvariantCheck) ? null
        : $"The model {model.Name} is stiff, and there a sound method may lose order, in its steps and between them.";

    private static Views Of(Model model) => Known.GetValue(model, key => new(key));

    private static Model PastEvents(Model model)
    {
        var span = TimeScale.Span(model);
        for (var doublings = 0; doublings <= EventDoublings; doublings++)
        {
            var solution = Truth.SolveUntilRefusal(model.At([0, Math.ScaleB(span, doublings)]), Brief);
            if (solution.Discontinuities.Select(jump => jump.Time).FirstOrDefault(time => time > 0) is > 0 and var first)
            {
                return PastFirstEvent * first > span ? model with { Span = Figures.Round(PastFirstEvent * first, 2) } : model;
            }

            if (solution.Refusal is not null)
            {
                break;
            }
        }

        return model;
    }

    private static Model? Slowed(Model model)
    {
        Model? slowest = null;
        for (var doublings = 1; doublings <= StiffDoublings; doublings++)
        {
            var longer = model with { Span = Figures.Round(Math.ScaleB(TimeScale.Span(model), doublings), 2) };
            var solution = Solve(longer);
            if (solution.Refusal is not null || solution.Steps > MostSteps)
            {
                break;
            }

            var course = solution.Sample(solution.Problem.Times);
            var moves = Truth.Scales(course)
                .Where((size, i) => Math.Abs(course.Rows[^1][i] - course.Rows[Samples / 2][i]) > StillMoving * size).Any();
            var decay = Decay(longer, course);
            slowest = decay > StiffDecay && solution.ImplicitSteps > 0 && moves ? longer : slowest;
            if (slowest is not null && decay > VeryStiffDecay)
            {
                break;
            }
        }

        return slowest;
    }

    private static ReferenceSolution Solve(Model model) =>
        Truth.SolveUntilRefusal(model.At(Problem.Grid(0, model.Span!.Value, Samples)), Brief);

    // The diagonal of the Jacobian stands in for its eigenvalues: their sums are equal, and it costs nothing at any size.
    private static double Decay(Model model, Trajectory course)
    {
        var (n, parameters) = (model.Size, model.At([0]).Parameters);
        var jacobian = new double[n * n];
        return model.Span!.Value * course.Rows.Zip(course.Times, (row, t) =>
        {
            model.Field.Jacobian(t, row, parameters.AsSpan(), [], jacobian);
            return Enumerable.Range(0, n).Max(i => double.IsFinite(jacobian[i * n + i]) ? -jacobian[i * n + i] : 0);
        }).Average();
    }

    private sealed class Views(Model model)
    {
        public Lazy<Model> Plain { get; } = new(() => model.IsSmooth || model.Span is not null ? model : PastEvents(model));

        public Lazy<Model?> Stiff { get; } =
            new(() => model.HasDelays || model.Span is not null ? null : Slowed(Of(model).Plain.Value));

        public Lazy<bool> IsStiff { get; } = new(() => ModelCatalogue.IsBuiltIn(model)
            ? ModelCatalogue.Stiff.Any(model.Is)
            : !model.HasDelays && Solve(model) is { Refusal: null } solution
                && Decay(model, solution.Sample(solution.Problem.Times)) > StiffDecay);
    }
}
