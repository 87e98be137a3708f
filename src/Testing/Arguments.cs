using System.Runtime.CompilerServices;

namespace PopVerify.Testing;

/// <summary>The checks that the public types make of their arguments.</summary>
internal static class Arguments
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        double.IsFinite(value) ? value : throw new ArgumentOutOfRangeException(name, value, "It must be a finite number.");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        Finite(value, name) > 0 ? value : throw new ArgumentOutOfRangeException(name, value, "It must be positive.");

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        Finite(value, name) >= 0 ? value : throw new ArgumentOutOfRangeException(name, value, "It must not be negative.");

    /// <summary>Refuses a solver that is null, or whose name or claims are.</summary>
    public static void RequireNameAndClaims(ISolver solver)
    {
        ArgumentNullException.ThrowIfNull(solver);
        if (solver.Name is null || solver.Claims is null)
        {
            throw new ArgumentException($"The Name and the Claims of {solver.GetType().Name} must not be null.", nameof(solver));
        }
    }

    /// <summary>A copy of a state, which must have a value for each of so many variables.</summary>
    public static double[] State(
        IEnumerable<double> state, int size, [CallerArgumentExpression(nameof(state))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(state, name);
        double[] copy = [.. state];
        return copy.Length == size
            ? copy
            : throw new ArgumentException(
                $"A state has {Figures.Count(copy.Length, "value")} for {Figures.Count(size, "variable")}.", name);
    }

    /// <summary>The position of a name among those that are known.</summary>
    public static int Position(
        string word, ImmutableArray<string> known, string what, [CallerArgumentExpression(nameof(word))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(word, name);
        return known.IndexOf(word) is >= 0 and var position
            ? position
            : throw new ArgumentException($"There is no {what} {Excerpt.Quoted(word)}. {Spelling.Suggest(word, known)}", name);
    }
}
