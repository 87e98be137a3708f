using System.Collections;
using NUnit.Framework;
using NUnit.Framework.Constraints;
using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Testing;

/// <summary>
/// Holds a solver's rows to something that is known of a problem. A failure says where and by how much, and attaches its plot.
/// </summary>
/// <remarks>
/// The actual value is a <see cref="Trajectory"/>, any sequence of rows of doubles, or a <c>double[,]</c>, with a row for each
/// of the problem's times. Get a constraint from <see cref="Follows"/>, <see cref="Conserves"/> or <see cref="Stays"/>.
/// </remarks>
public sealed class TrajectoryConstraint : Constraint
{
    /// <summary>Room for the values of a few dozen parameters, so that the problem can be typed in again.</summary>
    private const int LongestProblem = 1000;

    private readonly Problem problem;
    private readonly string claim;
    private readonly ImmutableArray<Band> bands;
    private readonly (double Rtol, double Atol) tolerance;

    internal TrajectoryConstraint(Problem problem, string claim, IEnumerable<Band> bands, double rtol, double atol = 0) =>
        (this.problem, this.claim, this.bands, tolerance) = (problem, claim, [.. bands], (rtol, atol));

    /// <inheritdoc/>
    public override string Description => tolerance == (0, 0)
        ? $"rows that {claim}"
        : $"rows that {claim}, within rtol {Figures.Brief(tolerance.Rtol)} and atol {Figures.Brief(tolerance.Atol)}";

    /// <summary>The same constraint, with room for an error of atol + rtol times the quantity's largest size.</summary>
    /// <param name="rtol">The relative part. The size is the largest in any row, so crossing zero needs no atol.</param>
    /// <param name="atol">The absolute part.</param>
    public TrajectoryConstraint Within(double rtol, double atol = 0) =>
        new(problem, claim, bands, Testing.Arguments.NotNegative(rtol), Testing.Arguments.NotNegative(atol));

    /// <inheritdoc/>
    public override ConstraintResult ApplyTo<TActual>(TActual actual)
    {
        // Rows of a value type, such as ImmutableArray<double>, do not convert to a sequence of sequences as a whole.
        ArgumentException NotRows() => new("The actual value must be rows of doubles, such as a double[][].", nameof(actual));
        var given = actual switch
        {
            double[,] table => table.Cast<double>().Chunk(Math.Max(1, table.GetLength(1))),
            IEnumerable sequence => sequence.Cast<object?>().Select(row => row as IEnumerable<double> ?? throw NotRows()),
            _ => throw NotRows(),
        };
        var rows = problem.Read(given, nameof(actual));
        var breaches = bands.SelectMany(band => band.Breaches(rows, tolerance.Atol + tolerance.Rtol * band.Size)).ToList();
        return new Result(this, actual, breaches);
    }

    /// <summary>NUnit asks for the actual value only when the assertion has failed, so that is when the plot is drawn.</summary>
    private sealed class Result(TrajectoryConstraint constraint, object? actual, List<Band.Breach> breaches)
        : ConstraintResult(constraint, actual, breaches.Count == 0)
    {
        public override void WriteActualValueTo(MessageWriter writer)
        {
            if (breaches.Count == 0)
            {
                writer.Write($"rows that {constraint.claim}");
                return;
            }

            var worst = breaches.MaxBy(breach => breach.Excess / breach.Band.Size)!;
            var rows = breaches.Select(breach => breach.Row).Distinct().ToList();
            var times = constraint.problem.Times;
            writer.WriteLine(worst.Description);
            writer.WriteLine(
                $"  Outside:  {rows.Count} of {times.Length} rows, the first at t = {Figures.Brief(times[rows.Min()], 6)}");
            writer.Write($"  Problem:  {Excerpt.Line(constraint.problem.ToString(), LongestProblem)}");
            Attach(worst.Chart);
        }

        // The name depends only on the test and the title, so a property that shrinks replaces its plot each time.
        private static void Attach(Chart chart)
        {
            var context = TestContext.CurrentContext;
            var name = CaseFile.SafeName($"{context.Test.FullName}.{chart.Title}");
            PlotAttachment.Add(chart, Path.Combine(context.WorkDirectory, "popverify-report", "plots", $"{name}.png"));
        }
    }
}
