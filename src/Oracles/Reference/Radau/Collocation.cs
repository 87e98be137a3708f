using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PopVerify.Oracles;

/// <summary>The stage equations of one step, D Z = h f(y + Z), and their solution by the simplified Newton iteration.</summary>
internal sealed class Collocation
{
    /// <summary>The iteration ends when it changes no variable by more than this share of the error that it is allowed.</summary>
    private const double Converged = 0.1;

    private const int MostIterations = 40;

    /// <summary>The iteration is given up when this many rounds in a row have not halved its smallest correction.</summary>
    private const int MostIdleIterations = 3;

    /// <summary>No step is asked to beat this many times the largest sample of its rounding errors.</summary>
    private const double NoiseAllowance = 16;

    private static readonly DoubleDouble8[] Nodes =
    [
        DoubleDouble8.Of(lane => RadauTableau.Nodes[lane]),
        DoubleDouble8.Of(lane => RadauTableau.Nodes[DoubleDouble8.Count + lane]),
    ];

    private readonly RunState run;
    private readonly SparseJacobian jacobian;
    private readonly EliminationOrder order;
    private readonly NewtonMatrix matrix;
    private readonly DoubleDouble8[] increments;
    private readonly Vector512<double>[] corrections;
    private readonly double[] middle;

    /// <param name="run">Where the steps begin.</param>
    /// <param name="piece">The equations.</param>
    /// <param name="earlier">
    /// Those of an earlier piece, whose linear algebra serves again if the instructions are the same.
    /// </param>
    public Collocation(RunState run, SmoothPiece piece, Collocation? earlier)
    {
        (this.run, Piece, Values, middle) = (run, piece, new(piece), new double[piece.Values.Length]);
        var size = run.State.Length;
        (increments, corrections) = (new DoubleDouble8[2 * size], new Vector512<double>[2 * size]);
        (Tolerances, Noise) = (new double[size], new double[size]);
        if (earlier is not null && earlier.Piece.IsSteady.AsSpan().SequenceEqual(piece.IsSteady)
            && earlier.Piece.Body.AsSpan().SequenceEqual(piece.Body))
        {
            (jacobian, order, matrix) = (earlier.jacobian, earlier.order, earlier.matrix);
        }
        else
        {
            jacobian = new(piece);
            order = new(jacobian.Columns);
            matrix = new(jacobian, order);
        }
    }

    public SmoothPiece Piece { get; }

    /// <summary>The caller writes the delayed values here. The other slots are as the last iteration found them.</summary>
    public StageValues Values { get; }

    /// <summary>Each variable's share of the error that a step is allowed, in proportion to its size.</summary>
    public double[] Tolerances { get; }

    /// <summary>The rest of that error: what rounding causes, and no shorter step would cure.</summary>
    public double[] Noise { get; }

    public int Iterations { get; private set; }

    /// <summary>Z: a variable at each stage, less its value at the start.</summary>
    public ReadOnlySpan<DoubleDouble8> Increments(int variable) => increments.AsSpan(2 * variable, 2);

    /// <summary>Solves for a step of this length. The first guess continues the step before, if one is given.</summary>
    public bool Solve(DoubleDouble length, Segment? previous)
    {
        var step = length.Scaled(run.Direction);
        Predict(length, previous);
        Evaluate();
        Values.CopyMiddle(middle);
        jacobian.Update(middle);
        matrix.Factorise(step.Hi);
        Values.SampleNoise(jacobian, middle, run.Precision.ImplicitTolerance, step.Hi, corrections);
        matrix.Solve(corrections);
        for (var i = 0; i < Noise.Length; i++)
        {
            Noise[i] = NoiseAllowance * Largest(corrections[2 * i], corrections[2 * i + 1]);
        }

        run.Work.SpendOnFactors(Piece, jacobian.Operations + order.Operations, matrix.Entries);
        var (smallest, idle) = (double.PositiveInfinity, 0);
        for (Iterations = 1; Iterations <= MostIterations && idle < MostIdleIterations; Iterations++)
        {
            run.Work.SpendOnStages(Piece, matrix.Entries);
            var correction = Improve(step);
            if (!(correction > Converged))
            {
                return correction <= Converged;
            }

            (smallest, idle) = correction < smallest / 2 ? (correction, 0) : (smallest, idle + 1);
            Evaluate();
        }

        return false;
    }

    /// <summary>Brings <see cref="Values"/> up to date with the increments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        for (var k = 0; k < increments.Length; k++)
        {
            Values[k / 2][k % 2] = increments[k] + run.State[k / 2];
        }

        Values.Evaluate();
    }

    /// <summary>
    /// What errors that arise evenly over the step have become by its end. Those of fast modes have mostly died out.
    /// </summary>
    public void Propagate(double[] errors)
    {
        for (var k = 0; k < corrections.Length; k++)
        {
            corrections[k] = Vector512.Create(errors[k / 2]);
        }

        matrix.Solve(corrections);
        for (var i = 0; i < errors.Length; i++)
        {
            errors[i] = corrections[2 * i + 1][DoubleDouble8.Count - 1];
        }
    }

    /// <summary>The largest absolute value in any lane, or NaN if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Largest(Vector512<double> first, Vector512<double> second)
    {
        var eight = Vector512.Max(Vector512.Abs(first), Vector512.Abs(second));
        var four = Vector256.Max(eight.GetLower(), eight.GetUpper());
        var two = Vector128.Max(four.GetLower(), four.GetUpper());
        return Math.Max(two[0], two[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(DoubleDouble length, Segment? previous)
    {
        for (var half = 0; half < 2; half++)
        {
            Values[Piece.Layout.Elapsed][half] =
                DoubleDouble8.MultiplyAdd(Nodes[half], length.Scaled(run.Direction), run.Place.Scaled(run.Direction));
            var s = previous is null
                ? default
                : DoubleDouble8.MultiplyAdd(Nodes[half], length.Scaled(1 / previous.Unit), previous.Argument(run.Place));
            for (var i = 0; i < run.State.Length; i++)
            {
                var series = previous is null ? run.State.AsSpan(i, 1) : previous.Series(i);
                DoubleDouble8 value = default;
                for (var k = series.Length - 1; k >= 0; k--)
                {
                    value = DoubleDouble8.MultiplyAdd(value, s, series[k]);
                }

                increments[2 * i + half] = value - run.State[i];
            }
        }
    }

    /// <summary>One iteration. Gives its largest correction, in allowed errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Improve(DoubleDouble step)
    {
        Span<DoubleDouble8> slopes = [default, default];
        for (var i = 0; i < Noise.Length; i++)
        {
            StageMatrix.Differentiation.Multiply(Increments(i), slopes);
            for (var half = 0; half < 2; half++)
            {
                corrections[2 * i + half] = -DoubleDouble8.MultiplyAdd(Values[Piece.Rates[i]][half], -step, slopes[half]).Hi;
            }
        }

        matrix.Solve(corrections);
        for (var k = 0; k < increments.Length; k++)
        {
            increments[k] += new DoubleDouble8(corrections[k], default);
        }

        var largest = 0.0;
        for (var i = 0; i < Noise.Length; i++)
        {
            var start = Vector512.Create(run.State[i].Hi);
            var size = Math.Max(Math.Abs(start[0]), Largest(start + increments[2 * i].Hi, start + increments[2 * i + 1].Hi));
            Tolerances[i] = run.Precision.ImplicitTolerance * size;
            var allowed = Tolerances[i] + Noise[i] / Converged + StepSize.Negligible;
            largest = Math.Max(largest, Largest(corrections[2 * i], corrections[2 * i + 1]) / allowed);
        }

        return largest;
    }
}
