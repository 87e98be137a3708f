using System.Numerics;
using PopVerify.Models;

namespace PopVerify.Oracles;

internal enum Stability
{
    /// <summary>Every root has a negative real part.</summary>
    Stable,

    /// <summary>Some root has a positive real part.</summary>
    Unstable,

    /// <summary>
    /// The rightmost roots are a pair on the imaginary axis: small oscillations neither grow nor decay, to first order.
    /// </summary>
    Centre,

    /// <summary>
    /// Zero is a root for each direction of a family of equilibria, and every other root has a negative real part.
    /// </summary>
    AttractingFamily,

    /// <summary>The rightmost root is zero, so the linearisation decides nothing.</summary>
    Undecided,
}

/// <summary>Stability in the first approximation, from the characteristic roots at an equilibrium.</summary>
internal sealed class LocalStability
{
    /// <summary>The relative error of an equilibrium at worst, which is that of a double root.</summary>
    private const double StateError = 1e-7;

    /// <summary>The rounding error of a root, relative to the largest rate.</summary>
    private const double RootError = 1e-13;

    /// <exception cref="OracleRefusal">The equations have no derivative there, or the roots are out of reach.</exception>
    public LocalStability(FrozenField field, Equilibrium equilibrium)
    {
        Linearisation = field.Linearise(equilibrium.State);
        if (LiesOnSwitch(field, equilibrium.State))
        {
            throw new OracleRefusal("The equations jump or have a corner there.");
        }

        var roots = Linearisation.Roots();

        // A part of a root is zero when the equilibrium's own error could have caused it.
        var nudged = field.Linearise([.. equilibrium.State.Select((x, i) => x * (1 + StateError / (1 + i)))]);
        var moved = nudged.IsFinite ? nudged.Roots() : roots;
        var rounding = RootError * roots.Max(Complex.Abs);
        Complex Tidy(Complex root)
        {
            var error = moved.Min(other => (other - root).Magnitude) + rounding;
            return new(Math.Abs(root.Real) <= error ? 0 : root.Real, root.Imaginary <= error ? 0 : root.Imaginary);
        }

        Roots = [.. roots.Select(Tidy).OrderByDescending(root => root.Real).ThenByDescending(root => root.Imaginary)];
        Kind = Roots[0] switch
        {
            { Real: < 0 } => Stability.Stable,
            { Real: > 0 } => Stability.Unstable,
            { Imaginary: > 0 } => Stability.Centre,
            _ => Roots.Count(root => root.Real == 0) == equilibrium.Freedom ? Stability.AttractingFamily : Stability.Undecided,
        };
    }

    public LinearDelaySystem Linearisation { get; }

    /// <summary>From right to left, and of each complex pair the upper one.</summary>
    public ImmutableArray<Complex> Roots { get; }

    public Stability Kind { get; }

    /// <summary>Whether the linearisation fails to describe the equations just beside the state, on some side.</summary>
    private bool LiesOnSwitch(FrozenField field, double[] state)
    {
        // A zero is moved by the first number, and a slope that changes by the second share has a corner.
        const double NearZero = 1e-20, Corner = 1e-3;
        var model = field.Problem.Model;
        if (model.IsSmooth && !Formulas.BottomUp(field.Equations).Exists(node => node is Application { Function: Function.Abs }))
        {
            return false;
        }

        var slopes = Linearisation.Total;
        bool Differs(Func<int, double> direction)
        {
            double FromZero(int i) => NearZero * (model.IsPopulation ? Math.Abs(direction(i)) : direction(i));
            double[] beside = [.. state.Select((x, i) => x != 0 ? x * (1 + StateError * direction(i)) : FromZero(i))];
            double Explained(int row) => slopes.Row(row).Select((slope, i) => Math.Abs(slope * (beside[i] - state[i]))).Sum();
            return (field.Linearise(beside).Total - slopes).InfinityNorm() > Corner * slopes.InfinityNorm()
                || field.Derivative(beside).Where((rate, row) => Corner * Math.Abs(rate) > Explained(row) + NearZero).Any();
        }

        // Each variable moves by another amount, so that no symmetry hides the switch.
        return ((int[])[1, -1]).Any(sign => Differs(i => sign / (1.0 + i)) || Differs(i => sign * Math.Cos(2.4 * i + 1)));
    }
}
