using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Why a run cannot go on, read from its last expansion.</summary>
/// <param name="Message">A sentence that says when and why.</param>
/// <param name="IsBlowUp">Whether the solution itself ends, and not only our means of following it.</param>
internal sealed record StopReason(string Message, bool IsBlowUp = false)
{
    /// <summary>Something that changes by this share of itself in a vanishing step is heading for zero or infinity.</summary>
    private const double FastChange = 1e-4;

    /// <summary>A variable below this share of the largest that grows so fast is leaving zero, and not blowing up.</summary>
    private const double SmallShare = 1e-9;

    /// <summary>A variable this large overflows in the next few products.</summary>
    private const double Enormous = 1e100;

    /// <summary>Whether more patience would have gone further.</summary>
    public bool IsWorkLimit { get; private init; }

    /// <summary>The steps have shrunk to nothing; <paramref name="step"/> is the last, in the expansion's units.</summary>
    public static StopReason OfStall(Model model, TaylorExpansion expansion, double step, string when)
    {
        double Size(int i) => Math.Abs(expansion.Variable(i)[0].Hi);
        var least = SmallShare * Enumerable.Range(0, model.Size).Max(Size);
        var fastest = Enumerable.Range(0, model.Size)
            .MaxBy(i => Size(i) >= least ? Growth(expansion.Variable(i)) : double.MinValue);
        if (Growth(expansion.Variable(fastest)) * step > FastChange)
        {
            var (name, moves) = (model.Variables[fastest].Name, expansion.Variable(fastest)[0].Hi > 0 ? "grows" : "falls");
            return new($"The solution blows up at t = {when}: {name} {moves} without bound.", IsBlowUp: true);
        }

        var limit = expansion.Piece.Limits.FirstOrDefault(
            limit => limit.IsSingular && Growth(expansion.Series(limit.Slot)) * step < -FastChange);
        return limit is null
            ? OfOverflow(model, expansion, when) ?? new($"The equations stop being smooth at t = {when}.")
            : new($"The equations stop being smooth at t = {when}: {limit.Name} reaches zero."
                + Vanishing(model, expansion, step, limit));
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

        return OfOverflow(model, expansion, when) ?? new($"The equations have no finite value at t = {when}.");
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

    /// <summary>The problem has magnified rounding errors until nothing is known of the solution.</summary>
    public static StopReason OfRounding(double t, bool ofInputs) => new(
        $"By t = {Figures.Brief(t, 6)} the problem has magnified the rounding of "
        + $"{(ofInputs ? "its inputs" : "the reference integrator")} until no digit is sure. Ask for a shorter span.");

    /// <summary>Names a variable that dies out at a singular point, and for a root says how the model can go on.</summary>
    private static string Vanishing(Model model, TaylorExpansion expansion, double step, OperandStepLimit limit)
    {
        var variable = limit.Slot < model.Size
            ? limit.Slot
            : Enumerable.Range(0, model.Size).FirstOrDefault(i => Growth(expansion.Variable(i)) * step < -FastChange, -1);
        if (variable < 0)
        {
            return "";
        }

        var name = model.Variables[variable].Name;
        return limit.Instruction.IsRoot && expansion.Variable(variable)[0].Hi > 0
            ? $" That is where {name} dies out. To go on beyond it, write max({name}, 0) for {name} under the root or power."
            : $" That is where {name} reaches zero.";
    }

    private static StopReason? OfOverflow(Model model, TaylorExpansion expansion, string when)
    {
        var largest = Enumerable.Range(0, model.Size).MaxBy(i => Math.Abs(expansion.Variable(i)[0].Hi));
        return Math.Abs(expansion.Variable(largest)[0].Hi) < Enormous
            ? null
            : new($"At t = {when}, {model.Variables[largest].Name} outgrows the range of double precision.");
    }

    private static double Growth(ReadOnlySpan<DoubleDouble> series) => series[0].Hi == 0 ? 0 : series[1].Hi / series[0].Hi;
}
