namespace PopVerify.Verification;

/// <summary>The part of a solver in which a defect lies, from the most basic part to the least.</summary>
/// <remarks>
/// A defect in one part imitates defects in the parts that are built on it. A state kept in single precision breaks the order
/// conditions too, although no coefficient is wrong. So where two causes fit a failure, the more basic one is given.
/// </remarks>
internal enum SolverPart
{
    /// <summary>The arrays that it is given and returns, and whatever it keeps between solves.</summary>
    Storage,

    /// <summary>The precision and the range of its numbers.</summary>
    Arithmetic,

    /// <summary>How many steps it takes to reach an output.</summary>
    StepCount,

    /// <summary>The time, the components and the past with which it calls the right-hand side.</summary>
    RightHandSide,

    /// <summary>The outputs between its steps.</summary>
    Interpolation,

    /// <summary>Which steps it rejects, and how it recovers from them.</summary>
    Rejection,

    /// <summary>The formula of one step, with its coefficients and any iteration.</summary>
    Formula,

    /// <summary>The tolerances, the error estimate and the choice of the next step.</summary>
    ErrorControl,

    /// <summary>How it finds events and stops, and goes on from them.</summary>
    Events,

    /// <summary>What it tells its caller when it cannot go on.</summary>
    Reporting,
}
