using System.Numerics;
using PopVerify.Oracles;
using static PopVerify.Reports.AnalysisDraft;

namespace PopVerify.Reports;

/// <summary>The equilibria, their stability, and the estimates of how fast the stable ones attract.</summary>
internal static class EquilibriaSection
{
    private const int MostRoots = 3;

    public static void Write(AnalysisDraft draft) => draft.Write("Equilibria", draft.Analysis.Equilibria, results =>
    {
        var kind = draft.Analysis.Model.IsPopulation ? " with no negative population" : "";
        var (search, listed) = (results.Search, results.Listed);
        var opening = search.Equilibria switch
        {
            var all when all.Length > listed.Length => $"Of the {listed.Length} equilibria{kind} found nearest to the start",
            var all when all.Any(rest => rest.Freedom > 0) => $"The equilibria{kind} are not all isolated. Of those listed",
            [_] => $"1 equilibrium{kind} was found",
            var all => $"{all.Length} equilibria{kind} were found",
        };
        var tally = listed.GroupBy(entry => Word(entry.Local.Value)).Select(group => $"{group.Count()} {group.Key}");
        string?[] limits =
        [
            search.HoldsAfter is { } change ? $"after t = {Figures.Brief(change, 4)}, when they stop changing" : null,
            draft.Analysis.Model.Events.IsEmpty ? null : "without the events",
        ];
        var scope = string.Join(", and ", limits.OfType<string>()) is not "" and var which
            ? $" That is for the equations {which}."
            : "";
        draft.Conclusions.Add($"{opening}: {string.Join(", ", tally)}.{scope}");
        draft.Heading("Equilibria and their stability");
        draft.Blocks.Add(Exhibit.Table(
            ["Equilibrium", "Stability",
                draft.Analysis.Model.HasDelays ? "Rightmost characteristic roots" : "Rightmost eigenvalues"],
            listed.Select(entry => new[]
            {
                draft.State(entry.Point.State) + Family(entry.Point.Freedom),
                entry.Local.Value is { } local ? Describe(local) : $"unknown. {entry.Local.Refusal}",
                string.Join(", ", (entry.Local.Value?.Roots ?? []).Take(MostRoots).Select(Root)),
            })));
        if (draft.IsLarge)
        {
            var rows = search.Scales.Select(
                (_, i) => listed.Select(entry => Number(entry.Point.State[i])).Prepend(draft.Name(i)).ToArray());
            draft.Blocks.Add(
                new Block.Fold("All variables", [Exhibit.Table(["Variable", .. listed.Select((_, k) => $"Row {k + 1}")], rows)]));
        }

        if (!search.IsThorough)
        {
            draft.Say("In a model of this size, only a few guesses are tried. There may be many more equilibria.");
        }

        if (listed.All(entry => entry.Decay is null))
        {
            draft.Refusals.Add(new("Decay estimates", "They need an equilibrium whose roots all have negative real parts."));
        }

        var (author, size) = draft.Analysis.Model.HasDelays
            ? ("Demidenko and Matveeva", "largest size in the past")
            : ("Krein", "first size");
        foreach (var entry in listed.Where(entry => entry.Decay is not null))
        {
            var state = draft.State(entry.Point.State);
            draft.Write($"{author}'s estimate at {state}", entry.Decay!, decay => draft.Say(
                $"By {author}'s estimate, in the linearisation at {state} a deviation is at most {Number(decay.Factor)} "
                + $"exp(-{Number(decay.Rate)} t) times its {size}."));
        }
    });

    private static string Family(int freedom) => freedom switch
    {
        0 => "",
        1 => " (one of a curve of them)",
        _ => $" (one of a {freedom}-dimensional family)",
    };

    private static string Word(LocalStability? local) => local?.Kind switch
    {
        Stability.Stable => "stable",
        Stability.Unstable => "unstable",
        Stability.Centre or Stability.AttractingFamily => "neutral",
        _ => "undecided",
    };

    private static string Describe(LocalStability local) => Word(local) + (local.Kind, local.Roots[0].Imaginary) switch
    {
        (Stability.Stable or Stability.Unstable, > 0 and var omega) => $", oscillating with period {Number(2 * Math.PI / omega)}",
        (Stability.Centre, var omega) => $" to first order: a centre with period {Number(2 * Math.PI / omega)}",
        (Stability.AttractingFamily, _) => " along the family, stable across it",
        (Stability.Undecided, _) => ": a root is zero",
        _ => "",
    };

    private static string Root(Complex root) =>
        root.Imaginary == 0 ? Number(root.Real) : $"{Number(root.Real)} +/- {Number(root.Imaginary)}i";
}
