using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Tightens an adaptive solver's tolerance, and holds its error to each.</summary>
internal static class ToleranceStudy
{
    // A hundredfold tolerance gains even an uncorrected first-order method a factor of 10; below 3 it has stopped following.
    private const double LeastGain = 3;

    public static Finding Judge(Subject solver, Problem problem)
    {
        List<Reading> readings = [];
        Finding? doubt = null;
        for (double? rtol = solver.Claims.SinglePrecision ? 1e-3 : 1e-4; rtol is not null;)
        {
            var control = Tolerances.For(problem, rtol.Value);
            var outcome = solver.Ask(problem, control);
            var next = Tolerances.Next(solver, rtol.Value, (outcome as Outcome.Solved)?.Evaluations);
            if (outcome is not Outcome.Solved { Trajectory.IsFinite: true } && next is not null && HasBoundary(problem.Model))
            {
                doubt = new(
                    Verdict.Inconclusive,
                    $"At {control} it gave no answer; a long trial step may have left the equations' domain.");
            }
            else
            {
                readings.Add(Measure(solver, problem, control, Subject.Require(problem, control, outcome)));
            }

            rtol = next;
        }

        // Only the end of the ladder can show a stall: further up, a rung that gains little follows one that was lucky.
        var findings = readings
            .Select((reading, i) => Judge(reading, i > 0 && i == readings.Count - 1 ? readings[i - 1] : null))
            .ToList();
        var worst = findings.FindLast(finding => finding.Failed) ?? doubt ?? Finding.Worst(findings);
        return worst with
        {
            Metrics = [.. readings.SelectMany(reading => reading.Metrics())],
            Charts = () =>
            [
                Plots.Tolerance([.. readings.Select(reading => (reading.Control.Rtol, reading.Ratio, reading.Allowed))]),
                Plots.OverTruth(problem, readings[worst.Failed ? ^1 : 0].Solved.Trajectory),
                .. worst.Failed
                    ? []
                    : Plots.WorkPrecision(readings.Select(reading => (reading.Solved.Evaluations, reading.Error))),
            ],
        };
    }

    private static bool HasBoundary(Model model) => model.Field.Equations.SelectMany(equation => equation.Nodes())
        .Any(node => node is Application { Function: Function.Sqrt or Function.Log } or Binary { Operator: Operator.Power });

    private static Finding Judge(Reading reading, Reading? looser)
    {
        var finding = Tolerances.Weigh(reading.Ratio, reading.Allowed, reading.Control);
        return looser is not null && reading.Ratio > Tolerances.Spread && reading.Error * LeastGain > looser.Error
            && reading.Error > reading.ErrorFloor
            ? finding with
            {
                Verdict = Verdict.Fail,
                Symptom = Symptom.Stall,
                Allowed = Tolerances.Spread,
                Message = "The error stops following the tolerance: "
                    + $"{Figures.Brief(looser.Error, 2)} at rtol {Figures.Brief(looser.Control.Rtol)}, "
                    + $"and {Figures.Brief(reading.Error, 2)} at {Figures.Brief(reading.Control.Rtol)}.",
            }
            : finding;
    }

    private static Reading Measure(Subject solver, Problem problem, StepControl control, Outcome.Solved solved)
    {
        var sensitivity = Truth.Sensitivity(problem);
        var local = problem.Model.HasDelays ? null : LocalRatio(problem, solved.Trajectory, control);
        var ratio = local ?? Tolerances.GlobalRatio(problem, solved.Trajectory, control) / sensitivity;
        var intervals = local is null ? 1 : problem.Times.Length - 1;
        var allowed = Tolerances.Allowance(solver, control.Rtol, solved.Evaluations, intervals);
        if (ratio > allowed)
        {
            // The steps may be right and only the outputs between them coarse, which is for output-spacing to judge.
            var end = problem.WithIntervals(1);
            var landed = Tolerances.GlobalRatio(end, solver.Solve(end, control).Trajectory, control) / sensitivity;
            ratio = landed <= allowed / Tolerances.Interpolation && ratio <= allowed * Tolerances.Interpolation ? landed : ratio;
        }

        return new(
            control,
            solved,
            ratio,
            allowed,
            Truth.Error(problem, solved.Trajectory),
            sensitivity * Steps.RoundOff(solver, problem, solved.Evaluations ?? 1000),
            sensitivity * solver.ErrorFloor);
    }

    // Restarting the exact flow at each output takes the problem's sensitivity out of the error. Null if an output is
    // so wrong that no flow starts there.
    private static double? LocalRatio(Problem problem, Trajectory trajectory, StepControl control)
    {
        var truth = Truth.Of(problem).Rows;
        try
        {
            return trajectory.Rows.Select((row, k) =>
            {
                // A variable near zero at both ends of an interval may have been large within it.
                var around = truth.Take(Math.Max(0, k - 2)..(k + 2)).ToList();
                double[] sizes = [.. row.Select((_, i) => around.Max(exact => Math.Abs(exact[i])))];
                var expected = k == 0
                    ? truth[0]
                    : Truth.Flow(problem, problem.Times[k - 1], trajectory.Rows[k - 1], problem.Times[k]);
                return Tolerances.Ratio(row, expected, sizes, control);
            }).Max();
        }
        catch (OracleRefusal)
        {
            return null;
        }
    }

    private sealed record Reading(
        StepControl Control, Outcome.Solved Solved, double Ratio, double Allowed, double Error, double RoundOff, double ErrorFloor)
    {
        public IEnumerable<Metric> Metrics() =>
        [
            new(MetricKind.ErrorAtTolerance, Control.Rtol, Error, RoundOff),
            .. Solved.Evaluations is { } count
                ? [new(MetricKind.EvaluationsAtTolerance, Control.Rtol, count)]
                : Array.Empty<Metric>(),
        ];
    }
}
