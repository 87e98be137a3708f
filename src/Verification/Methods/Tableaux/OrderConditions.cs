using MathNet.Numerics.Random;
using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>The order of a tableau by Butcher's conditions, and the first condition that it breaks.</summary>
/// <param name="Order">Every condition up to this order holds.</param>
/// <param name="Broken">The first that does not. Null if the next conditions are beyond what can be tested.</param>
internal sealed record OrderConditions(int Order, BrokenCondition? Broken)
{
    /// <summary>Order 10 has 1205 conditions, and order 11 would need 3047.</summary>
    public const int HighestOrder = 10;

    /// <summary>
    /// A condition sums terms up to a thousand times its value, made of coefficients that are rounded themselves.
    /// </summary>
    public const double RoundOffUnits = 4096;

    // A bound from the coefficients' sizes would be far too wide for methods whose large coefficients cancel. So the
    // effect of their uncertainty is measured, as a multiple of the largest that a few random changes of that size have.
    private const int Trials = 6;
    private const double Margin = 3;

    // A condition that is uncertain by this share of its value would hold for almost any tableau.
    private const double Untestable = 0.05;

    private static readonly Lazy<List<RootedTree>> Trees = new(() => RootedTrees.UpTo(HighestOrder));

    public static string Text(RootedTree tree) => tree.Nodes == 1 ? "sum of b = 1" : $"sum of b*{tree.Weight} = 1/{tree.Density}";

    /// <param name="tableau">The method.</param>
    /// <param name="uncertainty">How far each coefficient may be from the one that was meant.</param>
    /// <param name="roundOff">The relative residual that is allowed in any case.</param>
    public static OrderConditions Of(ButcherTableau tableau, ButcherTableau uncertainty, double roundOff)
    {
        var random = new MersenneTwister(seed: 1);
        ButcherTableau[] changed =
        [
            .. Enumerable.Range(0, Trials)
                .Select(_ => tableau.Map((place, value) => value + uncertainty[place] * (2 * random.NextDouble() - 1))),
        ];
        var plain = Test(tableau, changed, timed: false, roundOff);
        var timed = Test(tableau, changed, timed: true, roundOff);
        return timed.Order < plain.Order ? timed : plain;
    }

    private static OrderConditions Test(ButcherTableau tableau, ButcherTableau[] changed, bool timed, double roundOff)
    {
        var weights = new ElementaryWeights(tableau, timed);
        var trials = Array.ConvertAll(changed, trial => new ElementaryWeights(trial, timed));
        foreach (var sameOrder in Trees.Value.GroupBy(tree => tree.Nodes))
        {
            var testable = true;
            foreach (var tree in sameOrder)
            {
                var residual = weights.Residual(tree);
                var allowed = roundOff + Margin * trials.Max(trial => Math.Abs(trial.Residual(tree) - residual));
                if (!(Math.Abs(residual) <= allowed))
                {
                    return new(tree.Nodes - 1, new(tree, timed, Math.Abs(residual)));
                }

                testable &= allowed < Untestable;
            }

            if (!testable)
            {
                return new(sameOrder.Key - 1, null);
            }
        }

        return new(HighestOrder, null);
    }

    /// <summary>Evaluates the trees one after another, since each is made of earlier ones.</summary>
    private sealed class ElementaryWeights(ButcherTableau tableau, bool timed)
    {
        private readonly List<double[]> atStages = [];

        public double Residual(RootedTree tree)
        {
            var slopes = new double[tableau.Stages];
            for (var stage = 0; stage < slopes.Length; stage++)
            {
                slopes[stage] = 1;
                foreach (var subtree in tree.Subtrees)
                {
                    slopes[stage] *= atStages[subtree][stage];
                }
            }

            atStages.Add(timed && tree.Nodes == 1 ? tableau.C : Array.ConvertAll(tableau.A, row => Weigh(row, slopes)));
            return Weigh(tableau.B, slopes) * tree.Density - 1;
        }

        private static double Weigh(double[] weights, double[] slopes)
        {
            var sum = 0.0;
            for (var j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * slopes[j];
            }

            return sum;
        }
    }
}

/// <param name="Tree">The condition.</param>
/// <param name="IsTimed">Whether c stands for the stages' times in it, and not for the sums of the rows.</param>
/// <param name="Residual">By how much it is missed, as a share of its value.</param>
internal sealed record BrokenCondition(RootedTree Tree, bool IsTimed, double Residual)
{
    public override string ToString() =>
        $"the condition {OrderConditions.Text(Tree)} is off by a relative "
        + $"{Figures.Brief(Residual, 2)}{(IsTimed ? " when c comes from the stage times" : "")}";
}
