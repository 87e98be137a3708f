using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A problem's solution from the best oracle, with only the digits that are right.</summary>
/// <remarks>
/// The reference integrator has twice a closed form's digits and knows its own error, so a closed form serves only
/// beyond the integrator's reach.
/// </remarks>
internal sealed class VouchedSolution
{
    public const int MostDigits = 30;

    // A closed form's error, per unit of time and of the variable's size, as a generous multiple of a double's round-off.
    private const double ClosedFormError = 1e-13;

    // A value with no sure digit is still sure to be zero if it is this small beside the variable's other values.
    private const double NegligibleShare = 1e-6;

    private readonly Problem problem;
    private readonly ReferenceSolution reference;
    private readonly ClosedForm? closedForm;
    private readonly List<ReferenceSolution> neighbours;
    private readonly double[] sizes;

    /// <exception cref="OracleRefusal">There is no solution up to the problem's end, or none within reach.</exception>
    public VouchedSolution(Problem problem, TypedNumbers typed)
    {
        const int SizeSamples = 64;
        SolutionCurve.RefuseLongSpan(problem.Span);
        static ReferenceSolution Solve(Problem problem) =>
            Truth.SolveUntilRefusal(problem, ReferencePrecision.Full with { PassesKinks = true });
        this.problem = problem;
        closedForm = SolutionCurve.ClosedFormWithin(problem, problem.Span);
        reference = Solve(problem);
        if (reference.Refusal is { } reason && closedForm?.At(problem.End).All(double.IsFinite) != true)
        {
            throw new OracleRefusal(reason);
        }

        neighbours = [.. InputRounding.Neighbours(problem, typed).Select(Solve)];
        var samples = Problem.Grid(problem.Start, reference.Reached, SizeSamples).Where(reference.Covers)
            .Select(t => reference.At(t)).ToList();
        sizes = [.. problem.Initial.Select((_, i) => samples.Max(state => Math.Abs(state[i].Hi)))];
    }

    /// <summary>Whether an input with more digits than a double keeps limits the digits of the solution.</summary>
    public bool HasRoundedInputs => neighbours.Count > 0;

    /// <summary>
    /// Each variable with the number of its digits that are right; zero, with none, where it is too small to have any.
    /// </summary>
    /// <exception cref="OracleRefusal">The problem has magnified the error until no digit is left.</exception>
    public (DoubleDouble Value, int Digits)[] At(DoubleDouble t)
    {
        var (values, errors) = reference.Covers(t.Hi) && neighbours.TrueForAll(near => near.Covers(t.Hi))
            ? FromReference(t)
            : FromClosedForm(t.Hi);
        return [.. values.Select((value, i) => Digits(value.Hi, errors[i]) switch
        {
            > 0 and var digits => (value, digits),
            _ when errors[i] <= NegligibleShare * (sizes[i] > 0 ? sizes[i] : 1) => (0, 0),
            _ => throw NoDigits(t.Hi),
        })];
    }

    // The last digit is worth at least twice the error, so the printed value is off by less than one unit of it.
    private static int Digits(double value, double error) => error == 0
        ? MostDigits
        : (int)Math.Clamp(Math.Floor(Math.Log10(Math.Abs(value))) + 1 - Math.Ceiling(Math.Log10(2 * error)), 0, MostDigits);

    private OracleRefusal NoDigits(double t) => new(
        $"By t = {Figures.Brief(t, 6)} the problem has magnified the rounding of "
        + $"{(HasRoundedInputs ? "its inputs" : "the reference integrator")} "
        + "until no digit is sure. Ask for a shorter span.");

    private (DoubleDouble[], double[]) FromReference(DoubleDouble t)
    {
        var values = reference.At(t);
        var errors = reference.ErrorAt(t);
        foreach (var near in neighbours.Select(neighbour => neighbour.At(t)))
        {
            for (var i = 0; i < errors.Length; i++)
            {
                errors[i] += Math.Abs((near[i] - values[i]).Hi);
            }
        }

        return (values, errors);
    }

    private (DoubleDouble[], double[]) FromClosedForm(double t)
    {
        var values = (closedForm ?? throw NoDigits(t)).At(t);
        var error = ClosedFormError * (1 + Math.Abs(t - problem.Start));
        double[] errors = [.. values.Select((value, i) => error * Math.Max(Math.Abs(value), sizes[i]))];
        return ([.. values.Select(value => (DoubleDouble)value)], errors);
    }
}
