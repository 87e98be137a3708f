using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Tightens an adaptive solver's tolerance, and holds its error to each.</summary>
internal static class ToleranceStudy
{
    // A tolerance that is 100 times tighter lowers the error 10 times even at order 1. An error that falls less than 3 times has
    // stopped following the tolerance.
    private const double LeastGain = 3;

    // A variable near zero at both ends of an interval may have been large within it, so its size is taken from the outputs
    // up to this far on either side of the interval's middle.
    private const int SizeWindow = 2;

    public static Finding Judge(Subject solver, Problem problem)
    {
        List<Reading> readings = [];
        Finding? doubt = null;
        for (double? rtol = ToleranceLadder.First(solver); rtol is not null;)
        {
            var control = Tolerances.For(problem, rtol.Value);
            var outcome = solver.Ask(problem, control);
            var before = readings.LastOrDefault()?.Solved.Evaluations;
            if (outcome is Outcome.GaveUp && before > ToleranceLadder.CheapEvaluations)
            {
                doubt = new(
                    Verdict.Inconclusive,
                    $"At {control} it gave up. It took {before} evaluations at the tolerance before, "
                    + "so it may have reached a limit of steps.");
                break;
            }

            rtol = ToleranceLadder.Next(solver, control.Rtol, (outcome as Outcome.Solved)?.Evaluations, before);
            if (rtol is not null && DomainExit.Excuses(solver, problem, control, outcome))
            {
                doubt = new(
                    Verdict.Inconclusive,
                    $"At {control} it gave no answer; a long trial step may have left the equations' domain.");
            }
            else
            {
                readings.Add(Measure(solver, problem, control, Subject.Require(problem, control, outcome)));
            }
        }

        // Only the end of the ladder can show a stall: further up, a rung that gains little follows one that was lucky.
        var findings = readings
            .Select((reading, i) => Judge(reading, i > 0 && i == readings.Count - 1 ? readings[i - 1] : null) with
            {
                Request = new(problem, reading.Control),
            })
            .ToList();
        var worst = findings.FindLast(finding => finding.Failed) ?? doubt ?? Finding.Worst(findings);
        return worst with
        {
            // A blind spot of an estimate belongs to one sequence of steps, and so to one tolerance.
            IsMarginal = worst.IsMarginal && findings.Count(finding => finding.Failed) == 1,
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

    private static Finding Judge(Reading reading, Reading? looser)
    {
        var finding = Tolerances.Weigh(
            reading.Ratio, reading.Allowed, reading.Control, reading.IsAtEnd ? "error at the last output" : "error");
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
        var isAtEnd = false;
        if (ratio > allowed && ratio <= allowed * Tolerances.Interpolation)
        {
            // The steps may be right and only the outputs between them coarse, which is for output-spacing to judge.
            var end = problem.WithIntervals(1);
            var landed = Tolerances.GlobalRatio(end, solver.Solve(end, control).Trajectory, control) / sensitivity;
            isAtEnd = landed <= allowed / Tolerances.Interpolation;
            ratio = isAtEnd ? landed : ratio;
        }

        return new(
            control,
            solved,
            ratio,
            allowed,
            Truth.Error(problem, solved.Trajectory),
            sensitivity * Steps.RoundOff(solver, problem, solved),
            sensitivity * solver.ErrorFloor)
        {
            IsAtEnd = isAtEnd,
        };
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
                var around = truth.Take(Math.Max(0, k - SizeWindow)..(k + SizeWindow)).ToList();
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
        StepControl Control, Outcome.Solved Solved, double Ratio, double Allowed,
        double Error, double RoundOff, double ErrorFloor)
    {
        public bool IsAtEnd { get; init; }

        public IEnumerable<Metric> Metrics() =>
        [
            new(MetricKind.ErrorAtTolerance, Control.Rtol, Error, RoundOff),
            .. Solved.Evaluations is { } count
                ? [new(MetricKind.EvaluationsAtTolerance, Control.Rtol, count)]
                : Array.Empty<Metric>(),
        ];
    }
}
