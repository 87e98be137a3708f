namespace PopVerify.Verification;

/// <summary>
/// How well a supposed cause reproduces a file. Only one that reproduces it within the tolerance is stated as fact.
/// </summary>
/// <param name="Gain">How many times smaller the worst error becomes. Null if every value comes within its allowance.</param>
/// <param name="Until">The last time for which that holds. Null if it holds for the whole file.</param>
internal sealed record Agreement(double? Gain, double? Until)
{
    public bool IsExact => Gain is null;

    /// <summary>The finding as a sentence, followed by the advice.</summary>
    /// <param name="cause">A clause, such as "the parameters b and d are swapped".</param>
    /// <param name="change">What was tried, such as "with each other's values".</param>
    /// <param name="advice">A sentence, if there is any.</param>
    public string Describe(string cause, string change, string advice = "")
    {
        var reach = Until is { } time ? $" up to t = {Figures.Brief(time, 6)}" : "";
        var finding = Gain is { } gain
            ? $"Probably {cause}: {change}, the worst error{reach} is {Figures.Brief(gain, 2)} times smaller, "
                + "though some values are still outside the tolerance."
            : $"{PlainText.Capitalised(cause)}: {change}, the model gives this file{reach}.";
        return $"{finding} {advice}".TrimEnd();
    }
}
