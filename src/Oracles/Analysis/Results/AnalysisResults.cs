using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>All that <c>popverify analyze</c> reports of a model. A report draws it, and computes nothing more.</summary>
internal sealed class AnalysisResults
{
    // The long run and the equilibria, their stability, the invariants, the brackets and observers, and the delays.
    private const int Stages = 5;

    /// <param name="model">With the parameters and the start as its default values.</param>
    /// <param name="progress">Is told how many stages are done, and of how many.</param>
    /// <exception cref="OracleRefusal">A lag is negative, or a value is not finite.</exception>
    public AnalysisResults(Model model, Action<int, int>? progress = null)
    {
        progress?.Invoke(0, Stages);
        var analysis = new ModelAnalysis(model);
        (Problem, Solution) = (analysis.Problem, new(analysis));
        progress?.Invoke(1, Stages);
        Equilibria = analysis.Search.Then(search => new EquilibriumResults(search));
        progress?.Invoke(2, Stages);
        FoundInvariants = OracleResult.Of(() => InvariantSearch.Find(analysis.Problem, analysis.Run.Path));
        progress?.Invoke(3, Stages);
        FoodChain = analysis.LotkaVolterra.Then(FoodChainLaws.Of);
        Brackets = analysis.Kolmogorov.Then(system => new BracketResults(analysis, system));
        BlockBrackets = analysis.LotkaVolterra.Then(system => new BlockBracketResults(BlockScheme.Of(system)));
        Observers = analysis.LotkaVolterra.Then(system => new ObserverResults(analysis, Competitors.Of(system)));
        progress?.Invoke(4, Stages);
        Maturation = analysis.Maturation.Then(problem => new MaturationResults(analysis, problem));
        DelayScans = model.HasDelays && Maturation.Value is null ? analysis.Search.Then(Scan) : null;
    }

    public Problem Problem { get; }

    public Model Model => Problem.Model;

    public SolutionResults Solution { get; }

    public OracleResult<EquilibriumResults> Equilibria { get; }

    /// <summary>Those that the model does not state.</summary>
    public OracleResult<IReadOnlyList<Expression>> FoundInvariants { get; }

    public OracleResult<FoodChainLaws> FoodChain { get; }

    public OracleResult<BracketResults> Brackets { get; }

    public OracleResult<BlockBracketResults> BlockBrackets { get; }

    public OracleResult<ObserverResults> Observers { get; }

    public OracleResult<MaturationResults> Maturation { get; }

    /// <summary>Null if the model has no delay, or if <see cref="Maturation"/> gives its critical delays exactly.</summary>
    public OracleResult<IReadOnlyList<(Equilibrium Point, DelayScan Scan)>>? DelayScans { get; }

    private static IReadOnlyList<(Equilibrium Point, DelayScan Scan)> Scan(EquilibriumSearch search)
    {
        // Each scan is a hundred eigenvalue problems.
        const int MostScanned = 4;
        var scans = search.Equilibria.Where(rest => rest.Freedom == 0).Take(MostScanned)
            .Select(rest => (Point: rest, Scan: new DelayScan(search, rest)))
            .Where(entry => entry.Scan.Points.Length > 1)
            .ToList();
        return scans.Count > 0
            ? scans
            : throw new OracleRefusal("No isolated equilibrium could be followed as the lag changes.");
    }
}
