using System.CommandLine;
using PopVerify.Models;
using PopVerify.Reports;
using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Cli;

internal sealed class ListCommand : CliCommand
{
    private static readonly (string Kind, Func<Block.Table> Table)[] Lists =
        [("solvers", Solvers), ("models", Models), ("checks", Checks)];

    private readonly Argument<string?> kind = new("KIND")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "solvers, models or checks; all three if left out.",
    };

    public ListCommand()
        : base("list", "Lists the built-in solvers, models and checks.") => Add(kind);

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var wanted = arguments.GetValue(kind);
        ImmutableArray<Block> tables =
            [.. Lists.Where(list => wanted is null || list.Kind == wanted).Select(list => list.Table())];
        if (tables.IsEmpty)
        {
            throw new InputException(
                $"There is no list of '{wanted}'. {Spelling.Suggest(wanted!, Lists.Select(list => list.Kind))}");
        }

        terminal.Show(new("", tables));
        return ExitCode.Success;
    }

    private static Block.Table Solvers()
    {
        // A long list of models would not fit a terminal. A solver's report has all of it.
        static SolverClaims Shortened(SolverClaims claims) => claims.Models is [var first, _, _, ..]
            ? claims with { Models = [first, $"and {claims.Models.Count - 1} more"] }
            : claims;
        return new(["Solver", "Claims"],
            [.. SolverCatalogue.All.Select(ImmutableArray<Cell> (solver) => [solver.Name, Shortened(solver.Claims).Describe()])]);
    }

    private static Block.Table Models()
    {
        // The last two columns share a cell, so that one long list of parameters widens only its own row.
        static string Described(string parameters, string description) => $"{parameters,-21}  {description}";
        return new(["Model", "Variables", Described("Parameters", "Description")],
        [
            .. ModelCatalogue.All.Select(ImmutableArray<Cell> (model) =>
                [model.Name, Names(model.Variables, 4), Described(Names(model.Parameters, 9), model.Description)]),
        ]);
    }

    private static Block.Table Checks() =>
        new(["Check", "What it holds a solver to"],
            [.. CheckCatalogue.All.Select(ImmutableArray<Cell> (check) => [check.Id, check.Summary])]);

    // A longer list always consists of numbered names, so its first and last are enough.
    private static string Names(ImmutableArray<Quantity> quantities, int mostShown) => quantities.Length <= mostShown
        ? string.Join(' ', quantities.Select(quantity => quantity.Name))
        : $"{quantities[0].Name} ... {quantities[^1].Name}";
}
