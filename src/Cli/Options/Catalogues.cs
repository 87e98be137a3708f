using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Cli;

/// <summary>Finds what a user named. An unknown name is an <see cref="InputException"/> that suggests the nearest.</summary>
internal static class Catalogues
{
    public static Check Check(string id) =>
        CheckCatalogue.Find(id) ?? throw Unknown("check", id, CheckCatalogue.All.Select(check => check.Id));

    public static ISolver Solver(string name) =>
        SolverCatalogue.Find(name) ?? throw Unknown("built-in solver", name, SolverCatalogue.All.Select(solver => solver.Name));

    private static InputException Unknown(string kind, string name, IEnumerable<string> known) =>
        new($"There is no {kind} {Excerpt.Quoted(name)}. {Spelling.Suggest(name, known)}");
}
