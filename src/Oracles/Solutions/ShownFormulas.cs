using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Formulas along a solution, in full precision and with the errors that they inherit from it.</summary>
internal sealed class ShownFormulas
{
    /// <summary>
    /// The relative error of a constant or an operation, with room for the functions, which round several times.
    /// </summary>
    private const double Rounding = 8 * DoubleDouble.Epsilon;

    private readonly Delayed[] delays;
    private readonly DoubleDouble[] lags;
    private readonly DoubleDouble start;
    private readonly Tape tape;
    private readonly Instant instant;

    public ShownFormulas(Problem problem, IReadOnlyList<Expression> formulas)
    {
        var (prepared, inputs) = (new PreparedModel(problem.Model, formulas), PreparedModel.Inputs(problem));
        (tape, lags) = prepared.For(inputs);
        (delays, start, instant) = (prepared.Delays, inputs[0], new(tape, tape.Constants(inputs, Perturbation.None), Rounding));
        if (Array.Exists(lags, lag => !(lag.Hi >= 0)))
        {
            throw new OracleRefusal("A lag is negative or not a number; a formula can only look back in time.");
        }

        for (var slot = 0; slot < instant.Values.Length; slot++)
        {
            instant.Errors[slot] = instant.Values[slot].IsFinite ? Rounding * Math.Abs(instant.Values[slot].Hi) : 0;
        }

        // A derived value may be what is left of larger ones, as sin(pi) is.
        for (ulong seed = 1; seed <= 2; seed++)
        {
            var shaken = PreparedModel.Inputs(problem, new(4 * Rounding, seed));
            for (var i = 0; i < inputs.Length; i++)
            {
                instant.Errors[tape.Layout.Start + i] += inputs[i].IsFinite ? Math.Abs((shaken[i] - inputs[i]).Hi) : 0;
            }
        }

        foreach (var instruction in tape.Prologue)
        {
            instant.Errors[instruction.Result] =
                RunningError.Of(instruction.Resolved(instant.Values), instant.Values, instant.Errors, Rounding);
        }
    }

    /// <summary>Whether they need the solution at earlier times too.</summary>
    public bool LookBack => delays.Length > 0;

    /// <param name="t">The time.</param>
    /// <param name="state">Gives the variables at any time, with their errors.</param>
    public (DoubleDouble[] Values, double[] Errors) At(DoubleDouble t, Func<DoubleDouble, (DoubleDouble[], double[])> state)
    {
        var (layout, elapsed, (values, errors)) = (tape.Layout, t - start, state(t));
        values.CopyTo(instant.Values, 0);
        errors.CopyTo(instant.Errors, 0);
        (instant.Values[layout.Elapsed], instant.Errors[layout.Elapsed]) = (elapsed, Rounding * Math.Abs(t.Hi));
        for (var j = 0; j < delays.Length; j++)
        {
            var hasLeft = DelayedPast.HasReached(elapsed, lags[j]);
            var (past, pastErrors) = hasLeft ? state(t - lags[j]) : (values, errors);
            instant.Values[layout.HasLeftHistory(j)] = hasLeft ? 1 : 0;
            instant.Values[layout.Delayed(j)] = past[delays[j].Index];
            instant.Errors[layout.Delayed(j)] = pastErrors[delays[j].Index];
        }

        instant.Evaluate();
        var isLost = Array.Exists(errors, double.IsInfinity);
        (values, errors) = (new DoubleDouble[tape.Results.Length], new double[tape.Results.Length]);
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = instant.Values[tape.Results[k]];
            errors[k] = isLost ? double.PositiveInfinity : instant.Errors[tape.Results[k]];
        }

        return (values, errors);
    }
}
