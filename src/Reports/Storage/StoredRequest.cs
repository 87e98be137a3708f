using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>The request whose answer failed. A setting that the solver was not given is left out.</summary>
internal sealed record StoredRequest(ProblemText Problem)
{
    public double? Step { get; init; }

    public double? Rtol { get; init; }

    public double? Atol { get; init; }

    public double? MaxStep { get; init; }

    public double[]? Stops { get; init; }

    public static StoredRequest? From(Request? request) => request is not var (problem, control)
        ? null
        : new(ProblemText.From(problem))
        {
            Step = control.IsFixed ? control.Step : null,
            Rtol = control.IsFixed ? null : control.Rtol,
            Atol = control.IsFixed ? null : control.Atol,
            MaxStep = control.MaxStep,
            Stops = control.Stops.Count > 0 ? [.. control.Stops] : null,
        };

    public Request ToRequest() => new(
        Problem.ToProblem(),
        new(Step ?? double.NaN, Rtol ?? double.NaN, Atol ?? double.NaN) { MaxStep = MaxStep, Stops = Stops ?? [] });
}
