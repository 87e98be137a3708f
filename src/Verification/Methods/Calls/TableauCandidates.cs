namespace PopVerify.Verification;

/// <summary>The tableaux that would explain a solver's first step on the <see cref="StageProbe"/>.</summary>
/// <remarks>
/// Calls do not say what they are for. Before the second stage a solver may guess its step or difference a Jacobian, and a call
/// at the step's end may be a stage or the start of the next step. So every run of calls in which each state is a combination of
/// the earlier slopes is offered, and <see cref="StepFinder"/> tells which of them explains the other steps too.
/// </remarks>
internal sealed class TableauCandidates
{
    /// <summary>The probe's remaining variables are needed to test the fit.</summary>
    public const int MostStages = StageProbe.Variables - 8;

    // The first step has ended by this call, even after two Jacobians by differences.
    private const int LatestEnd = 2 * StageProbe.Variables + MostStages + 8;

    // Verner's 9(8) pair takes the most.
    private const int MostInterpolationCalls = 10;

    // A time is rounded when it is computed, and again when it is divided by the step.
    private const double TimeRoundings = 8;

    private readonly CallLog log;
    private readonly List<Call> calls;
    private readonly HashSet<Call> repeated;
    private readonly Dictionary<(int Second, int Call), SlopeFit?> fits = [];

    private TableauCandidates(CallLog log)
    {
        (this.log, calls) = (log, [.. log.Calls.Where(call => !call.IsRepeat)]);
        repeated =
        [
            .. log.Calls.Zip(log.Calls.Skip(1))
                .Where(pair => pair.Second.IsRepeat && pair.Second.Slope.SequenceEqual(pair.First.Slope))
                .Select(pair => pair.First),
        ];
    }

    /// <summary>
    /// Groups that share their second stage and their result. Those that end earliest come first, and then those that begin
    /// latest. Within a group, the later ones take more of the last calls for interpolation and not for stages.
    /// </summary>
    public static IEnumerable<IEnumerable<MeasuredTableau>> Of(CallLog log)
    {
        var reader = new TableauCandidates(log);
        return from end in Enumerable.Range(1, Math.Min(reader.calls.Count, LatestEnd))
               where reader.MayEndStep(end)
               from second in Enumerable.Range(1, end).Reverse().Take(MostStages - 1)
               select reader.Ending(second, end).Concat(reader.EndingEarlier(second, end));
    }

    // A whole solve by a multistep method is one long Runge-Kutta step too. But no step passes an output of a fixed-step solve.
    private bool MayEndStep(int end) => log.Answer.Times.Length == 2
        || (end < calls.Count && calls[end].Time - calls[0].Time < (log.Answer.Times[1] + log.Answer.Times[2]) / 2 - log.Start);

    // The stages are the first call, and the calls from the second stage's up to the end.
    private IEnumerable<MeasuredTableau> Ending(int second, int end)
    {
        if (!AreStages(second, end))
        {
            yield break;
        }

        if (end == calls.Count)
        {
            // The solver crossed the whole span in one step, so its answer is that step's result.
            if (SlopeFit.Of(log.Answer.Rows[0], log.Answer.Rows[^1], Slopes(second, end), log) is { } answer)
            {
                yield return Build(second, end, answer, log.End - log.Start, reusesLastSlope: false);
                yield return Build(second, end, answer, log.End - log.Start, reusesLastSlope: true);
            }

            yield break;
        }

        var elapsed = calls[end].Time - calls[0].Time;
        if (Fit(second, end) is not { } result || !(elapsed > 0))
        {
            yield break;
        }

        yield return Build(second, end, result, elapsed, reusesLastSlope: false);

        // If a typing mistake parts a reused last stage from the result, the result is never called. The next step's second
        // stage still starts from it. Either the time or the weights may be the mistaken ones, so each gives a step to try.
        if (end + 1 < calls.Count && Fit(second, end + 1) is { } next)
        {
            var weights = new SlopeFit([.. next.Values[..^1], 0], [.. next.Uncertainties[..^1], 0]);
            yield return Build(second, end + 1, weights, elapsed, reusesLastSlope: true);
            if (weights.Values.Sum() is > 0 and var sum)
            {
                var doubt = Math.Sqrt(weights.Uncertainties.Sum(uncertainty => uncertainty * uncertainty)) / sum;
                yield return Build(second, end + 1, weights, sum, reusesLastSlope: true, doubt);
            }
        }
    }

    private IEnumerable<MeasuredTableau> EndingEarlier(int second, int end) =>
        from last in Enumerable.Range(second, end < calls.Count ? end - second : 0).Reverse().Take(MostInterpolationCalls)
        where last > second && AreStages(second, last) && calls[end].Time > calls[0].Time
        let result = SlopeFit.Of(log.Answer.Rows[0], calls[end].State, Slopes(second, last), log)
        where result is not null
        select Build(second, last, result, calls[end].Time - calls[0].Time, reusesLastSlope: false);

    private bool AreStages(int second, int end) =>
        Enumerable.Range(second, end - second).All(call => Fit(second, call) is not null);

    private MeasuredTableau Build(int second, int end, SlopeFit result, double step, bool reusesLastSlope, double doubt = 0)
    {
        var later = Enumerable.Range(second, end - second).ToList();
        List<SlopeFit> rows = [new([], []), .. later.Select(call => Fit(second, call)!.Per(step, doubt))];
        double[] times = [.. later.Prepend(0).Select(call => (calls[call].Time - log.Start) / step)];
        var weights = result.Per(step, doubt);
        var timeUncertainties = Array.ConvertAll(times, c => (TimeRoundings * log.Epsilon + doubt) * Math.Abs(c));
        return new(
            new(times, [.. rows.Select(row => row.Values)], weights.Values),
            new(timeUncertainties, [.. rows.Select(row => row.Uncertainties)], weights.Uncertainties),
            reusesLastSlope)
        {
            RepeatedStage = later.FindIndex(call => repeated.Contains(calls[call])) is >= 0 and var index ? index + 1 : null,
        };
    }

    private SlopeFit? Fit(int second, int call)
    {
        if (!fits.TryGetValue((second, call), out var fit))
        {
            fits[(second, call)] = fit = SlopeFit.Of(log.Answer.Rows[0], calls[call].State, Slopes(second, call), log);
        }

        return fit;
    }

    private List<double[]> Slopes(int second, int end) => [calls[0].Slope, .. calls[second..end].Select(call => call.Slope)];
}
