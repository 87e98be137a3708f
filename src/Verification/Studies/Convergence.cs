namespace PopVerify.Verification;

/// <summary>
/// The error at one step, and how much of it could be round-off. The error is NaN if the solver gave no finite answer.
/// </summary>
internal readonly record struct Rung(double Step, double Error, double RoundOff, long? Evaluations = null);

internal enum Trend
{
    /// <summary>The slopes have not settled; finer steps may tell.</summary>
    Unsettled,
    Reached,
    Low,
    Stalled,

    /// <summary>One step gives a far larger error than the longer steps before it.</summary>
    Erratic,

    /// <summary>The error is large, or not finite, even at the finest step.</summary>
    Lost,

    /// <summary>The error was within round-off from the start.</summary>
    Exact,
}

/// <summary>What a ladder of errors at halving steps says about a claimed order.</summary>
/// <param name="Trend">The reading.</param>
/// <param name="Order">The slope over the window, where there is one.</param>
/// <param name="Coarse">The window's first rung.</param>
/// <param name="Fine">Its last.</param>
internal sealed record Convergence(Trend Trend, double? Order, Rung Coarse, Rung Fine)
{
    /// <summary>
    /// How far a slope may lie below the claim. Orders are whole numbers and the next term shifts a slope by O(h), so
    /// a third of an order separates that shift from the half or whole order that a defect costs.
    /// </summary>
    public const double Slack = 1 / 3.0;

    // Two slopes that are this close have settled. A slope's distance from its limit halves at each rung, so the distance that
    // remains is about the last change.
    private const double Agreement = 0.15;

    // Above this relative error, the leading term does not yet describe it.
    private const double Asymptotic = 0.25;

    // A stall is read from this many slopes, since one or two may be flat where two terms of the error cancel.
    private const int StallSlopes = 3;

    // Once two rungs in a row are within 1%, the leading term rules and a shorter step cannot do worse. Four times the larger
    // of the two leaves room for a cancellation in either.
    private const double Converging = 0.01, MostRise = 4;

    // At a short step an iteration may stop a round earlier, and then leaves its tolerance in each of a thousand steps.
    private const double IterationJump = 1000;

    // An error that comes from an iteration's tolerance or a difference Jacobian has a slope of 0 or 1. So a steady slope above
    // this belongs to the method, even below the error floor.
    private const double SteepestFloorSlope = 1.5;

    /// <param name="ladder">Each rung at half the step of the one before.</param>
    /// <param name="claim">The claimed order.</param>
    /// <param name="errorFloor">The error that a sound solver may keep at any step.</param>
    public static Convergence Read(IReadOnlyList<Rung> ladder, int claim, double errorFloor)
    {
        for (var i = 2; i < ladder.Count; i++)
        {
            var earlier = Math.Max(ladder[i - 2].Error, ladder[i - 1].Error);
            var explained = Math.Max(earlier, Math.Max(IterationJump * errorFloor, ladder[i].RoundOff));
            if (earlier <= Converging && !(ladder[i].Error <= MostRise * explained))
            {
                return new(Trend.Erratic, null, ladder[i - 1], ladder[i]);
            }
        }

        var tail = ladder.Reverse().TakeWhile(rung => rung.Error <= Asymptotic).Reverse().ToList();
        var rungs = tail.TakeWhile(rung => rung.Error > rung.RoundOff).ToList();
        if (rungs.Count == 0)
        {
            return new(tail.Count == 0 ? Trend.Lost : Trend.Exact, null, ladder[0], ladder[^1]);
        }

        var slopes = rungs.Zip(rungs.Skip(1), (coarse, fine) => Math.Log2(coarse.Error / fine.Error)).ToList();
        Convergence Window(Trend trend, int last)
        {
            var first = last;
            while (first > 0 && (first == last || Math.Abs(slopes[first - 1] - slopes[last]) <= Agreement))
            {
                first--;
            }

            return new(trend, slopes[last], rungs[first], rungs[last + 1]);
        }

        bool Reaches(int i) => i > 0 && slopes[i] >= claim - Slack && slopes[i - 1] >= claim - 2 * Slack;
        var final = slopes.Count - 1;
        if (Reaches(final))
        {
            return Window(Trend.Reached, final);
        }

        var significant = rungs[^1].Error > Math.Max(errorFloor, rungs[^1].RoundOff);

        // A slope that is still rising will rise by about its last change in all. It counts as low only if twice that would not
        // bring it near the claim.
        var low = slopes is [.., var a, var b, var c] && Math.Max(a, b) < claim - Slack
            && Math.Abs(c - b) <= Agreement && c + 2 * Math.Max(0, c - b) < claim - Slack;
        if (significant && slopes.Count >= StallSlopes && slopes.TakeLast(StallSlopes).Average() < Slack)
        {
            return new(Trend.Stalled, Math.Max(0, slopes.TakeLast(StallSlopes).Average()), rungs[^(StallSlopes + 1)], rungs[^1]);
        }

        if (low && (significant || slopes[final] > SteepestFloorSlope))
        {
            return Window(Trend.Low, final);
        }

        // It kept its order down to errors too small to blame on the method.
        for (var i = final - 1; i > 0 && rungs[i + 2].Error <= errorFloor; i--)
        {
            if (Reaches(i))
            {
                return Window(Trend.Reached, i);
            }
        }

        return new(Trend.Unsettled, slopes.Count > 0 ? slopes[final] : null, rungs[0], rungs[^1]);
    }
}
