using PopVerify.Oracles;
using PopVerify.Verification;
using static PopVerify.Reports.AnalysisDraft;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Reports;

/// <summary>The odd and even levels of Gamez and Lopez, and what they prove.</summary>
internal static class BracketsSection
{
    private const int PlottedLevels = 4, PlottedVariables = 2;

    public static void Write(AnalysisDraft draft)
    {
        draft.Write("Odd and even brackets", draft.Analysis.Brackets, brackets => Write(draft, brackets));
        draft.Write("The block scheme", draft.Analysis.BlockBrackets, brackets => Write(draft, brackets));
    }

    private static void Write(AnalysisDraft draft, BracketResults brackets)
    {
        var (levels, limits, roles, period) = (brackets.Levels, brackets.Limits, brackets.Roles, brackets.Period);
        static double[] AtStart(ImmutableArray<PeriodicFunction> level) => [.. level.Select(bound => bound.At(0))];
        var kind = brackets.IsLotkaVolterra ? "Lotka-Volterra" : "Kolmogorov";
        var cast = roles.Predators.IsEmpty
            ? ", without predators"
            : $". Prey: {draft.Names(roles.Prey)}. Predators: {draft.Names(roles.Predators)}";
        draft.Conclusions.Add(Conclude(draft, limits, period));
        draft.Heading("Odd and even brackets");
        draft.Say(
            $"It is a {kind} system that meets P1 to P3 of Gámez and López{cast}. Every positive solution ends up below "
            + "each odd level and above each even one."
            + (brackets.IsLotkaVolterra ? "" : $" The hypotheses were tested at {brackets.TestedStates} states, not proved.")
            + (period > 0 ? $" The levels have period {Number(period)}; the table gives them at t = 0." : ""));
        var (odd, even) = limits.IsSettled ? ("odd limit", "even limit") : ($"{limits.Level - 1}", $"{limits.Level}");
        draft.Blocks.Add(LevelTable(draft, levels.Select(AtStart), (odd, AtStart(limits.Upper)), (even, AtStart(limits.Lower))));

        var path = brackets.Path;
        Series Bound(int level, int i) =>
            Series.Of($"level {level}", SeriesStyle.Line, path.Times, path.Times.Select(levels[level - 1][i].At));
        draft.Blocks.Add(Plots(draft.Shown.Take(PlottedVariables).Select(i => OverTime(
            $"The brackets of {draft.Name(i)}",
            new(draft.Name(i)),
            Enumerable.Range(1, PlottedLevels).Select(level => Bound(level, i))
                .Append(Curve("solution", path, state => state[i], SeriesStyle.Guide))))));
    }

    private static string Conclude(AnalysisDraft draft, Enclosure limits, double period)
    {
        var attractor = limits.Meets
            ? $" They meet, so one {(period > 0 ? "periodic solution" : "equilibrium")} attracts every positive solution."
            : "";
        var unbounded = Enumerable.Range(0, limits.Lower.Length).Where(i => limits.Lower[i].Maximum == 0);
        var claim = limits.Lower.Length == 1 ? "persistence" : "coexistence";
        return limits.ProvesCoexistence ? $"The brackets prove {claim}.{attractor}"
            : !limits.Extinct.IsEmpty ? $"The brackets prove the extinction of {draft.Names(limits.Extinct)}.{attractor}"
            : $"The brackets do not prove {claim}, nor rule it out: the lower one stays at 0 for {draft.Names(unbounded)}.";
    }

    private static void Write(AnalysisDraft draft, BlockBracketResults brackets)
    {
        var (scheme, levels) = (brackets.Scheme, brackets.Levels.Select(level => level.ToArray()));
        draft.Heading("Brackets of the block scheme");
        draft.Say(
            $"With {draft.Name(scheme.Predator)} as the one predator, its self-limitation {Number(scheme.Gamma)} is above "
            + $"the bound {Number(scheme.GammaBound)} of Gámez and López's annex. So the levels enclose a positive "
            + $"equilibrium, and each multiplies the error by {Number(scheme.ErrorFactor)}. They do not show that the "
            + "equilibrium attracts.");
        draft.Blocks.Add(LevelTable(draft, levels, ("limit", [.. brackets.Limit])));
    }

    private static Block.Table LevelTable(AnalysisDraft draft, IEnumerable<double[]> levels, params (string, double[])[] last) =>
        Table(
        ["Level", .. draft.Analysis.Model.Variables.Select(variable => variable.Name)],
        levels.Select((state, k) => ($"{k + 1}", state)).Concat<(string Label, double[] State)>(last)
            .Select(row => (string[])[row.Label, .. row.State.Select(Number)]));
}
