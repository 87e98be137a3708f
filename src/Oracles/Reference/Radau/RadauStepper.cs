namespace PopVerify.Oracles;

/// <summary>The implicit integrator, for stiff stretches: each step is the polynomial of Radau IIA collocation.</summary>
/// <remarks>
/// The method has order 31 at the ends of its steps, but only 17 between them. Steps are chosen for the latter, from the
/// polynomial's last terms, so the solution is within the tolerance at every time, and no step has to be taken twice.
/// </remarks>
internal sealed class RadauStepper(RunState run)
{
    /// <summary>The next step aims at this share of the length at which the error would just be allowed.</summary>
    private const double Safety = 0.85;

    /// <summary>The limits on the factor from one step to the next. Beyond the larger, the step before is no guide.</summary>
    private const double LargestGrowth = 3, LargestCut = 0.2;

    /// <summary>The factor after a failure of Newton's iteration, and the number of iterations at which it is near one.</summary>
    private const double CutAfterFailure = 0.4, SlowIterations = 24;

    /// <summary>A polynomial through the stages magnifies the errors of its values by less than this.</summary>
    private const double InterpolationAllowance = 8;

    private readonly double tolerance = run.Precision.ImplicitTolerance;
    private readonly DoubleDouble8[] differences = new DoubleDouble8[2];
    private Collocation stages = null!;
    private DoubleDouble[] start = [];
    private double proposed;

    /// <summary>Takes over within a piece, where steps of this length were being taken.</summary>
    public void Begin(SmoothPiece piece, double length)
    {
        if (stages?.Piece != piece)
        {
            (stages, start) = (new(run, piece, stages), [.. piece.Values]);
        }

        proposed = length;
    }

    /// <summary>
    /// A step towards <paramref name="stop"/>. Null if the steps have shrunk to nothing, or the work has run out.
    /// </summary>
    /// <param name="stop">Where the piece ends at the latest.</param>
    /// <param name="previous">The step that led here.</param>
    public Step? Step(DoubleDouble stop, Segment previous)
    {
        EvaluateStart();
        var growth = LargestGrowth;
        while (proposed > StepSize.Stalled * run.Place.Hi + StepSize.SmallestFullPrecision && !run.Work.IsExhausted)
        {
            var target = SupplyPast(run.Target(stop, Math.Min(proposed, run.Past.ShortestLag)));
            var length = target - run.Place;
            var isGuide = length.Hi <= (LargestGrowth + 1) * (previous.To - previous.From).Hi;
            if (!stages.Solve(length, isGuide ? previous : null) || HidesGrowth())
            {
                (proposed, growth) = (CutAfterFailure * length.Hi, 1);
                continue;
            }

            var unit = StepSize.PowerOfTwoAbove(length.Hi);
            var factors = StagePolynomial.Factors(unit / length);
            var (courses, switchExcess) = Courses(factors);
            var tooLongForErrors = Math.Pow(Math.Max(VariableExcess(), switchExcess), 1.0 / RadauTableau.StageCount);
            var excess = Math.Max(tooLongForErrors, OperandExcess());
            if (excess <= 1)
            {
                var factor = Math.Min(Safety / excess, stages.Iterations < SlowIterations ? growth : Safety);
                proposed = factor < 1 ? factor * length.Hi : Math.Max(proposed, factor * length.Hi);
                return Taken(target, unit, factors, courses);
            }

            (proposed, growth) = (double.MaxNumber(Safety / excess, LargestCut) * length.Hi, 1);
        }

        return null;
    }

    private void EvaluateStart()
    {
        var piece = stages.Piece;
        run.State.CopyTo(start, 0);
        start[piece.Layout.Elapsed] = run.Place.Scaled(run.Direction);
        for (var j = 0; j < piece.Layout.Delays; j++)
        {
            start[piece.Layout.Delayed(j)] = run.Past.Value(j, run.Place);
        }

        if (piece.Limits.Length + piece.Watched.Length > 0)
        {
            piece.Evaluate(start);
        }
    }

    /// <summary>
    /// Writes the delayed values at the stages, and cuts the step until each of them is one smooth polynomial in it.
    /// </summary>
    private DoubleDouble SupplyPast(DoubleDouble target)
    {
        for (var j = 0; j < stages.Piece.Layout.Delays; j++)
        {
            var (slot, length, delay) = (stages.Piece.Layout.Delayed(j), target - run.Place, j);
            for (var half = 0; half < 2; half++)
            {
                stages.Values[slot][half] = DoubleDouble8.Of(lane => run.Past.Value(
                    delay, run.Place + length * RadauTableau.Nodes[half * DoubleDouble8.Count + lane], fromBefore: true));
            }

            var joints = run.Past.Joints(j, run.Place, target);
            if (joints.Count > 0 && !FollowsPast(j, Interpolate(slot, StagePolynomial.Factors(1)), target, joints))
            {
                (target, j) = (joints[joints.Count / 2], -1);
            }
        }

        return target;
    }

    private bool FollowsPast(int delay, DoubleDouble[] polynomial, DoubleDouble target, List<DoubleDouble> joints)
    {
        var allowed = InterpolationAllowance * (tolerance * Polynomial.Magnitude(polynomial, 1) + StepSize.Negligible);
        bool Agrees(DoubleDouble place) => allowed >= Math.Abs(
            (Polynomial.Value(polynomial, (place - run.Place) / (target - run.Place)) - run.Past.Value(delay, place)).Hi);
        return joints.TrueForAll(Agrees)
            && joints.Prepend(run.Place).Zip(joints.Append(target), (from, to) => (from + to).Scaled(0.5)).All(Agrees);
    }

