using MathNet.Numerics;

namespace PopVerify.Verification;

/// <summary>
/// Holds the measured weights of an Adams method to the solver's claimed order, and names those that are wrong.
/// </summary>
internal static class AdamsStudy
{
    public static Finding Judge(Subject solver, AdamsFormula measured)
    {
        var predictor = new Formula("Adams-Bashforth", measured.Predictor, FirstNode: 0, solver);
        var corrector = measured.Corrector is null ? null
            : new Formula("Adams-Moulton", measured.Corrector, FirstNode: 1, solver);
        Formula[] formulas = corrector is null ? [predictor] : [predictor, corrector];

        // The predicted slope is multiplied by the step, so a predictor may be one order below its corrector.
        var order = corrector is null ? predictor.Order() : Math.Min(corrector.Order(), predictor.Order() + 1);
        var name = corrector is null ? predictor.Name : $"{predictor.Name} corrected by {corrector.Name}";
        var differences = formulas
            .SelectMany(formula => formula.Differences().Select(difference => (formula, difference))).ToList();
        var claimed = solver.Claims.Order ?? 1;
        var mistakes = differences.ConvertAll(wrong => wrong.difference.Describe(
            wrong.formula.Name,
                $"{wrong.difference.Place}, the weight of {wrong.formula.Slope(wrong.difference.Place.Column)},"));
        var (message, symptom) = (mistakes.Count, order >= claimed) switch
        {
            (0, true) => ($"It is {name}.", Symptom.None),
            (_, true) => ($"It is a method of Adams type and order {order}, with weights of its own.", Symptom.None),
            (0, false) => ($"It is {name}, which has order {order}, but it claims order {claimed}.", MethodCheck.ClaimTooHigh),
            _ => ($"It is {name} with {Difference.Kind([.. differences.Select(wrong => wrong.difference)])}: "
                    + $"{Difference.List(mistakes)} "
                    + $"That leaves it order {order}, but it claims {claimed}.",
                differences.TrueForAll(wrong => wrong.difference.IsSlight) ? MethodCheck.Rounded : MethodCheck.Mistyped),
        };
        return new(order >= claimed ? Verdict.Pass : Verdict.Fail, message)
        {
            Measured = order,
            Allowed = claimed,
            Symptom = symptom,
            IsCertain = true,
            Table = new(
                $"Its weights, as read from its calls. They meet the conditions of order {order}.",
                ["Formula", "Slope", "Weight", "Published"],
                [.. formulas.SelectMany(formula => formula.Rows())]),
        };
    }

    /// <summary>A predictor or a corrector, whose slopes lie at the first node and then one step earlier each.</summary>
    private sealed record Formula(string Family, SlopeFit Weights, int FirstNode, Subject Solver)
    {
        public string Name => $"{Family} {Count}";

        private int Count => Weights.Values.Length;

        public string Slope(int j) => (FirstNode - j) switch { 1 => "f[n+1]", 0 => "f[n]", var back => $"f[n-{-back}]" };

        /// <summary>The order is the number of powers of t that the weights integrate exactly over one step.</summary>
        public int Order() => Enumerable.Range(0, Count + 1).TakeWhile(power =>
        {
            var terms = Enumerable.Range(0, Count)
                .Select(j => (Weight: Weights.Values[j], Node: Math.Pow(FirstNode - j, power), j));
            var allowed = terms.Sum(term =>
                Math.Abs(term.Node) * (Weights.Uncertainties[term.j] + Difference.Typing(Solver) * Math.Abs(term.Weight)));
            return Math.Abs(terms.Sum(term => term.Weight * term.Node) - 1.0 / (power + 1)) <= allowed;
        }).Count();

        public IEnumerable<Difference> Differences() =>
            Compared().Where(difference => difference.Exceeds(Difference.Typing(Solver)));

        public IEnumerable<string[]> Rows() => Compared().Select((weight, j) => new[]
        {
            Name, Slope(j),
                weight.Exceeds(Difference.Typing(Solver)) ? weight.MeasuredText : weight.PublishedText, weight.PublishedText,
        });

        private IEnumerable<Difference> Compared() =>
            Weights.Values.Select((value, j) => new Difference(new('b', 0, j), value, Weights.Uncertainties[j], Published(j)));

        // The integral over the step of Lagrange's polynomial for one node. Whole numbers keep it exact until the last division.
        private double Published(int j)
        {
            var others = Enumerable.Range(0, Count).Where(k => k != j).ToList();
            var product = others.Aggregate(new Polynomial(1.0), (factors, k) => factors * new Polynomial(k - FirstNode, 1.0));
            var common = SpecialFunctions.Factorial(Count);
            return product.Coefficients.Select((coefficient, power) => coefficient * (common / (power + 1))).Sum()
                / others.Aggregate(common, (divisor, k) => divisor * (k - j));
        }
    }
}
