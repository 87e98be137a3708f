using System.CommandLine;
using PopVerify.Verification;

namespace PopVerify.Cli;

/// <summary>The options that say how much worse is a regression.</summary>
internal sealed class LimitOptions
{
    // A limit this large switches its rule off.
    private const double Largest = 1e9;

    private static readonly RegressionLimits Defaults = new();

    private readonly Option<double> error = NumberOption.Create(
        "--max-error-ratio", "X", "An error above X times the baseline's is a regression.",
        Defaults.ErrorRatio, RegressionLimits.SmallestRatio, Largest);

    private readonly Option<double> work = NumberOption.Create(
        "--max-work-ratio", "X", "More than X times the baseline's evaluations is a regression.",
        Defaults.WorkRatio, RegressionLimits.SmallestRatio, Largest);

    private readonly Option<double> order = NumberOption.Create(
        "--max-order-drop", "X", "An order more than X below the baseline's is a regression.",
        Defaults.OrderDrop, RegressionLimits.SmallestDrop, Largest);

    public LimitOptions(Command command) => Array.ForEach<Option>([error, work, order], command.Add);

    public RegressionLimits Read(ParseResult arguments) =>
        new()
        {
            ErrorRatio = arguments.GetValue(error),
            WorkRatio = arguments.GetValue(work),
            OrderDrop = arguments.GetValue(order),
        };
}
