using System.Runtime.CompilerServices;

namespace PopVerify.Solvers;

/// <summary>An embedded explicit pair under error control.</summary>
/// <param name="name">The solver's name.</param>
/// <param name="tableau">The method.</param>
/// <param name="delays">Whether it takes delay equations, for which the method needs dense output.</param>
internal sealed class AdaptiveSolver(string name, Tableau tableau, bool delays = false)
    : OneStepSolver(name, SolverClaims.Adaptive(tableau.Order) with { MaxStep = true }, delays)
{
    protected override double[][] Integrate<TEquations>(SolveRequest request, TEquations equations) =>
        AdaptiveRun.Integrate(
            request, equations, new Pair<TEquations>(request, equations, tableau, new(tableau, request.Initial)));

    private sealed class Pair<TEquations>(SolveRequest request, TEquations equations, Tableau tableau, Stepper stepper)
        : EmbeddedPair(tableau.Order, stepper.State, stepper.Next)
        where TEquations : struct, IEquations
    {
        public override ReadOnlySpan<double> Slope => stepper.FirstSlope;

        public override bool HasDenseOutput => tableau.Dense.Length > 0;

        public override void Restart(double t) => equations.Evaluate(t, stepper.State, stepper.FirstSlope);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double Attempt(double t, double end)
        {
            stepper.Step(equations, t, end - t);
            equations.Evaluate(end, stepper.Next, stepper.EndSlope);
            return stepper.SquaredError(end - t, request.RelativeTolerance, request.AbsoluteTolerance);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Accept(double t, double end)
        {
            equations.Record(stepper, t, end - t);
            stepper.Accept();
            stepper.EndSlope.CopyTo(stepper.FirstSlope);
        }

        public override StepPolynomial Polynomial(double t, double end) => stepper.Polynomial(t, end - t);
    }
}
