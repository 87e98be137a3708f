namespace PopVerify.Oracles;

/// <summary>Follows the variables that have decayed out of the range of double precision.</summary>
/// <remarks>
/// That is harmless for a drug that is cleared, or that is dosed again. But a population that recovers from its own survivors
/// does so at a time which depends on the digits that were lost. So a trace of each such variable is kept, and the run is stopped
/// if the trace grows back without being fed by anything that is still known.
/// </remarks>
internal sealed class UnderflowWatch(RunState run)
{
    private const double Trace = 1e-320;

    /// <summary>
    /// A variable that enters the range of underflow from above this size is passing through zero, and has not decayed.
    /// </summary>
    private const double DecayingBelow = 1e-200;

    /// <summary>A variable that is this large again has come back.</summary>
    private const double Recovered = 1e-270;

    /// <summary>A variable is fed from outside if that accounts for this share of its rate.</summary>
    private const double FedShare = 1e-3;

    // The sign of each variable that has underflowed, and 0 for the others.
    private readonly int[] signs = new int[run.State.Length];
    private readonly bool[] hasChangedSign = new bool[run.State.Length];

    /// <summary>
    /// The sign of a variable that has underflowed without ever changing it, as a population does. Otherwise 0.
    /// </summary>
    public int SignOfTrace(int variable) => hasChangedSign[variable] ? 0 : signs[variable];

    /// <summary>Looks at a step from the run's state to <paramref name="next"/>, in which it keeps the traces.</summary>
    /// <exception cref="RunStopped">A trace has grown back.</exception>
    public void Observe(SmoothPiece piece, DoubleDouble place, DoubleDouble[] next)
    {
        // An event may have given some of them new values.
        for (var i = 0; i < signs.Length; i++)
        {
            signs[i] = Math.Abs(run.State[i].Hi) is 0 or > Recovered ? 0 : signs[i];
        }

        for (var i = 0; i < signs.Length; i++)
        {
            var (before, after) = (run.State[i].Hi, next[i].Hi);
            if (signs[i] == 0)
            {
                var hasFaded = Math.Abs(after) < StepSize.SmallestFullPrecision
                    && Math.Abs(before) is >= StepSize.SmallestFullPrecision and < DecayingBelow;
                signs[i] = hasFaded ? Math.Sign(before) : 0;
                hasChangedSign[i] |= Math.Sign(before) * Math.Sign(after) < 0 && Math.Abs(after) > Recovered;
            }
            else if (Math.Abs(after) > Recovered)
            {
                RequireSource(i, piece, place, next);
            }
            else if (Math.Abs(after) < Trace || (SignOfTrace(i) * after < 0 && Math.Abs(after) < StepSize.SmallestFullPrecision))
            {
                next[i] = signs[i] * Trace;
            }
        }
    }

    private void RequireSource(int variable, SmoothPiece piece, DoubleDouble place, DoubleDouble[] state)
    {
        var isLost = Array.ConvertAll(signs, sign => sign != 0);
        var rates = Rates(piece, place, state, new bool[signs.Length]);
        for (var changed = true; changed && isLost[variable];)
        {
            var sources = Rates(piece, place, state, isLost);
            changed = false;
            for (var i = 0; i < isLost.Length; i++)
            {
                if (isLost[i] && sources[i] > FedShare * rates[i])
                {
                    (isLost[i], changed) = (false, true);
                }
            }
        }

        if (isLost[variable])
        {
            var (name, floor) = (run.Model.Variables[variable].Name, Figures.Brief(StepSize.SmallestFullPrecision));
            throw new RunStopped(
                $"By t = {run.When}, {name} has fallen below {floor}, where double precision loses its digits, "
                + "and may be growing again from what was left. Solve for its logarithm.");
        }

        signs[variable] = 0;
    }

    /// <summary>The sizes of the rates, with some variables and their pasts taken to be zero.</summary>
    private double[] Rates(SmoothPiece piece, DoubleDouble place, DoubleDouble[] state, bool[] isZero)
    {
        DoubleDouble[] values = [.. piece.Values];
        for (var i = 0; i < state.Length; i++)
        {
            values[i] = isZero[i] ? 0 : state[i];
        }

        for (var j = 0; j < piece.Layout.Delays; j++)
        {
            var past = run.Past.Value(j, place, fromBefore: true);
            values[piece.Layout.Delayed(j)] = isZero[run.Past.VariableOf(j)] && Math.Abs(past.Hi) <= Recovered ? 0 : past;
        }

        values[piece.Layout.Elapsed] = place.Scaled(run.Direction);
        piece.Evaluate(values);
        run.Work.SpendOnValues(piece);
        return Array.ConvertAll(piece.Rates, slot => Math.Abs(values[slot].Hi));
    }
}
