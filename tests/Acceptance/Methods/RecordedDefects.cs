using PopVerify.Solvers;

namespace PopVerify.Tests.Acceptance;

/// <summary>The defects that only a solver's calls reveal, or that they explain exactly.</summary>
internal static class RecordedDefects
{
    public static IEnumerable<Defect> All()
    {
        var pair = TableauSolver.Adaptive("Cash-Karp 5(4)");
        var limited = pair with { Claims = pair.Claims with { MaxStep = true }, FirstStep = 0.1 };
        return
        [
            new(pair.With("a[6,4]", _ => 44257 / 110592.0) with { Name = "cash-karp-swapped-digits" },
                "method", "a[6,4] is 44257/110592"),
            new(pair.With("a[5,3]", value => value * (1 + 1e-9))
                with { Name = "no-claims-nine-digits", Claims = SolverClaims.Adaptive() },
                "method", "a[5,3] has only 9 correct digits"),
            new(new Marcher("ab3-swapped-digits", SolverClaims.FixedStep(3),
                    () => Methods.AdamsBashforth([32 / 12.0, -16 / 12.0, 5 / 12.0], Tableaux.Rk4)),
                "method", "b[1], the weight of f[n], is 8/3"),
            new(pair with { Name = "twenty-times-lax", Laxness = (20, 20) }, "step-control", "scaled down"),
            new(pair with { Name = "keeps-twenty-tolerances", AcceptsUpTo = 20 }, "step-control", "should reject"),
            new(limited with { Name = "first-step-unlimited", Overrun = (2, 1) }, "longest-step", null),
        ];
    }
}
