using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Finds the period with which time enters a model's equations.</summary>
internal static class Seasons
{
    /// <summary>
    /// The shortest common period of the terms sin, cos and tan of (omega t + phase): 0 when there is none of them and no
    /// other use of time, and null when time enters otherwise or the frequencies are not commensurate.
    /// </summary>
    public static double? CommonPeriod(Problem problem) =>
        new Forcing(problem) is var forcing && forcing.LastChange == problem.Start
            && (forcing.Period == 0 || problem.Model.IsSmooth)
            ? forcing.Period
            : null;
}
