using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// A problem whose equations are the Gourley-Kuang model, under any names, in any order and any algebraic form.
/// </summary>
internal sealed class MaturationProblem
{
    /// <summary>Equations agree when they differ by less than this share of their terms: well above round-off.</summary>
    private const double Agreement = 1e-9;

    /// <summary>Stands for zero, where a formula may be 0/0.</summary>
    private const double Trace = 1e-50;

    /// <summary>The states at which the equations are compared, spread over three decades either side of the start.</summary>
    private const int Samples = 40, Decades = 3;

    private MaturationProblem(Problem problem, MaturationSystem system, ImmutableArray<int> order)
    {
        (Problem, System, Order) = (problem, system, order);
        Past = new(this);
    }

    public Problem Problem { get; }

    public MaturationSystem System { get; }

    /// <summary>The places of x, y and z among the model's variables.</summary>
    public ImmutableArray<int> Order { get; }

    public InitialPast Past { get; }

    public Stages Start => StagesOf(Problem.Initial);

    /// <exception cref="OracleRefusal">The equations are others; the message says how they differ.</exception>
    public static MaturationProblem Of(Problem problem)
    {
        var lags = problem.Delays.Select(delay => delay.Lag).Distinct().ToList();
        var mismatch = problem.Size != 3 ? $"three variables (prey, adults and juveniles), and this has {problem.Size}"
            : lags.Count != 1 ? $"exactly one lag, and this has {lags.Count}"
            : !problem.Model.Field.IsAutonomous ? "constant rates, and these depend on time"
            : !problem.Model.IsSmooth ? "no switch or event, and this has some"
            : null;
        if (mismatch is not null)
        {
            throw new OracleRefusal($"The Gourley-Kuang model has {mismatch}.");
        }

        var field = new FrozenField(problem);
        foreach (var (x, y) in new[] { (0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1) })
        {
            ImmutableArray<int> order = [x, y, 3 - x - y];
            var terms = Coefficients.Read(field, order);
            if (terms.P != 0 && terms.E != 0 && terms.Reproduce(field, order))
            {
                var system = new MaturationSystem(
                    terms.R, terms.R / terms.Crowding, terms.P, terms.Births / terms.P, terms.C, terms.D, lags[0]);
                return Math.Abs(terms.E - system.E) <= Agreement * system.E
                    ? new(problem, system, order)
                    : throw new OracleRefusal(
                        "In the Gourley-Kuang model the share of juveniles that mature is exp(-c tau) = "
                        + $"{Figures.Brief(system.E / terms.Births, 10)}; here it is "
                        + $"{Figures.Brief(terms.E / terms.Births, 10)}.");
            }
        }

        throw new OracleRefusal(
            "In no order of the variables are the equations x' = rx(1 - x/K) - pxy, y' = e x(t-tau) y(t-tau) - dy, z' = "
            + "bpxy - e x(t-tau) y(t-tau) - cz.");
    }

    public Stages StagesOf(IReadOnlyList<double> state) => new(state[Order[0]], state[Order[1]], state[Order[2]]);

    /// <summary>The model's own name for x (0), y (1) or z (2).</summary>
    public string Name(int stage) => Problem.Model.Variables[Order[stage]].Name;

    private sealed record Coefficients(double R, double Crowding, double P, double Births, double C, double D, double E)
    {
        public static Coefficients Read(FrozenField field, ImmutableArray<int> order)
        {
            var (x, y, z) = (order[0], order[1], order[2]);
            double[] ones = [1, 1, 1], traces = [Trace, Trace, Trace];
            double Slope(int i) =>
                field.Evaluate(field.Equations[i].Derivative(new Variable(i)), field.Arguments(traces, traces));
            double Curvature(int equation, int i, int j) => field.Evaluate(
                field.Equations[equation].Derivative(new Variable(i)).Derivative(new Variable(j)), field.Arguments(ones, ones));
            IEnumerable<int> Delayed(int variable) =>
                field.Problem.Delays.Index().Where(delay => delay.Item.Variable == variable).Select(delay => 3 + delay.Index);

            var maturing = Delayed(x).Sum(i => Delayed(y).Sum(j => Curvature(y, i, j)));
            return new(
                Slope(x), -Curvature(x, x, x) / 2, -Curvature(x, x, y), Curvature(z, x, y), -Slope(z), -Slope(y), maturing);
        }

        public bool Reproduce(FrozenField field, ImmutableArray<int> order)
        {
            var random = new Random(Seed: 1);
            double[] Draw() =>
                [.. field.Problem.Initial.Select(x => (x > 0 ? x : 1) * Math.Pow(10, Decades * (2 * random.NextDouble() - 1)))];
            return Enumerable.Range(0, Samples).All(_ =>
            {
                var (now, then) = (Draw(), Draw());
                var (x, y, z, maturing) = (now[order[0]], now[order[1]], now[order[2]], E * then[order[0]] * then[order[1]]);
                double[][] terms =
                    [[R * x, -Crowding * x * x, -P * x * y], [maturing, -D * y], [Births * x * y, -maturing, -C * z]];
                return order.Zip(terms).All(pair =>
                    Math.Abs(field.Evaluate(field.Equations[pair.First], field.Arguments(now, then)) - pair.Second.Sum())
                        <= Agreement * pair.Second.Sum(Math.Abs));
            });
        }
    }
}
