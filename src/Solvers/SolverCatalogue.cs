namespace PopVerify.Solvers;

/// <summary>The built-in solvers. None keeps state between solves.</summary>
internal static class SolverCatalogue
{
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

    public static ISolver? Find(string name) =>
        All.Concat(NonstandardSchemes.Variants).FirstOrDefault(solver => solver.Name == name);
}
