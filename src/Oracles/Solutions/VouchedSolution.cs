using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A value of which this many digits are right. One that is too small to have any is zero, with none.</summary>
internal readonly record struct VouchedValue(DoubleDouble Value, int Digits);

/// <summary>Formulas along a problem's solution from the best oracle, with only the digits that are right.</summary>
/// <remarks>
/// The reference integrator has twice a closed form's digits and knows its own error, so a closed form serves only
/// beyond the integrator's reach.
/// </remarks>
internal sealed class VouchedSolution
{
    public const int MostDigits = 30;

    // A closed form's error, per unit of time and of the variable's size, as a generous multiple of a double's round-off.
    private const double ClosedFormError = 1e-13;

    // A value with no sure digit is still sure to be zero if it is this small beside the column's other values.
    private const double NegligibleShare = 1e-6;

    // So is one within this many tolerances of the largest variable: it may never be anything but rounding.
    private const double RoundingOnly = 1e6;

    // The user waits for this one solution, where a check has hundreds to compute.
    private const double Patience = 5;

    // A table that lacks digits is computed again in full precision if it took less than this share of the work limit.
    private const double CheapShare = 0.1;

    // No precision gives more digits to a value below this.
    private const double NearUnderflow = 1e-275;

    private const int SizeSamples = 64;

    private readonly Problem problem;
    private readonly ReferencePrecision precision;
    private readonly ClosedForm? closedForm;
    private readonly Run main;
    private readonly Run[] neighbours;
    private readonly double[] variableSizes, columnSizes;
    private readonly double rounding;

    private VouchedSolution(Problem problem, TypedNumbers typed, Expression[] columns, ReferencePrecision precision)
    {
        var samples = Problem.Grid(problem.Start, problem.End, SizeSamples);
        (this.problem, this.precision) = (problem, precision with { PassesKinks = true, Patience = Patience });
        Run Solve(Problem posed, Expression[] formulas, ReferencePrecision how)
        {
            var shown = new ShownFormulas(posed, formulas);
            var all = posed.WithTimes([.. samples[..^1], .. posed.Times]);
            return new(Truth.SolveUntilRefusal(all, how with { KeepsOutputsOnly = !shown.LookBack }), shown);
        }

        main = Solve(problem, columns, this.precision);
        closedForm = main.Solution.Refusal is null ? null : SolutionCurve.ClosedFormWithin(problem, problem.Span);
        if (main.Solution.Refusal is not null && closedForm?.At(problem.End).All(double.IsFinite) != true)
        {
            throw new OracleRefusal(main.Solution.ConfirmedStopReason!.Message);
        }

        // A neighbouring problem differs in the sixteenth digit, so its solution need not be known to many more.
        var rough = ReferencePrecision.Fast with { PassesKinks = true, Patience = Patience };
        var forNeighbours = main.Solution.WorkShare < CheapShare * CheapShare ? this.precision with { Progress = null } : rough;
        var started = InputRounding.Neighbours(problem, typed, columns)
            .Select(near => Task.Run(() => Solve(near.Problem, near.Formulas, forNeighbours))).ToList();
        neighbours = [.. started.Select(task => task.GetAwaiter().GetResult())];
        (variableSizes, columnSizes) = (new double[problem.Size], new double[columns.Length]);
        foreach (var t in samples.Where(main.Solution.Covers))
        {
            Raise(variableSizes, main.Solution.At(t));
            Raise(columnSizes, main.ValuesAt(t));
        }

        rounding = RoundingOnly * precision.ImplicitTolerance * (variableSizes.Max() is > 0 and var largest ? largest : 1);
    }

