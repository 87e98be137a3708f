namespace PopVerify.Verification;

/// <summary>
/// Follows a solve call by call with a given tableau, to find the steps that were tried and those that were kept.
/// </summary>
/// <remarks>
/// A step starts from the result of an earlier one, so the steps form a tree. The accepted ones are the path that leads to the
/// answer. If there is no such path, the solver does not use this tableau.
/// </remarks>
internal sealed class StepFinder
{
    // Between two steps a solver may guess a step or prepare to interpolate. Verner's 9(8) pair takes 10 calls for that.
    private const int MostOtherCalls = 24;

    // After a step and its two halves, a solver goes on from one of their starts or ends.
    private const int StepsInReach = 3;

    private readonly CallLog log;
    private readonly MeasuredTableau method;
    private readonly ButcherTableau tableau;
    private readonly int latestStage;
    private readonly List<Point> results = [];
    private List<Point> inReach;

    private StepFinder(CallLog log, MeasuredTableau method)
    {
        // A step of Euler's method shows only in the call at its result.
        this.method = method.Tableau.Stages == 1 ? WithCallAtResult(method) : method;
        (this.log, tableau) = (log, this.method.Tableau);
        latestStage = Enumerable.Range(1, tableau.Stages - 1).MaxBy(stage => Math.Abs(tableau.C[stage]));
        inReach = [new(null, 0, log.Start, log.Answer.Rows[0], log.RoundOff * States.Size(log.Answer.Rows[0]))];
    }

    /// <summary>Null if the tableau does not explain the calls and the answer.</summary>
    public static StepHistory? Follow(CallLog log, MeasuredTableau method)
    {
        var finder = new StepFinder(log, method);
        if (!finder.ExplainsCalls() || finder.Last(isEuler: method.Tableau.Stages == 1) is not { } last)
        {
            return null;
        }

        HashSet<Point> path = [];
        for (var point = last; point is not null; point = point.From)
        {
            path.Add(point);
        }

        // What became of the steps from the last point of a cut-short record is unknown.
        return new(finder.results.Where(result => result.From != last).Select(result =>
            new TriedStep(result.From!.Time, result.Step, path.Contains(result)) { State = result.From.State }));
    }

    private static MeasuredTableau WithCallAtResult(MeasuredTableau euler)
    {
        static ButcherTableau Extend(ButcherTableau own, double time) => new([own.C[0], time], [[], own.B], [own.B[0], 0]);
        return new(Extend(euler.Tableau, 1 + euler.Tableau.C[0]), Extend(euler.Uncertainty, 0), ReusesLastSlope: true);
    }

    private bool ExplainsCalls()
    {
        // A Jacobian takes a call for each variable, and a record may be cut short in the middle of a step.
        var (unexplained, most) = (0, MostOtherCalls + log.Size + tableau.Stages);
        for (var next = 0; next < log.Calls.Count && unexplained <= most; next++)
        {
            var call = log.Calls[next];

            // A repeated last stage can lie within round-off of the result, and then gives way to the call at the result itself.
            if (inReach.Find(point => point.FirstCall is null or { IsRepeat: true } && IsAt(call, point)) is { } reached)
            {
                reached.MoveTo(call, knowsTime: tableau.C[0] == 0);
            }
            else if (StepAt(next, skipsRepeats: false) is var (result, lastCall))
            {
                Add(result);
                (next, unexplained) = (lastCall, 0);
            }
            else if (!call.IsRepeat)
            {
                unexplained++;
            }
        }

        return unexplained <= most;
    }

    private void Add(Point result)
    {
        results.Add(result);
        inReach = [.. results.TakeLast(StepsInReach).Reverse().SelectMany(end => new[] { end, end.From! }).Distinct()];
    }

    private bool IsAt(Call call, Point point) => States.Distance(call.State, point.State) <= point.Slack
        && (tableau.C[0] != 0 || Math.Abs(call.Time - point.Time) <= TimeSlack(point.Time, point.Step));

    // Rounding can make two stages of a short step equal, so repeated calls are passed over only if the step needs that.
    private (Point Result, int LastCall)? StepAt(int first, bool skipsRepeats)
    {
        var (later, next) = (new List<Call>(tableau.Stages), first);
        for (; later.Count < tableau.Stages - 1 && next < log.Calls.Count; next++)
        {
            if (!(skipsRepeats && log.Calls[next].IsRepeat))
            {
                later.Add(log.Calls[next]);
            }
        }

        foreach (var point in later.Count == tableau.Stages - 1 ? inReach : [])
        {
            if (Step(point, later) is { } result)
            {
                return (result, next - 1);
            }
        }

        return !skipsRepeats && later.FindIndex(call => call.IsRepeat) > 0 ? StepAt(first, skipsRepeats: true) : null;
    }

