using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Why a run cannot go on, read from its last expansion.</summary>
/// <param name="Message">A sentence that says when and why.</param>
/// <param name="IsBlowUp">Whether the solution itself ends, and not only our means of following it.</param>
internal sealed record StopReason(string Message, bool IsBlowUp = false)
{
    /// <summary>Something that changes by this share of itself in a vanishing step is heading for zero or infinity.</summary>
    private const double Runaway = 1e-4;

    /// <summary>A variable below this share of the largest that grows so fast is leaving zero, and not blowing up.</summary>
    private const double Slight = 1e-9;

    /// <summary>A variable this large overflows in the next few products.</summary>
    private const double Enormous = 1e100;

    /// <summary>Whether more patience would have gone further.</summary>
    public bool IsWorkLimit { get; private init; }

    /// <summary>The steps have shrunk to nothing; <paramref name="step"/> is the last, in the expansion's units.</summary>
    public static StopReason OfStall(Model model, TaylorExpansion expansion, double step, string when)
    {
        double Size(int i) => Math.Abs(expansion.Variable(i)[0].Hi);
        var least = Slight * Enumerable.Range(0, model.Size).Max(Size);
        var fastest = Enumerable.Range(0, model.Size)
            .MaxBy(i => Size(i) >= least ? Growth(expansion.Variable(i)) : double.MinValue);
        if (Growth(expansion.Variable(fastest)) * step > Runaway)
        {
            var name = model.Variables[fastest].Name;
            return new($"The solution blows up at t = {when}: {name} grows without bound.", IsBlowUp: true);
        }

        var limit = expansion.Piece.Limits.FirstOrDefault(
            limit => limit.IsSingular && Growth(expansion.Series(limit.Slot)) * step < -Runaway);
        return new(limit is not null
            ? $"The equations stop being smooth at t = {when}: {limit.Name} reaches zero."
            : OfOverflow(model, expansion, when) ?? $"The equations stop being smooth at t = {when}.");
    }

    /// <summary>The equations or their derivatives have no finite value.</summary>
    public static StopReason OfUndefined(Model model, TaylorExpansion expansion, string when)
    {
        foreach (var limit in expansion.Piece.Limits.Where(limit => limit.IsSingular && !expansion.IsFlat(limit.Instruction)))
        {
            var operand = expansion.Series(limit.Slot)[0].Hi;
            if (Math.Abs(operand) < StepSize.SmallestFullPrecision)
            {
                return new($"The equations are not smooth at t = {when}: {limit.Name} is zero.");
            }

            if (operand < 0 && limit.Instruction.Opcode != Opcode.Divide)
            {
                return new($"The equations have no value at t = {when}: {limit.Name} is negative.");
            }
        }

        return new(OfOverflow(model, expansion, when) ?? $"The equations have no finite value at t = {when}.");
    }

    /// <summary>The work has run out; <paramref name="busiest"/> names a switch or an event that took most of it.</summary>
    public static StopReason OfWork(int steps, double lastStep, RunState run, string? busiest) => new(
        $"The reference integrator reached its work limit at t = {run.When}, after {steps} steps, the last of "
        + $"{Figures.Brief(lastStep, 2)}. "
        + (busiest ?? (lastStep > run.Past.ShortestLag / 2
            ? "No step can exceed the shortest lag, and the span is too long for that."
            : "The span is too long for steps of that length.")))
    {
        IsWorkLimit = true,
    };

    private static string? OfOverflow(Model model, TaylorExpansion expansion, string when)
    {
        var largest = Enumerable.Range(0, model.Size).MaxBy(i => Math.Abs(expansion.Variable(i)[0].Hi));
        return Math.Abs(expansion.Variable(largest)[0].Hi) < Enormous
            ? null
            : $"At t = {when}, {model.Variables[largest].Name} outgrows the range of double precision.";
    }

    private static double Growth(ReadOnlySpan<DoubleDouble> series) => series[0].Hi == 0 ? 0 : series[1].Hi / series[0].Hi;
}
