using PopVerify.Oracles;
using static PopVerify.Verification.ChangeTiming;

namespace PopVerify.Verification;

/// <summary>Looks for a pulse or a switch in time that a wrong file passes over, or has late.</summary>
internal sealed class MissedPulses(FileComparison comparison, Trials trials, ChangeTiming timing)
{
    private readonly Pulses pulses = new(comparison.Problem.WithTimes([comparison.Problem.Start, comparison.Curve.Latest]));

    public string? Find()
    {
        // A pulse is one change, or the two or three that raise and lower it.
        var suspects = timing.Suspects(pulses.Changes, change => change.Low);
        var stretches = from first in suspects
                        from last in pulses.Changes.SkipWhile(change => change != first).Take(MostSuspects)
                        select first with { High = last.High };
        return stretches.Select(Pulse).Concat(suspects.Select(Switch)).OfType<string>().FirstOrDefault();
    }

    private double After(Interval stretch) =>
        pulses.Changes.Select(change => change.Low).FirstOrDefault(low => low > stretch.High, double.PositiveInfinity);

    private string? Pulse(Interval stretch)
    {
        if (pulses.Extent(stretch) is not { } extent)
        {
            return null;
        }

        // With enough digits to tell the two ends apart.
        var digits = (int)Math.Clamp(2 + Math.Ceiling(Math.Log10(Math.Abs(extent.High) / extent.Width)), 3, 15);
        var (from, to) = (Figures.Brief(extent.Low, digits), Figures.Brief(extent.High, digits));
        var without = trials.Against(pulses.Without(stretch));
        return (trials.Test(without, Trials.PlainGain) ?? trials.Test(without, Trials.PlainGain, After(stretch)))?.Describe(
            $"the solver stepped over the pulse at t = {from} to {to}",
            "without it",
            $"Give the solver a maximum step below {Figures.Brief(extent.Width, 2)}, or make it stop there and start afresh.");
    }

    private string? Switch(Interval change)
    {
        var (due, never) = (pulses.Onset(change), trials.Against(pulses.Without(change with { High = double.PositiveInfinity })));
        if (trials.Test(never, Trials.PlainGain) is { } missed)
        {
            return missed.Describe(
                $"the run missed the change of the equations at t = {Time(due)}",
                "with the equations kept as they are before it",
                "Check that the run has that switch, and make the solver stop there.");
        }

        return timing.Departure(never, due, After(change)) is { } between
            && timing.Fit(end => pulses.Without(change with { High = end }), between, After(change)) is var (time, agreement)
            && time > due
            ? agreement.Describe(
                $"the run stepped over the switch at t = {Time(due)}, and has it late",
                $"with it at t = {Figures.Exact(time)}",
                "Make the solver stop at the switch, and start afresh.")
            : null;
    }
}
