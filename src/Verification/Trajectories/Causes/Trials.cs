using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>
/// Tests whether a supposed cause reproduces a wrong file, by solving the problem as that cause would change it.
/// </summary>
internal sealed class Trials
{
    /// <summary>A change with nothing to adjust counts as probable if it makes the worst error this many times smaller.</summary>
    public const double PlainGain = 10;

    /// <summary>A change with a fitted number must do better, since the fit absorbs part of any error.</summary>
    public const double FittedGain = 100;

    /// <summary>A cause that holds for only part of the file must put this many wrong rows right.</summary>
    public const int FewestRowsMended = 2;

    // Work is counted in shares of the reference integrator's work limit. All trials together may use one such limit.
    private const double Budget = 1;

    // Each trial also costs this much, for compiling its equations and comparing the rows.
    private const double Overhead = 0.002;

    // One trial may take four times the work of the true solution, or 1% of the limit if that is more.
    private const double MostWorkRatio = 4, LeastWorkAllowed = 0.01;

    private readonly FileComparison comparison;
    private double spent;

    public Trials(FileComparison comparison)
    {
        (this.comparison, Rows) = (comparison, [.. comparison.Sample.OrderBy(error => comparison.Elapsed(error.Time))]);
        var largest = Rows.Max(error => error.Share);
        Onset = Rows.Find(error => PlainGain * error.Share >= largest);
    }

    /// <summary>The sampled rows, nearest to the start first.</summary>
    public List<RowError> Rows { get; }

    public bool IsSpent => spent >= Budget;

    /// <summary>The first sampled row at which the errors have reached a tenth of their largest.</summary>
    public RowError Onset { get; }

    /// <summary>The file against another problem. Null if that makes no sense, or the budget is spent.</summary>
    public RowComparer? Against(Problem other, double until = double.PositiveInfinity)
    {
        if (IsSpent)
        {
            return null;
        }

        var truth = comparison.Curve;
        try
        {
            spent += Overhead * Math.Max(1, other.Size / 10.0);
            var workAllowed = Math.Clamp(MostWorkRatio * truth.Forward.WorkShare, LeastWorkAllowed, 1);
            var curve = new SolutionCurve(other, truth.Earliest, Math.Min(until, truth.Latest), workAllowed);
            spent += curve.Forward.WorkShare;
            return comparison.Against(comparison.Truth.Along(curve));
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>How well the rows before a time fit a comparer's solution. Null if not well enough to mention.</summary>
    public Agreement? Test(RowComparer? comparer, double gain, double until = double.PositiveInfinity)
    {
        var recording = comparison.Recording;
        var sample = Rows.FindAll(error => recording.Times[error.Row] < until);
        var isPartial = sample.Count < Rows.Count;
        if (comparer is null || sample.Count(error => error.IsWrong) < (isPartial ? FewestRowsMended : 1))
        {
            return null;
        }

        // The sample soon rules out most causes. Whatever is said of the file is then tested on all its rows.
        var largest = sample.Max(error => error.Share);
        var all = Enumerable.Range(0, recording.Count)
            .Where(row => recording.Times[row] < until && comparison.Comparer.IsComplete(row))
            .Where(row => comparison.FirstUnknown is null || comparison.Comparer.Compare(row) is not null);
        var (isExact, worst, reach) = (true, 0.0, double.NegativeInfinity);
        foreach (var row in sample.Select(error => error.Row).Concat(all).Where(row => !comparer.IsExempt(row)))
        {
            if (comparer.Compare(row) is not { } error)
            {
                return null;
            }

            (isExact, worst) = (isExact && !error.IsWrong, Math.Max(worst, error.Share));
            reach = Math.Max(reach, recording.Times[row]);
            if (!isExact && gain * worst > largest)
            {
                return null;
            }
        }

        return new(isExact ? null : largest / worst, isPartial ? reach : null);
    }

    /// <summary>The shortest rounding of a fitted number that explains the file as well as the number itself does.</summary>
    public (double Value, Agreement Agreement)? TestRounded(Func<double, Problem> family, double value, double until)
    {
        (double, Agreement)? Rounded(double number) =>
            Test(Against(family(number), until), FittedGain, until) is { } agreement ? (number, agreement) : null;
        if (!double.IsFinite(value) || Rounded(Figures.Round(value, 10)) is not var (fine, fit))
        {
            return null;
        }

        return ((int[])[4, 7]).Select(digits => Rounded(Figures.Round(value, digits)))
            .FirstOrDefault(coarse => coarse?.Item2.IsExact == true || (coarse is not null && !fit.IsExact)) ?? (fine, fit);
    }

    /// <summary>One step of Gauss-Newton towards the member of a family that fits some rows best. NaN if there is none.</summary>
    public double Improve(Func<double, Problem> family, double value, double nudge, List<RowError> rows)
    {
        if (!double.IsFinite(value) || rows.Count == 0 || Residuals(family(value), rows) is not { } here
            || Residuals(family(value + nudge), rows) is not { } near)
        {
            return double.NaN;
        }

        var pairs = near.Zip(here, (moved, residual) => (Slope: (moved - residual) / nudge, Residual: residual))
            .Where(pair => double.IsFinite(pair.Slope)).ToList();
        return value - pairs.Sum(pair => pair.Slope * pair.Residual) / pairs.Sum(pair => pair.Slope * pair.Slope);
    }

    private List<double>? Residuals(Problem other, List<RowError> rows)
    {
        var recording = comparison.Recording;
        return Against(other, rows.Max(error => recording.Times[error.Row])) is not { } comparer ? null :
        [
            .. from error in rows
               from exact in comparer.Truth.At(recording.Times[error.Row]).Index()
               let value = recording.Columns[exact.Index][error.Row]
               select (exact.Item - value) / comparison.Scales[exact.Index].Allowance(value, value),
        ];
    }
}