    /// <summary>
    /// A very long implicit step damps a growing mode as it does a decaying one, and among variables that have underflowed no
    /// error shows that. So all such populations are pushed up a little: if one then ends lower, the step has hidden growth.
    /// </summary>
    private bool HidesGrowth()
    {
        const double Rounding = 1e-9;
        var (pushes, isAny) = (new double[run.State.Length], false);
        for (var i = 0; i < pushes.Length; i++)
        {
            isAny |= (pushes[i] = run.Underflow.SignOfTrace(i)) != 0;
        }

        if (!isAny)
        {
            return false;
        }

        stages.Propagate(pushes);
        var responses = pushes.Select((response, i) => response * run.Underflow.SignOfTrace(i)).ToList();
        return responses.Min() < -Rounding * responses.Max();
    }

    /// <summary>The largest error of a variable, in tolerances.</summary>
    private double VariableExcess()
    {
        var excess = 0.0;
        for (var i = 0; i < run.State.Length; i++)
        {
            var error = StagePolynomial.LastTerms(stages.Increments(i)) - stages.Noise[i];
            excess = Math.Max(excess, error / (stages.Tolerances[i] + StepSize.Negligible));
        }

        return excess;
    }

    /// <summary>The largest change of an operand, as a share of what it is allowed.</summary>
    private double OperandExcess()
    {
        var excess = 0.0;
        foreach (var limit in stages.Piece.Limits)
        {
            var operand = start[limit.Slot].Hi;
            if (!limit.Instruction.IsRoot || Math.Abs(operand) >= StepSize.SmallestFullPrecision)
            {
                var changes = Differences(limit.Slot);
                excess = Math.Max(excess, Collocation.Largest(changes[0].Hi, changes[1].Hi) / limit.AllowedChange(operand));
            }
        }

        return excess;
    }

    /// <summary>
    /// The watched switches over the step, and the largest error of their polynomials, as a share of what is allowed.
    /// </summary>
    private (SwitchPolynomial[] Courses, double Excess) Courses(DoubleDouble[] factors)
    {
        var (piece, resolution, excess) = (stages.Piece, run.Precision.Resolution, 0.0);
        if (piece.Watched.Length == 0)
        {
            return ([], 0);
        }

        stages.Evaluate();
        var (end, errors) = (new DoubleDouble[start.Length], new double[start.Length]);
        for (var slot = 0; slot < end.Length; slot++)
        {
            end[slot] = stages.Values[slot][1][DoubleDouble8.Count - 1];
            errors[slot] = slot < run.State.Length ? resolution / tolerance * (stages.Tolerances[slot] + stages.Noise[slot])
                : slot <= piece.Layout.Elapsed ? resolution * Math.Max(Math.Abs(start[slot].Hi), Math.Abs(end[slot].Hi))
                : 0;
        }

        RunningError.Propagate(piece.Body, end, errors, resolution);
        var courses = new SwitchPolynomial[piece.Watched.Length];
        for (var k = 0; k < courses.Length; k++)
        {
            var (left, right) = (piece.Watched[k].Left, piece.Watched[k].Right);
            var margin = RunningError.Margin(piece.Watched[k], end, errors, resolution)
                + resolution * (Math.Abs(start[left].Hi) + Math.Abs(start[right].Hi));
            var error = StagePolynomial.LastTerms(Differences(left)) + StagePolynomial.LastTerms(Differences(right));
            excess = Math.Max(excess, error / (margin * (tolerance / resolution) + StepSize.Negligible));
            courses[k] = SwitchPolynomial.Of(piece.Watched[k], Interpolate(left, factors), Interpolate(right, factors), margin);
        }

        return (courses, excess);
    }

    private DoubleDouble8[] Differences(int slot)
    {
        (differences[0], differences[1]) = (stages.Values[slot][0] - start[slot], stages.Values[slot][1] - start[slot]);
        return differences;
    }

    private DoubleDouble[] Interpolate(int slot, DoubleDouble[] factors)
    {
        var coefficients = new DoubleDouble[StagePolynomial.Terms];
        StagePolynomial.Write(start[slot], Differences(slot), factors, coefficients);
        return coefficients;
    }

    private Step Taken(DoubleDouble target, double unit, DoubleDouble[] factors, SwitchPolynomial[] courses)
    {
        const int Terms = StagePolynomial.Terms;
        var size = run.State.Length;
        var (coefficients, end, errors) = (new DoubleDouble[size * Terms], new DoubleDouble[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            StagePolynomial.Write(run.State[i], stages.Increments(i), factors, coefficients.AsSpan(i * Terms, Terms));
            end[i] = run.State[i] + stages.Increments(i)[1][DoubleDouble8.Count - 1];
            errors[i] = stages.Piece.IsSteady[i] ? 0 : stages.Tolerances[i] + stages.Noise[i];
        }

        if (run.Precision.Perturbation.Size > 0)
        {
            Perturb(end, errors);
        }

        return new(new(run.Place, target, unit, Terms, coefficients) { ImplicitErrors = errors }, end, courses);
    }

    /// <summary>
    /// Adds errors as large as a step may leave. They are damped as real ones are: a sudden push would wake the fast modes, and
    /// the next steps would have to follow them.
    /// </summary>
    private void Perturb(DoubleDouble[] end, double[] errors)
    {
        var pushes = new double[end.Length];
        for (var i = 0; i < end.Length; i++)
        {
            pushes[i] = run.Precision.Perturbation.Share(end[i].Hi) * errors[i];
        }

        stages.Propagate(pushes);
        for (var i = 0; i < end.Length; i++)
        {
            end[i] += pushes[i];
        }
    }
}