    private Point? Step(Point from, List<Call> later)
    {
        if (from.FirstCall is not { } first)
        {
            return null;
        }

        var h = Length(from, first, later);
        var timeSlack = TimeSlack(from.Time, h);
        for (var stage = method.ReusesLastSlope ? 1 : 0; stage < tableau.Stages; stage++)
        {
            var time = (stage == 0 ? first : later[stage - 1]).Time;
            if (!(h > timeSlack && Math.Abs(from.Time + tableau.C[stage] * h - time) <= timeSlack))
            {
                return null;
            }
        }

        return StepOfLength(h, from, [first, .. later]);
    }

    private Point? StepOfLength(double h, Point from, List<Call> calls)
    {
        var slopes = calls.ConvertAll(call => call.Slope);

        // The step is known no better than the times, and that shifts each state along its slopes.
        double Slack(int row) => States.Slack(from.State, h, method.Row(row), slopes, log.RoundOff) + from.Drift
            + TimeSlack(from.Time, h) * States.Size(States.Advance(new double[log.Size], 1, tableau.Row(row), slopes));
        for (var stage = 1; stage < tableau.Stages; stage++)
        {
            if (!(States.Distance(States.Advance(from.State, h, tableau.A[stage], slopes), calls[stage].State) <= Slack(stage)))
            {
                return null;
            }
        }

        var result = new Point(from, h, from.Time + h, States.Advance(from.State, h, tableau.B, slopes), Slack(tableau.Stages));
        if (method.ReusesLastSlope && IsAt(calls[^1], result))
        {
            result.MoveTo(calls[^1], knowsTime: tableau.C[0] == 0);
        }
        else if (method.ReusesLastSlope)
        {
            (result.FirstCall, result.Drift) = (calls[^1], result.Slack);
        }

        return result;
    }

    // The times give the step best. A solver that evaluates every stage at t leaves only the second stage's state to go by.
    private double Length(Point from, Call first, List<Call> later)
    {
        if (tableau.C[latestStage] != 0)
        {
            return (later[latestStage - 1].Time - from.Time) / tableau.C[latestStage];
        }

        var steepest = first.Slope.Index().MaxBy(slope => Math.Abs(slope.Item));
        return (later[0].State[steepest.Index] - from.State[steepest.Index]) / (tableau.A[1][0] * steepest.Item);
    }

    private double TimeSlack(double time, double step) =>
        (log.RoundOff + method.Uncertainty.C[latestStage]) * (Math.Abs(time) + Math.Abs(step));

    // The answer must be a step's result, or a solver that extrapolates or smooths its results would be taken for a cruder one.
    private Point? Last(bool isEuler)
    {
        if (log.IsCutShort)
        {
            return results.Count > StepsInReach ? results[^1].From : null;
        }

        // Euler's method need not call the result of its last step, so that call is supplied.
        if (isEuler && !inReach.Exists(IsAnswer))
        {
            var time = log.End + tableau.C[0] * inReach[0].Step;
            var call = new Call(time, log.Answer.Rows[^1], new double[log.Size], IsRepeat: false);
            if (inReach.Select(point => Step(point, [call])).FirstOrDefault(result => result is not null) is { } result)
            {
                Add(result);
            }
        }

        return inReach.Find(IsAnswer) ?? inReach.Find(StepsOverEnd);
    }

    private bool IsAnswer(Point point) => Math.Abs(point.Time - log.End) <= TimeSlack(log.End, point.Step)
        && States.Distance(point.State, log.Answer.Rows[^1]) <= point.Slack;

    // A solver may step past the end and interpolate. A lone call out there is more likely a guess at the first step.
    private bool StepsOverEnd(Point point) => point.From?.From is not null
        && point.From.Time < log.End - TimeSlack(log.End, point.Step) && point.Time > log.End + TimeSlack(log.End, point.Step);

    /// <summary>The start of the solve, or the result of a step from another point.</summary>
    private sealed class Point(Point? from, double step, double time, double[] state, double slack)
    {
        public Point? From => from;

        public double Step => step;

        /// <summary>How far the solver's own result may be from the state that was computed for it.</summary>
        public double Slack => slack;

        public double Time { get; private set; } = time;

        public double[] State { get; private set; } = state;

        /// <summary>The call that gives the first slope to the steps from here.</summary>
        public Call? FirstCall { get; set; }

        /// <summary>The slack that later steps inherit because no call has shown the solver's own state.</summary>
        public double Drift { get; set; }

        public void MoveTo(Call call, bool knowsTime) =>
            (FirstCall, State, Time) = (call, call.State, knowsTime ? call.Time : Time);
    }
}
