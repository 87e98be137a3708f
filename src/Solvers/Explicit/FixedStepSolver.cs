using System.Runtime.CompilerServices;

namespace PopVerify.Solvers;

/// <summary>An explicit Runge-Kutta method at a fixed step.</summary>
/// <param name="name">The solver's name.</param>
/// <param name="tableau">The method.</param>
/// <param name="delays">Whether it takes delay equations, for which the method needs dense output.</param>
internal sealed class FixedStepSolver(string name, Tableau tableau, bool delays = false)
    : OneStepSolver(name, SolverClaims.FixedStep(tableau.Order), delays)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double[][] Integrate<TEquations>(SolveRequest request, TEquations equations)
    {
        if (request.Step > equations.LongestStep * (1 + 1e-9))
        {
            throw new ArgumentException("The step is longer than the shortest lag.");
        }

        var grid = new FixedGrid(request);
        var stepper = new Stepper(tableau, request.Initial);
        var rows = new double[request.Times.Length][];
        var watch = EventWatch.For(request);
        var isPlain = watch is null && request.Delays.Count == 0 && !HasSwitches(request);
        var (step, t) = (0L, request.Times[0]);
        for (var output = 0; output < rows.Length; output++)
        {
            for (var last = grid.StepsTo(output); step < last; step++)
            {
                if (isPlain)
                {
                    Attempt(stepper, equations, grid.TimeAt(step), grid.Step);
                    stepper.Accept();
                    continue;
                }

                // An event on an output time must not be missed by the grid's rounding.
                var end = step + 1 == last ? request.Times[output] : grid.TimeAt(step + 1);
                while (t != end)
                {
                    t = AdvanceToBreak(stepper, equations, watch, t, end);
                }
            }

            rows[output] = [.. stepper.State];
        }

        return rows;
    }

    // A breakpoint, a stop or an event inside a step splits it.
    private static double AdvanceToBreak<TEquations>(
        Stepper stepper, TEquations equations, EventWatch? watch, double t, double end)
        where TEquations : struct, IEquations
    {
        end = equations.NextBreak(t, end);
        Attempt(stepper, equations, t, end - t);
        end = watch?.Cut(t, end, stepper.Next, sooner => stepper.Step(equations, t, sooner - t)) ?? end;
        equations.Record(stepper, t, end - t);
        stepper.Accept();
        watch?.Fire(end, stepper.State);
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Attempt<TEquations>(Stepper stepper, TEquations equations, double t, double h)
        where TEquations : struct, IEquations
    {
        equations.Begin(t, h);
        equations.Evaluate(t, stepper.State, stepper.FirstSlope);
        stepper.Step(equations, t, h);
    }
}
