namespace PopVerify.Verification;

/// <summary>The weights of a fixed-step method that adds to each state a combination of the slopes at earlier steps.</summary>
/// <param name="Predictor">The weights of f[n], f[n-1] and so on.</param>
/// <param name="Corrector">If it corrects, the weights of the predicted slope f[n+1], and then of f[n], f[n-1] and so on.</param>
internal sealed record AdamsFormula(SlopeFit Predictor, SlopeFit? Corrector)
{
    private const int MostPastSlopes = 9;

    // Every method has finished starting by the last few steps.
    private const int StepsTested = 3;

    /// <summary>Null unless the last steps of a solve with an output at every step follow such a formula.</summary>
    public static AdamsFormula? Read(CallLog log)
    {
        if (log.Answer.Rows.Count <= StageProbe.Steps || Step.Of(log, StageProbe.Steps - 1) is not { } step
            || Fit(step, step.Predicted?.State ?? step.To, step.Past, log) is not { } predictor)
        {
            return null;
        }

        var corrector = step.Predicted is null ? null : Fit(step, step.To, [step.Predicted.Slope, .. step.Past], log);
        return new AdamsFormula(predictor, corrector) is var formula && formula.Explains(log) ? formula : null;
    }

    public bool Explains(CallLog log) => Enumerable.Range(StageProbe.Steps - StepsTested, StepsTested).All(index =>
        Step.Of(log, index) is { } step && (Corrector, step.Predicted) switch
        {
            (null, null) => Leads(step, Predictor, step.Past, step.To, log),
            ({ } weights, { } call) =>
                Leads(step, Predictor, step.Past, call.State, log)
                    && Leads(step, weights, [call.Slope, .. step.Past], step.To, log),
            _ => false,
        });

    // The fewest slopes that lead there give the weights most exactly.
    private static SlopeFit? Fit(Step step, double[] to, List<double[]> slopes, CallLog log) => Enumerable.Range(1, slopes.Count)
        .Select(count => SlopeFit.Of(step.From, to, slopes[..count], log))
        .FirstOrDefault(fit => fit is not null)?.Per(step.Size);

    private static bool Leads(Step step, SlopeFit weights, List<double[]> slopes, double[] to, CallLog log) =>
        States.Distance(States.Advance(step.From, step.Size, weights.Values, slopes), to)
            <= States.Slack(step.From, step.Size, weights, slopes, log.RoundOff);

    /// <summary>The step that ends at one of the outputs, with the slopes before it from the latest back.</summary>
    private sealed record Step(double[] From, double[] To, double Size, List<double[]> Past, Call? Predicted)
    {
        public static Step? Of(CallLog log, int index)
        {
            var (times, rows) = (log.Answer.Times, log.Answer.Rows);
            IEnumerable<Call> At(int output) =>
                log.Calls.Where(call => Math.Abs(call.Time - times[output]) <= log.RoundOff * Math.Abs(log.End));
            bool IsOutput(Call call, int output) =>
                States.Distance(call.State, rows[output]) <= log.Epsilon * States.Size(rows[output]);
            var past = Enumerable.Range(1, MostPastSlopes)
                .Select(back => At(index - back).LastOrDefault(call => IsOutput(call, index - back))?.Slope)
                .OfType<double[]>().ToList();
            var others = At(index).Where(call => !call.IsRepeat && !IsOutput(call, index)).ToList();

            // A corrector that is applied several times is a step towards an implicit method, and is not read.
            return past.Count == MostPastSlopes && others.Count <= 1
                ? new(rows[index - 1], rows[index], times[index] - times[index - 1], past, others.FirstOrDefault())
                : null;
        }
    }
}
