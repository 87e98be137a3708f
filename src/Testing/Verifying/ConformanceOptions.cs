using PopVerify.Verification;

namespace PopVerify.Testing;

/// <summary>What <see cref="Conformance.Verify"/> covers. The defaults are those of <c>popverify verify</c>.</summary>
public sealed record ConformanceOptions
{
    private static readonly ImmutableArray<string> CheckIds = [.. CheckCatalogue.All.Select(check => check.Id)];

    /// <summary>The seed of the generated cases.</summary>
    public ulong Seed { get; init; } = VerifyOptions.DefaultSeed;

    /// <summary>The number of cases for each check and model.</summary>
    public int Cases { get; init => field = AtLeast(value, 1, nameof(Cases)); } = VerifyOptions.DefaultCases;

    /// <summary>The time allowed for each solve, or <see cref="System.Threading.Timeout.InfiniteTimeSpan"/>.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = value > TimeSpan.Zero || value == System.Threading.Timeout.InfiniteTimeSpan
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Timeout), value, "It must be positive.");
    } = TimeSpan.FromSeconds(20);

    /// <summary>The only models to use, under distinct names. If there are none, each check uses its own.</summary>
    public IReadOnlyList<Model> Models
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Models));
            field = value.All(model => model is not null) && value.DistinctBy(model => model.Name).Count() == value.Count
                ? [.. value]
                : throw new ArgumentException("Results are known by the model's name, so each needs its own.", nameof(Models));
        }
    } = [];

    /// <summary>The only checks to run, as <c>popverify list checks</c> names them. If there are none, all run.</summary>
    public IReadOnlyList<string> Checks
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Checks));
            field = [.. value.Select(id => CheckIds[Arguments.Position(id, CheckIds, "check", nameof(Checks))])];
        }
    } = [];

    /// <summary>The path of a baseline or results file. With one, only what is worse than it counts against the solver.</summary>
    public string? Baseline { get; init; }

    /// <summary>An error above this many times the baseline's is a regression.</summary>
    public double MaxErrorRatio { get; init => field = AtLeast(value, RegressionLimits.SmallestRatio, nameof(MaxErrorRatio)); } =
        new RegressionLimits().ErrorRatio;

    /// <summary>More than this many times the baseline's evaluations is a regression.</summary>
    public double MaxWorkRatio { get; init => field = AtLeast(value, RegressionLimits.SmallestRatio, nameof(MaxWorkRatio)); } =
        new RegressionLimits().WorkRatio;

    /// <summary>An order lower than the baseline's by more than this is a regression.</summary>
    public double MaxOrderDrop { get; init => field = AtLeast(value, RegressionLimits.SmallestDrop, nameof(MaxOrderDrop)); } =
        new RegressionLimits().OrderDrop;

    /// <summary>The folder that receives the report and the case files. Without one, nothing is written.</summary>
    public string? ReportFolder { get; init; }

    private static T AtLeast<T>(T value, T least, string name)
        where T : IComparable<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least, name);
        return value;
    }
}
