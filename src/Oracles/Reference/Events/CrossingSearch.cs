namespace PopVerify.Oracles;

/// <summary>Finds where a step must end because a switch reaches a boundary.</summary>
/// <param name="run">Stands at the beginning of the step.</param>
/// <param name="instant">Where the piece began.</param>
internal sealed class CrossingSearch(RunState run, Instant instant)
{
    /// <summary>
    /// A root that rounding moves this many times further than it moves the time itself is sought again from nearer.
    /// </summary>
    private const double IllConditioned = 16;

    /// <summary>The share of the way to such a root that is covered first.</summary>
    private const double Approach = 1 - 1.0 / 1024;

    /// <summary>The place at which the step ends, and the switches that reach a boundary there.</summary>
    /// <param name="step">The step as it was offered.</param>
    /// <param name="isFirst">Whether it is the first of its piece.</param>
    /// <param name="endsPiece">Whether the piece ends with it in any case.</param>
    public (DoubleDouble End, List<Crossing> Crossings) Cut(Step step, bool isFirst, bool endsPiece)
    {
        var (segment, candidates) = (step.Segment, Candidates(step, isFirst));
        var (end, first) = (segment.Argument(segment.To), (Candidate?)null);
        foreach (var candidate in candidates)
        {
            (end, first) = candidate.Course.FirstCrossing(candidate.Excess, end) is { } root ? (root, candidate) : (end, first);
        }

        if (first is null && !endsPiece)
        {
            return (segment.To, []);
        }

        // A step that comes from afar knows a brief excursion only as the difference of large terms.
        var place = segment.From + end.Scaled(segment.Unit);
        var time = place.Hi + Math.Abs(run.Start.Hi);
        var isImplicit = segment.ImplicitErrors is not null;
        var spread = first is null || end.Hi == 0 ? 0
            : segment.Unit * first.Spread(end, isImplicit ? segment.Length / segment.Unit : end.Hi);
        if (spread > IllConditioned * time && end.Hi * segment.Unit > StepSize.Stalled * time && !step.IsTentative)
        {
            return (segment.From + (end * Approach).Scaled(segment.Unit), []);
        }

        var sameTime = run.Precision.Resolution * time;
        var crossings = candidates
            .FindAll(other => ReferenceEquals(other, first) || other.Reaches(end, sameTime / segment.Unit, step))
            .ConvertAll(candidate => candidate.Crossing);
        if (endsPiece && (segment.To - place).Hi <= sameTime)
        {
            return (segment.To, crossings);
        }

        // The runs that estimate the error misplace the root by more than rounding does.
        var perturbation = run.Precision.Perturbation;
        var size = isImplicit && perturbation.Size > 0 ? run.Precision.ImplicitTolerance : perturbation.Size;
        var shift = size * perturbation.Share(place.Hi) * (time + Math.Min(spread, IllConditioned * time));
        return (Math.Abs(shift) < end.Hi * segment.Unit ? DoubleDouble.Min(place + shift, segment.To) : place, crossings);
    }

    private List<Candidate> Candidates(Step step, bool isFirst)
    {
        List<Candidate> candidates = [];
        foreach (var course in step.Courses)
        {
            var level = instant.Values[course.Switch.Result].Hi;
            for (var side = -1; side <= 1; side += 2)
            {
                var reached = SwitchLevels.IsOnBoundary(level) ? level : level + side;
                if (!double.IsNaN(level) && SwitchLevels.Boundary(course.Switch, reached) is { IsFinite: true } boundary)
                {
                    var excess = course.Beyond(boundary, side, isFirst && instant.BoundaryUnder(course.Switch) == reached);
                    var hasJumped = excess[0].Hi > course.Margin;
                    candidates.Add(new(new(course.Switch, hasJumped ? double.NaN : reached, side), course, excess));
                }
            }
        }

        return candidates;
    }

    /// <summary>A boundary next to a switch, and how far the switch is beyond it over the step.</summary>
    private sealed record Candidate(Crossing Crossing, SwitchPolynomial Course, DoubleDouble[] Excess)
    {
        /// <summary>
        /// How far a root moves for each unit of relative error in the terms, as large as they are at <paramref name="reach"/>.
        /// </summary>
        public double Spread(DoubleDouble root, double reach) =>
            Polynomial.Magnitude(Excess, reach) / Math.Abs(Polynomial.ValueAndSlope(Excess, root).Slope.Hi);

        /// <summary>
        /// Whether it is beyond the boundary at s, or moving there and no more than <paramref name="slack"/> from it.
        /// </summary>
        public bool Reaches(DoubleDouble s, double slack, Step step)
        {
            var (value, slope) = Polynomial.ValueAndSlope(Excess, s);
            return value.Hi > Course.Margin
                || (slope.Hi > (step.IsTentative ? 0 : Course.Margin) && value.Hi >= -slope.Hi * slack);
        }
    }
}
