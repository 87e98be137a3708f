using PopVerify.Models;

namespace PopVerify.Reports;

/// <summary>A solver's claims in the words of the solver protocol.</summary>
internal static class ClaimsText
{
    /// <summary>"fixed step, order 4, runge-kutta".</summary>
    public static string Describe(this SolverClaims claims)
    {
        string?[] parts =
        [
            claims.IsAdaptive ? "adaptive" : "fixed step",
            claims.Order is { } order ? $"order {order}" : null,
            .. claims.Words(),
            claims.SinglePrecision ? "single precision" : null,
            claims.MaxVariables is { } most ? $"at most {Figures.Count(most, "variable")}" : null,
            claims.Models is { } models ? $"only for {string.Join(", ", models)}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
