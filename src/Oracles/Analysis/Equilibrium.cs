namespace PopVerify.Oracles;

/// <summary>A constant solution. Nobody changes the state once it is here.</summary>
/// <param name="State">Its value for each variable.</param>
/// <param name="Freedom">The dimension of the family of equilibria to which it belongs: 0 when it is isolated.</param>
internal sealed record Equilibrium(double[] State, int Freedom)
{
    /// <summary>
    /// The furthest other state that Newton's method gave for the same equilibrium. It shows how poorly a multiple root is known.
    /// </summary>
    public double[]? Alternative { get; init; }
}
