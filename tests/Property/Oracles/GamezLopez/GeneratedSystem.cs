using FsCheck;
using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

/// <summary>Equations and a start, written out so that a failing property prints a system that can be read.</summary>
internal sealed record GeneratedSystem(string Equations, double[] Start)
{
    /// <summary>Two competitors that satisfy (C1).</summary>
    public static Gen<GeneratedSystem> Competing { get; } =
        from a in Between(0.5, 2).ArrayOf(2)
        from own in Between(0.5, 2).ArrayOf(2)
        from share in Between(0.05, 0.8).ArrayOf(2)
        from start in Between(0.1, 4).ArrayOf(2)
        select new GeneratedSystem(
            FormattableString.Invariant($"x' = x*({a[0]} - {own[0]}*x - {share[0]}*{a[0]}*{own[1]}/{a[1]}*y);")
            + FormattableString.Invariant($"y' = y*({a[1]} - {own[1]}*y - {share[1]}*{a[1]}*{own[0]}/{a[0]}*x)"),
            start);

    /// <summary>Thousandths, so that they print as they are.</summary>
    public static Gen<double> Between(double low, double high) =>
        Gen.Choose((int)(low * 1000), (int)(high * 1000)).Select(k => k / 1000.0);

    /// <summary>Up to three prey and two predators that satisfy P1 to P3, in any order of the variables.</summary>
    /// <param name="seasonal">Whether the growth rates have the period 2.</param>
    /// <param name="linear">Whether the per-capita rates are linear; if not, the effects of others saturate.</param>
    public static Gen<GeneratedSystem> PredatorsAndPrey(bool seasonal, bool linear) =>
        from prey in Gen.Choose(1, 3)
        from size in Gen.Choose(prey + 1, prey + 2)
        from order in Gen.Shuffle(Enumerable.Range(0, size))
        from equations in Gen.CollectToArray(order.Select(i => Equation(i, prey, size, seasonal, linear)))
        from start in Between(0.1, 2).ArrayOf(size)
        select new GeneratedSystem(string.Join("; ", equations), start);

    public static KolmogorovSystem Recognise(string equations) =>
        new GeneratedSystem(equations, [.. equations.Split(';').Select(_ => 0.5)]).Kolmogorov();

    public static Trajectory Solution(Problem problem) =>
        Truth.Solve(problem).Sample(problem.Times);

    public static NUnit.Framework.Constraints.Constraint Refuses(string reason) =>
        Throws.TypeOf<OracleRefusal>().With.Message.Contains(reason);

    public Problem Until(double end) => WrittenModel.Of(Equations, Start).At(Problem.Grid(0, end, 20));

    public KolmogorovSystem Kolmogorov(double end = 1) => KolmogorovSystem.Of(Until(end));

    public LotkaVolterraSystem LotkaVolterra() => LotkaVolterraSystem.Of(Kolmogorov());

    public override string ToString() => $"{Equations} from {string.Join(", ", Start.Select(Figures.Exact))}";

    private static Gen<string> Equation(int i, int prey, int size, bool seasonal, bool linear) =>
        from growth in i < prey ? Between(0.8, 2) : Between(-0.3, 0.3)
        from own in Between(0.7, 2)
        from effects in Between(0, 0.5).ArrayOf(size)
        from phase in Between(0, 6)
        let others = effects.Select((effect, j) => j == i ? "" :
            $" {(i >= prey && j < prey ? '+' : '-')} {Figures.Exact(effect)}*x{j}{(linear ? "" : $"/(1 + x{j})")}")
        let season = seasonal ? $" + 0.6*sin(pi*t + {Figures.Exact(phase)})" : ""
        let crowding = $"{Figures.Exact(own)}*x{i}{(linear ? "" : "^2")}"
        select $"x{i}' = x{i}*({Figures.Exact(growth)}{season} - {crowding}{string.Concat(others)})";
}
