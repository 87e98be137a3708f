namespace PopVerify.Oracles;

/// <summary>Every slot of a tape at one time, with the level of each switch.</summary>
/// <remarks>
/// A run knows more about a switch than its operands' rounded values show: that it has just reached a boundary, or that it has
/// only been tending to one. So a switch keeps the level that the run gave it for as long as its operands do not change.
/// </remarks>
internal sealed class Instant
{
    /// <summary>A switch that an assignment slows to this share of its speed, or reverses, is back on its boundary.</summary>
    private const double StoppedShare = 1e-9;

    private readonly Tape tape;
    private readonly double resolution;

    // By the slot of each switch. A gap that is NaN equals no other, so its switch is located afresh.
    private readonly DoubleDouble[] knownGaps;
    private readonly double[] boundaries;

    public Instant(Tape tape, DoubleDouble[] constants, double resolution)
    {
        (this.tape, this.resolution, Values, Errors) = (tape, resolution, constants, new double[constants.Length]);
        (knownGaps, boundaries) = (new DoubleDouble[constants.Length], new double[constants.Length]);
        Forget();
    }

    private Instant(Instant other) => (tape, resolution, Values, Errors, knownGaps, boundaries) =
        (other.tape, other.resolution, [.. other.Values], [.. other.Errors], [.. other.knownGaps], [.. other.boundaries]);

    /// <summary>The caller writes the inputs, and <see cref="Evaluate()"/> the rest.</summary>
    public DoubleDouble[] Values { get; }

    /// <summary>How much each value may change without our being able to tell. The caller writes those of the inputs.</summary>
    public double[] Errors { get; }

    public Instant Copy() => new(this);

    /// <summary>
    /// The level of the boundary on which a switch stands, even once it has been given a side. NaN if there is none.
    /// </summary>
    public double BoundaryUnder(in Instruction locate) => boundaries[locate.Result];

    /// <summary>Writes the inputs.</summary>
    /// <param name="elapsed">The time since the start.</param>
    /// <param name="state">The variables.</param>
    /// <param name="past">Gives the delayed values.</param>
    public void Set(DoubleDouble elapsed, DoubleDouble[] state, DelayedPast past)
    {
        state.CopyTo(Values, 0);
        Values[tape.Layout.Elapsed] = elapsed;
        for (var j = 0; j < tape.Layout.Delays; j++)
        {
            Values[tape.Layout.Delayed(j)] = past.Value(j, elapsed);
            Values[tape.Layout.HasLeftHistory(j)] = past.HasLeftHistory(j, elapsed) ? 1 : 0;
        }

        for (var slot = 0; slot <= tape.Layout.Elapsed; slot++)
        {
            Errors[slot] = resolution * Math.Abs(Values[slot].Hi);
        }
    }

    public void Evaluate() => Evaluate([]);

    /// <summary>Evaluates at the end of a piece, which these crossings, if any, have ended.</summary>
    public void Arrive(SmoothPiece piece, List<Crossing> crossings)
    {
        Forget();
        Evaluate(piece.Watched);
        foreach (var (locate, level, _) in crossings)
        {
            Values[locate.Result] = boundaries[locate.Result] = level;
            knownGaps[locate.Result] = double.NaN;
            if (!double.IsNaN(level))
            {
                // A variable that meets a constant is set to it, so that one which stops at zero is exactly zero.
                if (locate.Left < tape.Layout.Variables && piece.IsSteady[locate.Right])
                {
                    Values[locate.Left] = Values[locate.Right] + SwitchLevels.Boundary(locate, level);
                }

                knownGaps[locate.Result] = Gap(locate);
            }
        }

        Evaluate();
    }

