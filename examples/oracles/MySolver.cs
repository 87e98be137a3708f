using PopVerify;

namespace Example;

/// <summary>Heun's method. It reads a delayed value from the straight line between two of its earlier steps.</summary>
public sealed class MySolver : ISolver
{
    public SolverClaims Claims => SolverClaims.FixedStep(order: 2) with { RungeKutta = true, Delay = true };

    public double[][] Solve(SolveRequest request)
    {
        var (start, h) = (request.Times[0], request.Step);
        List<double[]> steps = [request.Initial];

        double Past(int variable, double t)
        {
            var position = (t - start) / h;
            var k = Math.Min((int)position, steps.Count - 2);
            return position <= 0 || k < 0
                ? request.History(variable, t)
                : double.Lerp(steps[k][variable], steps[k + 1][variable], position - k);
        }

        double[] Slope(double t, double[] y)
        {
            var slope = new double[y.Length];
            request.Evaluate(t, y, [.. request.Delays.Select(delay => Past(delay.Variable, t - delay.Lag))], slope);
            return slope;
        }

        int StepsTo(double t) => (int)Math.Round((t - start) / h);
        for (var n = 0; n < StepsTo(request.Times[^1]); n++)
        {
            var (t, y) = (start + n * h, steps[n]);
            var k1 = Slope(t, y);
            var k2 = Slope(t + h, [.. y.Select((value, i) => value + h * k1[i])]);
            steps.Add([.. y.Select((value, i) => value + h / 2 * (k1[i] + k2[i]))]);
        }

        return [.. request.Times.Select(t => steps[StepsTo(t)])];
    }
}
