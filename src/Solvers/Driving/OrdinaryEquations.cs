using System.Runtime.CompilerServices;

namespace PopVerify.Solvers;

/// <summary>Equations that need no past and have no breakpoints.</summary>
internal readonly struct OrdinaryEquations(SolveRequest request) : IEquations
{
    public double LongestStep => double.PositiveInfinity;

    public double NextBreak(double t, double end) => end;

    public void Begin(double t, double h)
    {
    }

    public double Inside(double t) => t;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> derivative) => request.Evaluate(t, y, derivative);

    public void Record(Stepper stepper, double t, double h)
    {
    }
}
