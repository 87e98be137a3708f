using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A model at its default values, recognised from its equations as each kind of system that the papers treat.</summary>
internal sealed class ModelAnalysis
{
    /// <summary>Recognising a larger system takes too long, since each sample of it is a whole Jacobian.</summary>
    private const int MostVariables = 100;

    /// <exception cref="OracleRefusal">A lag is negative, or a value is not finite.</exception>
    public ModelAnalysis(Model model)
    {
        Problem = model.At([0, TimeScale.Span(model)]);
        Run = new(Problem);
        Search = OracleResult.Of(() => new EquilibriumSearch(Problem, Run.Path));
        Kolmogorov = OracleResult.Of(() => KolmogorovSystem.Of(WithinThePapers()));
        LotkaVolterra = Kolmogorov.Then(LotkaVolterraSystem.Of);
        Maturation = OracleResult.Of(() => MaturationProblem.Of(WithinThePapers()));
    }

    /// <summary>Over about one cycle.</summary>
    public Problem Problem { get; }

    public Model Model => Problem.Model;

    public LongRun Run { get; }

    public OracleResult<EquilibriumSearch> Search { get; }

    public OracleResult<KolmogorovSystem> Kolmogorov { get; }

    public OracleResult<LotkaVolterraSystem> LotkaVolterra { get; }

    public OracleResult<MaturationProblem> Maturation { get; }

    /// <summary>
    /// The papers' systems are recognised from samples of the equations, which would show no event and few switches.
    /// </summary>
    private Problem WithinThePapers() =>
        !Model.IsSmooth ? throw new OracleRefusal("The papers treat smooth equations, without switches, series or events.")
        : Model.Size > MostVariables ? throw new OracleRefusal($"The papers are applied to at most {MostVariables} variables.")
        : Problem;
}