    /// <summary>A row for each time.</summary>
    /// <param name="problem">Its times are those of the rows, rounded to doubles.</param>
    /// <param name="times">The same in full precision.</param>
    /// <param name="typed">What the problem's numbers may have lost.</param>
    /// <param name="columns">The formulas to give.</param>
    /// <param name="digits">How many are wanted.</param>
    /// <param name="progress">Told what share of the work is done.</param>
    /// <exception cref="OracleRefusal">
    /// There is no solution up to the problem's end, or none within reach, or it has magnified the error until no digit is left.
    /// </exception>
    public static (VouchedValue[][] Rows, bool HasRoundedInputs) Table(
        Problem problem, DoubleDouble[] times, TypedNumbers typed, Expression[] columns, int digits,
        Action<double>? progress = null)
    {
        SolutionCurve.RefuseLongSpan(problem.Span);
        var (precision, rows) = (ReferencePrecision.ForDigits(digits), new VouchedValue[times.Length][]);
        while (true)
        {
            var solution = new VouchedSolution(problem, typed, columns, precision with { Progress = progress });
            var (done, isShort, hasRoundedInputs) = (0, false, solution.neighbours.Length > 0);
            for (; done < times.Length && solution.Row(times[done]) is { } row; done++)
            {
                rows[done] = row;
                isShort |= Array.Exists(row, entry => entry.Digits < digits && Math.Abs(entry.Value.Hi) > NearUnderflow);
            }

            if (done < times.Length && solution.WorkLimitOfEstimate(times[done]) is { } limit)
            {
                throw new OracleRefusal($"The error of the solution could not be estimated. {limit.Message}");
            }

            var isWorthMore = done < times.Length
                || (isShort && !hasRoundedInputs && solution.main.Solution.WorkShare < CheapShare);
            if (!isWorthMore || precision == ReferencePrecision.Full)
            {
                // The error is estimated for whole steps, so the start lacks digits too if the first step ends without any.
                return done == times.Length
                    ? (rows, hasRoundedInputs)
                    : throw new OracleRefusal(StopReason.OfRounding(times[Math.Max(done, 1)].Hi, hasRoundedInputs).Message);
            }

            precision = ReferencePrecision.Full;
        }
    }

    private static void Raise(double[] sizes, DoubleDouble[] values)
    {
        for (var i = 0; i < sizes.Length; i++)
        {
            sizes[i] = values[i].IsFinite ? Math.Max(sizes[i], Math.Abs(values[i].Hi)) : sizes[i];
        }
    }

    // The last digit is worth at least twice the error, so the printed value is off by less than one unit of it.
    private static int Digits(double value, double error) => error == 0 || (!double.IsFinite(value) && !double.IsInfinity(error))
        ? MostDigits
        : (int)Math.Clamp(Math.Floor(Math.Log10(Math.Abs(value))) + 1 - Math.Ceiling(Math.Log10(2 * error)), 0, MostDigits);

    /// <summary>Set if the error at this time is unknown because a run that estimates it reached the work limit.</summary>
    private StopReason? WorkLimitOfEstimate(DoubleDouble t) => neighbours
        .Where(near => !near.Solution.Covers(t.Hi)).Select(near => near.Solution.StopReason)
        .Append(main.Solution.Covers(t.Hi) && main.Solution.ErrorAt(t).Any(double.IsInfinity)
            ? main.Solution.WorkLimitOfEstimate
            : null)
        .FirstOrDefault(reason => reason is { IsWorkLimit: true });

    /// <summary>Null if a value has no digit, and need not be zero.</summary>
    private VouchedValue[]? Row(DoubleDouble t)
    {
        var isCovered = main.Solution.Covers(t.Hi) && Array.TrueForAll(neighbours, near => near.Solution.Covers(t.Hi));
        if (!isCovered && closedForm is null)
        {
            return null;
        }

        var (values, errors) = main.Shown.At(
            t, isCovered ? when => (main.Solution.At(when), main.Solution.ErrorAt(when)) : FromClosedForm);
        foreach (var near in isCovered ? neighbours : [])
        {
            var others = near.ValuesAt(t);
            for (var i = 0; i < errors.Length; i++)
            {
                errors[i] += values[i].IsFinite ? Math.Abs((others[i] - values[i]).Hi) : 0;
            }
        }

        var row = new VouchedValue[values.Length];
        for (var i = 0; i < row.Length; i++)
        {
            var digits = Digits(values[i].Hi, errors[i]);
            row[i] = digits > 0 ? new(values[i], digits) : default;
            if (digits == 0 && !(errors[i] <= Math.Max(rounding, NegligibleShare * (columnSizes[i] > 0 ? columnSizes[i] : 1))))
            {
                return null;
            }
        }

        return row;
    }

    private (DoubleDouble[], double[]) FromClosedForm(DoubleDouble t)
    {
        var values = closedForm!.At(t.Hi);
        var error = ClosedFormError * (1 + Math.Abs(t.Hi - problem.Start));
        double[] errors = [.. values.Select((value, i) => error * Math.Max(Math.Abs(value), variableSizes[i]))];
        return ([.. values.Select(value => (DoubleDouble)value)], errors);
    }

    private sealed record Run(ReferenceSolution Solution, ShownFormulas Shown)
    {
        public DoubleDouble[] ValuesAt(DoubleDouble t) =>
            Shown.At(t, when => (Solution.At(when), new double[Solution.Problem.Size])).Values;
    }
}
