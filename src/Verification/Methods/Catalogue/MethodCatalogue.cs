namespace PopVerify.Verification;

/// <summary>The published explicit Runge-Kutta methods that libraries use.</summary>
/// <remarks>The built-in solvers have their own coefficients, so that a mistake in either copy shows.</remarks>
internal static class MethodCatalogue
{
    public static ImmutableArray<PublishedMethod> All { get; } =
        [.. ClassicalMethods.All, .. EmbeddedPairs.All, .. HighOrderPairs.All];

    /// <summary>Every tableau that the calls of a correct implementation may show.</summary>
    public static ImmutableArray<MethodForm> Forms { get; } = [.. All.SelectMany(FormsOf)];

    private static IEnumerable<MethodForm> FormsOf(PublishedMethod method)
    {
        List<MethodForm> whole = [new(method, method.Title, method.Order, method.Tableau)];
        if (method.IsPair)
        {
            var title = $"{method.Name} {method.EmbeddedOrder}({method.Order})";
            whole.Add(new(method, title, method.EmbeddedOrder, method.Tableau with { B = method.EmbeddedWeights! }));
        }

        foreach (var form in whole)
        {
            yield return form;

            // A last stage that evaluates the result looks like the first stage of the next step.
            var (tableau, stages) = (form.Tableau, form.Tableau.Stages);
            if (tableau.B[^1] == 0 && tableau.A[^1].SequenceEqual(tableau.B.SkipLast(1)))
            {
                yield return form with { Tableau = tableau.Keeping([.. Enumerable.Range(0, --stages)]) };
            }

            if (tableau.WithoutUnusedStages() is var used && used.Stages < stages)
            {
                yield return form with { Tableau = used, LacksEstimate = true };
            }
        }
    }
}

/// <summary>
/// One way to implement a published method: with either of a pair's weights, and with or without its spare stages.
/// </summary>
internal sealed record MethodForm(PublishedMethod Method, string Title, int Order, ButcherTableau Tableau)
{
    /// <summary>Whether the stages that serve only the estimate are left out.</summary>
    public bool LacksEstimate { get; init; }

    /// <summary>
    /// One step and its two halves as a pair, whose estimate is Richardson's: the difference of the results over 2^p - 1.
    /// That is the smallest that libraries use. It goes with the power of the step that a pair of order p + 1 has.
    /// </summary>
    public PublishedMethod Doubled()
    {
        static double[] Half(double[] weights) => Array.ConvertAll(weights, weight => weight / 2);
        var (none, b) = (new double[Tableau.Stages], Tableau.B);
        double[][] rows =
        [
            .. Tableau.A.Select(Half),
            .. Tableau.A.Select(double[] (row) => [.. Half(b), .. Half(row)]),
            .. Tableau.A.Select(double[] (row) => [.. none, .. none, .. row]),
        ];
        double[] halves = [.. Half(b), .. Half(b), .. none], whole = [.. none, .. none, .. b];
        return new(Method.Name, Order + 1, new([.. rows.Select(row => row.Sum())], rows, halves))
        {
            Title = "step doubling",
            EmbeddedWeights = [.. halves.Zip(whole, (fine, coarse) => fine + (coarse - fine) / ((1 << Order) - 1))],
        };
    }
}
