namespace PopVerify.Verification;

/// <summary>What a solver's calls show of its method.</summary>
internal abstract record MethodReading
{
    /// <summary>The solver reported no calls of an ordinary solve. The reason is a whole sentence.</summary>
    public sealed record NotRecorded(string Reason) : MethodReading;

    /// <summary>No method could be read from its calls. The reason is a whole sentence.</summary>
    public sealed record Unread(string Reason) : MethodReading;

    /// <summary>One explicit Runge-Kutta tableau explains all its steps.</summary>
    public sealed record RungeKutta(MeasuredTableau Measured, Resemblance? Nearest, bool DoublesSteps) : MethodReading
    {
        /// <summary>The pair whose estimate its steps should keep. Null unless it is exactly a published method.</summary>
        public PublishedMethod? Estimate => Nearest is not { IsExact: true, Form: var form } ? null
            : DoublesSteps ? form.Doubled()
            : form is { LacksEstimate: false, Method.EmbeddedWeights: not null } ? form.Method
            : null;
    }

    /// <summary>Each step adds a fixed combination of the slopes at earlier steps.</summary>
    public sealed record Adams(AdamsFormula Formula) : MethodReading;
}
