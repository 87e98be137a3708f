namespace PopVerify.Verification;

/// <summary>The checks, from the most telling to the least. Those that a broken solver may hang on come last.</summary>
internal static class CheckCatalogue
{
    public static ImmutableArray<Check> All { get; } =
    [
        new OrderCheck(),
        new MethodCheck(),
        new OrderConditionsCheck(),
        new ToleranceCheck(),
        new StepControlCheck(),
        new OutputTimesCheck(),
        new OutputSpacingCheck(),
        new StartTimeCheck(),
        new BackwardCheck(),
        new ScaleCheck(),
        new PrecisionCheck(),
        new SpeciesCheck(),
        new ReorderCheck(),
        new RepeatCheck(),
        new OneStepCheck(),
        new EachToleranceCheck(),
        new ErrorNormCheck(),
        new RejectedStepsCheck(),
        new LongestStepCheck(),
        new InvariantCheck(),
        new SymmetryCheck(),
        new LongRunCheck(),
        new EquilibriumCheck(),
        new FalseRestCheck(),
        new PositivityCheck(),
        new BracketsCheck(),
        new AttractorCheck(),
        new DelayIdentityCheck(),
        new DelayEnvelopeCheck(),
        new DelayStabilityCheck(),
        new LagCheck(),
        new SymplecticCheck(),
        new EventsCheck(),
        new ResetsCheck(),
        new SwitchesCheck(),
        new MaxStepCheck(),
        new ZeroStartCheck(),
        new LastTimeCheck(),
        new UnderflowCheck(),
        new StiffCheck(),
        new TimeUnitCheck(),
        new StepLimitCheck(),
        new BlowUpCheck(),
    ];

    public static T Get<T>()
        where T : Check => All.OfType<T>().Single();

    /// <summary>The check that a user or a file names; null if there is none.</summary>
    public static Check? Find(string id) => All.FirstOrDefault(check => check.Id == id);
}
