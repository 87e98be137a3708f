namespace PopVerify.Verification;

/// <summary>A measured coefficient beside the published one.</summary>
internal sealed record Difference(Coefficient Place, double Measured, double Uncertainty, double Published)
{
    // A coefficient with three correct digits was meant to be the published one.
    private const double Rounded = 2e-3;

    // Enough to make the sentence; the report's tableau marks the rest.
    private const int MostNamed = 3;

    public bool IsRounding => Relative < Rounded;

    /// <summary>Whether it is too small to spoil an answer at an ordinary step or tolerance.</summary>
    public bool IsSlight => Relative < MethodCheck.SlightError;

    public string MeasuredText => Fractions.Format(Measured, Uncertainty, like: Published);

    public string PublishedText => Fractions.Format(Published);

    private double Relative => Math.Abs(Measured - Published) / (Published == 0 ? 1 : Math.Abs(Published));

    /// <summary>
    /// The relative error that a correctly typed coefficient may have: 12 digits, or what single precision holds.
    /// </summary>
    public static double Typing(Subject solver) => solver.Claims.SinglePrecision ? 8 * solver.Epsilon : 1e-11;

    /// <summary>What they are together: "a wrong coefficient", "stages at the wrong time".</summary>
    public static string Kind(ImmutableArray<Difference> differences) =>
        (differences.All(difference => difference.Place.IsTime), differences.Length) switch
        {
            (true, 1) => "a stage at the wrong time",
            (true, _) => "stages at the wrong time",
            (_, 1) => "a wrong coefficient",
            _ => "wrong coefficients",
        };

    /// <summary>The first few mistakes, to follow a colon.</summary>
    public static string List(IReadOnlyCollection<string> mistakes) => string.Join(". Also, ", mistakes.Take(MostNamed)) + "."
        + (mistakes.Count > MostNamed ? $" The report's table shows {mistakes.Count - MostNamed} more." : "");

    /// <summary>A stage's time as a solver's author would write it: "t", "t + h/2", "t + 3/8 h".</summary>
    public static string Time(string share) => share switch
    {
        "0" => "t",
        ['-', .. var size] => Time(size).Replace('+', '-'),
        "1" => "t + h",
        ['1', '/', .. var denominator] => $"t + h/{denominator}",
        _ => $"t + {share} h",
    };

    /// <summary>Whether it is more than the measurement and correct typing explain.</summary>
    public bool Exceeds(double typing) =>
        !(Math.Abs(Measured - Published) <= Uncertainty + typing * (Published == 0 ? 1 : Math.Abs(Published)));

    /// <param name="method">The published method's name.</param>
    /// <param name="label">What to call the coefficient, if not by its place.</param>
    public string Describe(string method, string? label = null)
    {
        var (name, measured) = (label ?? Place.ToString(), MeasuredText);
        if (IsRounding && Published != 0 && measured.Contains('.', StringComparison.Ordinal))
        {
            // A number rounded to n digits is off by up to 5 in the next one.
            var digits = (int)Math.Floor(Math.Log10(2 / Relative));
            return $"{name} has only {digits} correct digits: it is {measured}, and {method} has {PublishedText}";
        }

        return $"{name} is {measured}; {method} has {PublishedText}";
    }
}
