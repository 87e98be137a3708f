namespace PopVerify.Oracles;

/// <summary>A switch that reaches a boundary.</summary>
/// <param name="Switch">Which.</param>
/// <param name="Level">The boundary's level. NaN if the operands have jumped, as a delayed value does after an event.</param>
/// <param name="Side">1 if it is rising, and -1 if it is falling.</param>
internal sealed record Crossing(Instruction Switch, double Level, int Side)
{
    /// <summary>Where a step must end, in its own argument, and the switches that reach a boundary there.</summary>
    /// <param name="step">The step as it was taken.</param>
    /// <param name="instant">Where the piece began.</param>
    /// <param name="isFirst">Whether this is the piece's first step.</param>
    /// <param name="endsPiece">Whether the piece ends with this step in any case.</param>
    /// <param name="sameTime">Crossings that are no further apart than this are simultaneous.</param>
    public static (DoubleDouble End, List<Crossing> Crossings) First(
        Step step, Instant instant, bool isFirst, bool endsPiece, double sameTime)
    {
        var (end, first) = (step.Segment.Argument(step.Segment.To), (Crossing?)null);
        List<(Crossing Crossing, DoubleDouble[] Excess, double Margin)> candidates = [];
        foreach (var course in step.Courses)
        {
            var level = instant.Values[course.Switch.Result].Hi;
            for (var side = -1; side <= 1; side += 2)
            {
                var reached = SwitchLevels.IsOnBoundary(level) ? level : level + side;
                if (SwitchLevels.Boundary(course.Switch, reached) is { IsFinite: true } boundary)
                {
                    var excess = course.Beyond(boundary, side, isFirst && instant.BoundaryUnder(course.Switch) == reached);
                    var crossing = new Crossing(course.Switch, excess[0].Hi > course.Margin ? double.NaN : reached, side);
                    candidates.Add((crossing, excess, course.Margin));
                    if (course.FirstCrossing(excess, end) is { } root)
                    {
                        (end, first) = (root, crossing);
                    }
                }
            }
        }

        List<Crossing> crossings = [];
        foreach (var (crossing, excess, margin) in first is not null || endsPiece ? candidates : [])
        {
            var (value, slope) = Polynomial.ValueAndSlope(excess, end);
            var isMoving = slope.Hi > margin || step.IsTentative;
            if (ReferenceEquals(crossing, first) || value.Hi > margin
                || (isMoving && slope.Hi > 0 && value.Hi >= -slope.Hi * sameTime / step.Segment.Unit))
            {
                crossings.Add(crossing);
            }
        }

        return (end, crossings);
    }
}
