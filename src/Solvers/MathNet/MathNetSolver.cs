using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using PopVerify.Models;

namespace PopVerify.Solvers;

/// <summary>MathNet.Numerics' own solvers, unchanged, with the orders that their names claim.</summary>
/// <remarks>Their N counts points, not steps. The Adams-Bashforth ones exist for a single equation only.</remarks>
internal sealed class MathNetSolver(
    string name, SolverClaims claims, Func<SolveRequest, int, Func<int, double[]>> integrate) : ISolver
{
    private delegate Vector<double>[] VectorMethod(
        Vector<double> y0, double start, double end, int points, Func<double, Vector<double>, Vector<double>> f);

    private delegate double[] ScalarMethod(double y0, double start, double end, int points, Func<double, double, double> f);

    public static ImmutableArray<ISolver> All { get; } =
    [
        OfVectors("mathnet-rk2", 2, RungeKutta.SecondOrder),
        OfVectors("mathnet-rk4", 4, RungeKutta.FourthOrder),
        OfScalars("mathnet-ab1", 1, AdamsBashforth.FirstOrder),
        OfScalars("mathnet-ab2", 2, AdamsBashforth.SecondOrder),
        OfScalars("mathnet-ab3", 3, AdamsBashforth.ThirdOrder),
        OfScalars("mathnet-ab4", 4, AdamsBashforth.FourthOrder),
    ];

    public string Name => name;

    public SolverClaims Claims => claims;

    public double[][] Solve(SolveRequest request)
    {
        var grid = new FixedGrid(request);
        var stateAfter = integrate(request, checked((int)grid.StepsTo(request.Times.Length - 1) + 1));
        return [.. request.Times.Select((_, output) => stateAfter((int)grid.StepsTo(output)))];
    }

    private static MathNetSolver OfVectors(string name, int order, VectorMethod method) =>
        new(name, SolverClaims.FixedStep(order) with { RungeKutta = true, Backward = true }, (request, points) =>
        {
            var vectors = Vector<double>.Build;
            var states = method(
                vectors.DenseOfArray(request.Initial), request.Times[0], request.Times[^1], points,
                (t, y) => vectors.Dense(request.Derivative(t, y.AsArray())));
            return step => states[step].ToArray();
        });

    private static MathNetSolver OfScalars(string name, int order, ScalarMethod method)
    {
        // These explicit methods are not meant for a stiff equation, and know nothing of events.
        var plain = ModelCatalogue.All.Where(model => model is { Size: 1, HasDelays: false, IsSmooth: true });
        string[] models = [.. plain.Except(ModelCatalogue.Stiff).Select(model => model.Name)];
        var claims = SolverClaims.FixedStep(order) with { Backward = true, Models = models, MaxVariables = 1 };
        return new(name, claims, (request, points) =>
        {
            var values = method(
                request.Initial[0], request.Times[0], request.Times[^1], points, (t, y) => request.Derivative(t, [y])[0]);
            return step => [values[step]];
        });
    }
}
