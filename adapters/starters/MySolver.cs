using PopVerify;

/// <summary>The explicit midpoint method. Put your own method in its place, and state its claims.</summary>
/// <remarks>To see a failure, change <c>t + h / 2</c> to <c>t</c>.</remarks>
public sealed class MySolver : ISolver
{
    public string Name => "my-solver";

    public SolverClaims Claims => SolverClaims.FixedStep(order: 2) with { RungeKutta = true, Backward = true };

    public double[][] Solve(SolveRequest request)
    {
        var y = request.Initial;
        var rows = new List<double[]> { y };
        foreach (var (start, end) in request.Times.Zip(request.Times.Skip(1)))
        {
            var steps = Math.Round(Math.Abs(end - start) / request.Step);
            var h = (end - start) / steps;
            for (var i = 0; i < steps; i++)
            {
                var t = start + i * h;
                double[] middle = [.. y.Zip(request.Derivative(t, y), (value, rate) => value + h / 2 * rate)];
                y = [.. y.Zip(request.Derivative(t + h / 2, middle), (value, rate) => value + h * rate)];
            }

            rows.Add(y);
        }

        return [.. rows];
    }
}
