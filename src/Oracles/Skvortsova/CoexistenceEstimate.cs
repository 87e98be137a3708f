using MathNet.Numerics.LinearAlgebra;

namespace PopVerify.Oracles;

/// <summary>Skvortsova's Theorems 2a and 2b: a domain that (x0, y0, z0) attracts, and how fast.</summary>
internal sealed class CoexistenceEstimate
{
    /// <summary>The search for constants halves its stride from the first to the last, in the logits of their shares.</summary>
    private const double FirstStride = 1, LastStride = 1.0 / 16;

    /// <summary>
    /// Keeps each constant a thousandth of its range from its ends, where round-off would decide the hypotheses.
    /// </summary>
    private const double LargestLogit = 7;

    private readonly MaturationSystem system;
    private readonly double leastOfH;

    /// <summary>Each free constant is given as a share, strictly between 0 and 1, of the most that it may be.</summary>
    /// <exception cref="OracleRefusal">
    /// The reproduction number is not between 1 and 3, or a share is outside its range.
    /// </exception>
    public CoexistenceEstimate(MaturationSystem system, double h12Share, double fadingShare, double muShare)
    {
        (this.system, H12) = (system, h12Share * CoexistenceMatrices.H12Bound(system));
        var matrices = new CoexistenceMatrices(system, H12);
        if (!(h12Share is > 0 and < 1 && fadingShare is > 0 and < 1 && muShare is > 0 and < 1 && matrices.ArePositiveDefinite))
        {
            throw new OracleRefusal("Theorem 2 needs constants for which H and C are positive definite in double precision.");
        }

        // A k above c_min/|H| would not raise epsilon.
        var (h, d) = (matrices.H, system.D);
        var k = fadingShare * Math.Min(matrices.FadingBound, matrices.C(0).LeastEigenvalue() / h.L2Norm());
        var leastOfC = matrices.C(k).LeastEigenvalue();
        (Mu, leastOfH) = (muShare * d * d * leastOfC / matrices.Coupling, h.LeastEigenvalue());
        Functional = new(
            h, matrices.B.Transpose() * matrices.B + Matrix<double>.Build.DenseOfDiagonalArray([0, Mu]), k, system.Tau);
        Epsilon = Math.Min((1 - muShare) * leastOfC / h.L2Norm(), k);
        Q = Math.Sqrt(h[0, 0]) / leastOfH * (system.R / system.K + double.Hypot(system.R / system.K, system.P));
        PreyMargin = Mu * system.Coexistence.X / (d * d) * Math.Exp(-k * system.Tau / 2);
        LargestRoot = 1 / (1 / (PreyMargin * Math.Sqrt(leastOfH)) + Q / Epsilon);
        Radius = Math.Min(PreyMargin, LargestRoot / Math.Sqrt(Functional.Norm));
    }

    public double H12 { get; }

    public double Mu { get; }

    public KrasovskiiFunctional Functional { get; }

    /// <summary>Prey and adults converge at least at half this rate.</summary>
    public double Epsilon { get; }

    /// <summary>Juveniles converge at least at this rate, but for a factor linear in time.</summary>
    public double Gamma => Math.Min(Epsilon / 2, system.C);

    /// <summary>Every continuous past that stays within this distance of (x0, y0) is in the attraction domain.</summary>
    public double Radius { get; }

    private double Q { get; }

    /// <summary>The first condition of Theorem 2a: the bound on |u| in the past.</summary>
    private double PreyMargin { get; }

    /// <summary>Its second and third, solved for sqrt V(0).</summary>
    private double LargestRoot { get; }

    /// <summary>The estimate with the constants that give the largest <see cref="Radius"/> that a pattern search finds.</summary>
    /// <exception cref="OracleRefusal">The reproduction number is not between 1 and 3.</exception>
    public static CoexistenceEstimate Widest(MaturationSystem system)
    {
        static double Share(double logit) => 1 / (1 + Math.Exp(-logit));
        CoexistenceEstimate At(double[] logits) => new(system, Share(logits[0]), Share(logits[1]), Share(logits[2]));

        // Epsilon is a minimum of two terms, and the ridge where they meet can be followed only by diagonal moves.
        int[] signs = [-1, 0, 1];
        List<int[]> moves =
            [.. from i in signs from j in signs from k in signs where (i, j, k) != (0, 0, 0) select new[] { i, j, k }];
        var (place, best) = (new double[3], At([0, 0, 0]));
        for (var stride = FirstStride; stride >= LastStride;)
        {
            var next = moves.Select(move => place.Zip(move, (logit, sign) => logit + sign * stride).ToArray())
                .Where(logits => logits.Max(Math.Abs) <= LargestLogit)
                .Select(logits => (Place: logits, Estimate: At(logits)))
                .MaxBy(candidate => candidate.Estimate.Radius);
            (place, best, stride) = next.Estimate.Radius > best.Radius
                ? (next.Place, next.Estimate, stride)
                : (place, best, stride / 2);
        }

        return best;
    }

    /// <summary>The envelopes of Theorems 2a and 2b for a problem of the same system.</summary>
    /// <exception cref="OracleRefusal">Its past is outside the attraction domain.</exception>
    public ImmutableArray<Envelope> Envelopes(MaturationProblem problem)
    {
        problem.Past.RequireContinuity();
        var ((x0, y0, z0), past, start) = (system.Coexistence, problem.Past, problem.Start);
        var root = Math.Sqrt(Functional.Of(s => Vector<double>.Build.Dense([past.At(s).X - x0, past.At(s).Y - y0])));
        if (!(root <= LargestRoot && past.Maximum(state => Math.Abs(state.X - x0)) <= PreyMargin))
        {
            throw new OracleRefusal(
                "The past is outside the attraction domain of Theorem 2: it strays "
                + $"{Figures.Brief(past.Maximum(Distance))} from the equilibrium, and the radius is {Figures.Brief(Radius)}.");
        }

        var reach = root / (Math.Sqrt(leastOfH) * (1 - Q / Epsilon * root));
        var beta = system.B * system.P * (y0 + PreyMargin) + Math.Abs(system.C - system.D + system.B * system.P * x0);
        return
        [
            new("Theorem 2a", "|(x - x0, y - y0)|", Distance, t => reach * Math.Exp(-Epsilon * t / 2)),
            new("Theorem 2b", "|z - z0|", state => Math.Abs(state.Z - z0),
                t => (Math.Abs(start.Y - y0 + start.Z - z0) + reach * (1 + beta * t)) * Math.Exp(-Gamma * t)),
        ];

        double Distance(Stages state) => double.Hypot(state.X - x0, state.Y - y0);
    }
}
