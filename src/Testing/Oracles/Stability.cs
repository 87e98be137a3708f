namespace PopVerify.Testing;

/// <summary>What the linearisation says of an <see cref="Equilibrium"/>.</summary>
public enum Stability
{
    /// <summary>The rightmost root is zero, or the roots cannot be computed.</summary>
    Undecided,

    /// <summary>Every root has a negative real part, so small disturbances die out.</summary>
    Stable,

    /// <summary>Some root has a positive real part.</summary>
    Unstable,

    /// <summary>The rightmost roots are imaginary: to first order, small oscillations neither grow nor decay.</summary>
    Centre,

    /// <summary>It is one of a family of equilibria, and disturbances away from the family die out.</summary>
    AttractingFamily,
}
