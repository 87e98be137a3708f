using System.Runtime.CompilerServices;

namespace PopVerify.Oracles;

/// <summary>A first-order bound on each slot's error, from the errors of the inputs and of every operation.</summary>
internal static class RunningError
{
    /// <param name="body">Instructions without selections.</param>
    /// <param name="values">What they gave.</param>
    /// <param name="errors">Holds the inputs' errors, and receives the others.</param>
    /// <param name="relativeError">That of one operation.</param>
    public static void Propagate(Instruction[] body, DoubleDouble[] values, double[] errors, double relativeError)
    {
        foreach (ref readonly var instruction in body.AsSpan())
        {
            errors[instruction.Result] = Of(instruction, values, errors, relativeError);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(in Instruction instruction, DoubleDouble[] values, double[] errors, double relativeError)
    {
        var (left, right, result) = (values[instruction.Left].Hi, values[instruction.Right].Hi, values[instruction.Result].Hi);
        var (byLeft, byRight) = instruction.Partials(left, right, result);
        var error = instruction.OwnError(left, right, result, relativeError)
            + Math.Abs(byLeft) * errors[instruction.Left] + Math.Abs(byRight) * errors[instruction.Right];

        // What is computed from an infinity is exact, if it is anything.
        return double.IsFinite(error) ? error : 0;
    }

    /// <summary>How near a switch may come to a boundary, or pass it, without our being able to tell.</summary>
    public static double Margin(in Instruction locate, DoubleDouble[] values, double[] errors, double relativeError) =>
        errors[locate.Left] + errors[locate.Right] + StepSize.Negligible
        + relativeError * (Math.Abs(values[locate.Left].Hi) + Math.Abs(values[locate.Right].Hi));
}
