using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// Equations of the form x_i' = x_i f_i(t, x), Gamez and Lopez (2002), (2), recognised from their values and so in any
/// algebraic form.
/// </summary>
/// <remarks>
/// Hypotheses about all positive states are tested, not proved: on <see cref="Samples"/>, a fixed set of states from a
/// millionth to a million times the start.
/// </remarks>
internal sealed class KolmogorovSystem
{
    /// <summary>A value this small beside the terms that it is made of is taken for their round-off.</summary>
    public const double Negligible = 1e-10;

    private const int SampleCount = 240;

    // Stands for an absent species where the formula is 0/0 at zero itself.
    private const double Trace = 1e-100;

    private static readonly int[] SampleDecades = [1, 3, 6];

    private readonly Expression[] ownSlopes;

    private KolmogorovSystem(Problem problem)
    {
        Problem = problem;
        ownSlopes = [.. problem.Model.Field.Equations.Select((equation, i) => equation.Derivative(new Variable(i)))];
        var forcing = new Forcing(problem);
        Period = forcing.LastChange == problem.Start && (forcing.Period == 0 || problem.Model.IsSmooth) ? forcing.Period : null;
        Samples = [.. DrawSamples()];
    }

    public Problem Problem { get; }

    public int Size => Problem.Size;

    /// <summary>The period of the seasons: 0 for an autonomous system, null when time enters in another way.</summary>
    public double? Period { get; }

    /// <summary>The times and positive states at which hypotheses are tested.</summary>
    public ImmutableArray<(double Time, double[] State)> Samples { get; }

    /// <exception cref="OracleRefusal">The equations have delays, or a species changes in its own absence.</exception>
    public static KolmogorovSystem Of(Problem problem)
    {
        if (!problem.Model.Events.IsEmpty)
        {
            throw new OracleRefusal("The model has events, which can take a solution across any bound of its equations.");
        }

        if (problem.Model.HasDelays)
        {
            throw new OracleRefusal("The equations have delays, so they are not a Kolmogorov system.");
        }

        var system = new KolmogorovSystem(problem);
        foreach (var (t, state) in system.Samples)
        {
            var derivative = system.Derivative(t, state);
            for (var i = 0; i < system.Size; i++)
            {
                var absent = system.Derivative(t, With(state, i, 0))[i];
                absent = double.IsFinite(absent) ? absent : system.Derivative(t, With(state, i, Trace))[i];
                if (Math.Abs(absent) > Negligible * Math.Abs(derivative[i]) + Math.Sqrt(Trace))
                {
                    var name = system.Name(i);
                    throw new OracleRefusal($"{name}' is not 0 when {name} is 0, so the equations are not a Kolmogorov system.");
                }
            }
        }

        return system;
    }

    public string Name(int species) => Problem.Model.Variables[species].Name;

    /// <summary>The per-capita rate f_i; where the species is absent, its limit.</summary>
    public double Rate(int species, double t, double[] state)
    {
        if (state[species] > Trace)
        {
            return Derivative(t, state)[species] / state[species];
        }

        var slope = Jacobian(t, With(state, species, 0))[species * Size + species];
        return double.IsFinite(slope) ? slope : Derivative(t, With(state, species, Trace))[species] / Trace;
    }

    /// <summary>
    /// The rate of a species that is absent from the state, or zero if it is only round-off. At an invasion threshold such as
    /// 0.1*3 = 0.3, the sign of the round-off would otherwise decide whether the species persists.
    /// </summary>
    public double RateWhenRare(int species, double t, double[] state) =>
        RoundedValue.Of(ownSlopes[species], leaf => leaf.Evaluate(t, state, Problem.Parameters.AsSpan())).ValueOrZero == 0
            ? 0
            : Rate(species, t, state);

    /// <summary>The sign of the effect of species j on the per-capita rate of species i, as element i n + j.</summary>
    public int[] EffectSigns(double t, double[] state)
    {
        var (derivative, jacobian) = (Derivative(t, state), Jacobian(t, state));
        return [.. Enumerable.Range(0, Size).SelectMany(i =>
        {
            // x_i x_j df_i/dx_j, so that all the effects on one species have the unit of its derivative.
            var effects = state.Select((x, j) => jacobian[i * Size + j] * x - (i == j ? derivative[i] : 0)).ToList();
            var noise = Negligible * (effects.Sum(Math.Abs) + Math.Abs(derivative[i]));
            return effects.Select(effect => effect > noise ? 1 : effect < -noise ? -1 : 0);
        })];
    }

    private static double[] With(double[] state, int species, double value) =>
        [.. state[..species], value, .. state[(species + 1)..]];

    private double[] Derivative(double t, double[] state)
    {
        var derivative = new double[Size];
        Problem.Model.Field.Compiled.Evaluate(t, state, Problem.Parameters.AsSpan(), [], derivative);
        return derivative;
    }

    private double[] Jacobian(double t, double[] state)
    {
        var matrix = new double[Size * Size];
        Problem.Model.Field.Jacobian(t, state, Problem.Parameters.AsSpan(), [], matrix);
        return matrix;
    }

    private IEnumerable<(double, double[])> DrawSamples()
    {
        var random = new Random(Seed: 1);
        for (var k = 0; k < SampleCount; k++)
        {
            var decades = SampleDecades[k % SampleDecades.Length];
            var t = Problem.Start + random.NextDouble() * (Period ?? Problem.End - Problem.Start);
            double[] state =
                [.. Problem.Initial.Select(x => (x > 0 ? x : 1) * Math.Pow(10, decades * (2 * random.NextDouble() - 1)))];
            var derivative = Derivative(t, state);

            // Far from the start a value that is not finite is more likely an overflow than a gap in the domain.
            if (Array.TrueForAll(derivative, double.IsFinite))
            {
                yield return (t, state);
            }
            else if (decades == SampleDecades[0])
            {
                throw new OracleRefusal(
                    "The equations are not defined for all positive populations, as a Kolmogorov system's are.");
            }
        }
    }
}
