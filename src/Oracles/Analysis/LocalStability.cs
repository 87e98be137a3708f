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

    /// <summary>Rounding splits a double root into two that differ by less than this share of their size.</summary>
    private const double SameRoot = 1e-6;

    /// <exception cref="OracleRefusal">The equations have no derivative there, or the roots are out of reach.</exception>
    public LocalStability(FrozenField field, Equilibrium equilibrium)
    {
        Linearisation = field.Linearise(equilibrium.State, dropsRoundOff: true);
        if (LiesOnSwitch(field, equilibrium.State))
        {
            throw new OracleRefusal("The equations jump or have a corner there.");
        }

        // A part of a root is zero when the error of the equilibrium, or of the computation, could have caused it.
        var roots = Linearisation.Roots();
        var moved = Neighbours(equilibrium).Select(state => Perturbed(field.Linearise(state))).Where(near => near.IsFinite)
            .Select(near => near.Roots()).ToList();
        var rounding = RootError * roots.Max(Complex.Abs);
        Complex Tidy(Complex root)
        {
            var error = rounding + Repeats(root, roots).Max(other => (other - root).Magnitude)
                + moved.Select(others => others.Min(other => (other - root).Magnitude)).DefaultIfEmpty().Max();
            return new(Math.Abs(root.Real) <= error ? 0 : root.Real, root.Imaginary <= error ? 0 : root.Imaginary);
        }

        Roots = [.. roots.Select(Tidy).OrderByDescending(root => root.Real).ThenByDescending(root => root.Imaginary)];
        if (Roots[0].Real == 0 && Roots.Any(root => root is { Real: 0, Imaginary: > 0 } && Repeats(root, Roots).Count() > 1))
        {
            throw new OracleRefusal("A pair of imaginary roots is repeated, so small oscillations may resonate and grow.");
        }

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

    /// <summary>The roots that are equal to one of them but for rounding, itself included.</summary>
    private static IEnumerable<Complex> Repeats(Complex root, ImmutableArray<Complex> roots) =>
        roots.Where(other => (other - root).Magnitude <= SameRoot * root.Magnitude);

    /// <summary>States that are as far from the one computed as the true equilibrium may be.</summary>
    private static IEnumerable<double[]> Neighbours(Equilibrium equilibrium)
    {
        // Two results of Newton's method may agree better than either does with the truth.
        const double Safety = 10;
        var state = equilibrium.State;
        yield return [.. state.Select((x, i) => x * (1 + StateError / (1 + i)))];
        if (equilibrium.Alternative is { } other
            && state.Where((x, i) => Math.Abs(other[i] - x) > StateError * Math.Abs(x)).Any())
        {
            yield return [.. state.Select((x, i) => x + Safety * (other[i] - x))];
            yield return [.. state.Select((x, i) => x - Safety * (other[i] - x))];
        }
    }

    /// <summary>
    /// With an irregular error of some fifty roundings in each entry. A repeated root moves far more than that, and so shows how
    /// few digits it has.
    /// </summary>
    private static LinearDelaySystem Perturbed(LinearDelaySystem system) =>
        system with { A = system.A.MapIndexed((i, j, slope) => slope * (1 + RootError / 10 * Math.Cos(i * i + 2.4 * j))) };

    /// <summary>Whether the linearisation fails to describe the equations just beside the state, on some side.</summary>
    private bool LiesOnSwitch(FrozenField field, double[] state)
    {
        // A variable at zero is moved by NearZero. A slope that changes by more than the share Corner has a corner there.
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
