using MathNet.Numerics.RootFinding;

namespace PopVerify.Oracles;

/// <summary>Where a function changes sign, whatever the units of its argument and its value.</summary>
internal static class SignChange
{
    /// <summary>
    /// MathNet's accuracy is absolute and applies to values too, so it is given signs alone and a number of halvings.
    /// </summary>
    private const int Halvings = 53;

    /// <summary>The function must be positive at one end and not at the other.</summary>
    public static double Between(Func<double, double> function, double from, double to)
    {
        double At(double share) => share == 1 ? to : from + share * (to - from);
        Bisection.TryFindRoot(share => function(At(share)) > 0 ? 1 : -1, 0, 1, double.Epsilon, Halvings, out var root);
        return At(root);
    }
}
