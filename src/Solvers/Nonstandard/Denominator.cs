namespace PopVerify.Solvers;

/// <summary>A function f(h) = h + O(h^2) that stands for the step in a nonstandard scheme: Bhowmik (2009), section 2.</summary>
/// <param name="Suffix">What it adds to a scheme's name.</param>
/// <param name="Of">The function.</param>
/// <param name="IsPositive">Whether it is positive at every step. A scheme's positivity rests on that.</param>
internal sealed record Denominator(string Suffix, Func<double, double> Of, bool IsPositive = true)
{
    // sinh overflows at 710. At 100 it is 1e43, and a larger f would hardly change a step.
    private const double LargestSinhArgument = 100;

    public static Denominator Step { get; } = new("", h => h);

    public static Denominator Sinh { get; } = new("-sinh", h => Math.Sinh(Math.Min(h, LargestSinhArgument)));

    public static Denominator Tanh { get; } = new("-tanh", Math.Tanh);

    /// <summary>1 - exp(-h), in a form that keeps its digits at a small step.</summary>
    public static Denominator Exponential { get; } = new("-exp", h => 2 / (1 + 1 / Math.Tanh(h / 2)));

    /// <summary>The paper offers it, but it is negative between pi and 2 pi.</summary>
    public static Denominator Sine { get; } = new("-sin", Math.Sin, IsPositive: false);

    public static ImmutableArray<Denominator> All { get; } = [Step, Sinh, Tanh, Exponential, Sine];
}
