namespace PopVerify.Solvers;

/// <summary>The built-in solvers. None keeps state between solves.</summary>
internal static class SolverCatalogue
{
    /// <summary>Those that a default run verifies.</summary>
    public static ImmutableArray<ISolver> All { get; } =
    [
        new FixedStepSolver("euler", Tableaux.Euler),
        new FixedStepSolver("heun", Tableaux.Heun),
        new FixedStepSolver("rk4", Tableaux.Rk4),
        new AdaptiveSolver("dp5", Tableaux.DormandPrince5),
        new AdaptiveSolver("dp8", Tableaux.DormandPrince8),
        new RosenbrockSolver(),
        GaussSolver.Midpoint,
        GaussSolver.TwoStage,
        new FixedStepSolver("delay-rk4", Tableaux.Rk4, delays: true),
        new AdaptiveSolver("delay-dp5", Tableaux.DormandPrince5, delays: true),
        .. NonstandardSchemes.All,
        .. MathNetSolver.All,
    ];

    /// <summary>Every solver that can be asked for by name, each once: <see cref="All"/>, then the schemes' variants.</summary>
    public static IEnumerable<ISolver> WithVariants => All.Concat(NonstandardSchemes.Variants).DistinctBy(solver => solver.Name);

    public static ISolver? Find(string name) => WithVariants.FirstOrDefault(solver => solver.Name == name);
}