    /// <summary>Makes an event's assignments, all at once.</summary>
    /// <param name="variables">What is assigned.</param>
    /// <param name="values">The new values.</param>
    /// <param name="formulas">The slots from which they were just computed. Null if that was at an earlier time.</param>
    public void Assign(int[] variables, DoubleDouble[] values, int[]? formulas)
    {
        var sided = Array.FindAll(tape.Body, step => step.Opcode == Opcode.Locate && Math.Abs(
            Values[step.Result].Hi - boundaries[step.Result]) == 1);
        var speeds = new double[sided.Length > 0 ? Values.Length : 0];
        for (var slot = 0; sided.Length > 0 && slot <= tape.Layout.Elapsed; slot++)
        {
            speeds[slot] = slot < tape.Layout.Variables ? Values[tape.Results[slot]].Hi : slot == tape.Layout.Elapsed ? 1 : 0;
        }

        double[] before = [.. Differentiated(speeds)];
        for (var k = 0; k < variables.Length; k++)
        {
            var variable = variables[k];
            Errors[variable] = resolution * Math.Abs(values[k].Hi) + (formulas is null ? 0 : Errors[formulas[k]]);
            Values[variable] = values[k];
            if (sided.Length > 0)
            {
                speeds[variable] = formulas is null ? 0 : before[formulas[k]];
            }
        }

        // A switch that has a side is a moment past its boundary, and stays so unless the assignment takes that moment back.
        // Setting N to 800 makes N > 800 false again; moving some of A to B leaves A + B > 800 true.
        Evaluate();
        Differentiated(speeds);
        foreach (var locate in sided.Where(locate => !double.IsNaN(boundaries[locate.Result])))
        {
            var share = (speeds[locate.Left] - speeds[locate.Right]) / (before[locate.Left] - before[locate.Right]);
            if (share <= StoppedShare && double.IsFinite(share))
            {
                Values[locate.Result] = boundaries[locate.Result];
                Evaluate();
            }
        }
    }

    private void Forget()
    {
        Array.Fill(knownGaps, double.NaN);
        Array.Fill(boundaries, double.NaN);
    }

    private DoubleDouble Gap(in Instruction locate) => Values[locate.Left] - Values[locate.Right];

    /// <param name="watched">Switches, in the tape's order, whose levels the run has followed up to here.</param>
    private void Evaluate(Instruction[] watched)
    {
        var next = 0;
        foreach (var written in tape.Body)
        {
            var instruction = written.Resolved(Values);
            if (instruction.Opcode == Opcode.Locate)
            {
                var isWatched = next < watched.Length && watched[next].Result == instruction.Result;
                next += isWatched ? 1 : 0;
                Locate(instruction, isWatched);
            }
            else
            {
                Values[instruction.Result] = instruction.Evaluate(Values[instruction.Left], Values[instruction.Right]);
                Errors[instruction.Result] = RunningError.Of(instruction, Values, Errors, resolution);
            }
        }
    }

    private void Locate(in Instruction locate, bool isWatched)
    {
        var (slot, gap, level) = (locate.Result, Gap(locate), Values[locate.Result].Hi);
        if (gap.IsFinite && gap == knownGaps[slot])
        {
            return;
        }

        var margin = RunningError.Margin(locate, Values, Errors, resolution);
        var seen = SwitchLevels.Of(locate, Values[locate.Left], Values[locate.Right], margin);
        var isOnBoundary = SwitchLevels.IsOnBoundary(seen);
        knownGaps[slot] = gap;
        if (!(seen == boundaries[slot] || (isWatched && isOnBoundary && Math.Abs(seen - level) == 1)))
        {
            (Values[slot], boundaries[slot]) = (seen, isOnBoundary ? seen : double.NaN);
        }
    }

    /// <summary>Fills in the rate of change of each slot from those of the inputs. An empty array stays so.</summary>
    private double[] Differentiated(double[] speeds)
    {
        foreach (var written in speeds.Length > 0 ? tape.Body : [])
        {
            var step = written.Resolved(Values);
            var (byLeft, byRight) = step.Partials(Values[step.Left].Hi, Values[step.Right].Hi, Values[step.Result].Hi);
            speeds[step.Result] = byLeft * speeds[step.Left] + byRight * speeds[step.Right];
        }

        return speeds;
    }
}
