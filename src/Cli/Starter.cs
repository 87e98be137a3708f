using PopVerify.Reports;

namespace PopVerify.Cli;

/// <summary>What <c>popverify init</c> writes for one language, and what to do with it.</summary>
/// <param name="Name">The word on the command line.</param>
/// <param name="Files">The user's own file first, and then what it needs.</param>
/// <param name="Commands">What gives a verdict, when run beside the files.</param>
internal sealed record Starter(string Name, ImmutableArray<string> Files, params ImmutableArray<string> Commands)
{
    public static ImmutableArray<Starter> All { get; } =
    [
        new("python", ["my_solver.py", "popverify.py"], "popverify verify --command \"python3 my_solver.py\""),
        new("r", ["my_solver.R", "popverify.R"], "popverify verify --command \"Rscript my_solver.R\""),
        new("c", ["my_solver.c", "popverify.h"], "cc -O2 my_solver.c -lm -o my_solver", "popverify verify --command ./my_solver"),
        new("javascript", ["my_solver.cjs", "popverify.cjs"], "popverify verify --command \"node my_solver.cjs\""),
        new("octave", ["my_solver.m", "popverify_serve.m"], "popverify verify --command \"octave-cli --quiet --eval my_solver\""),
        new(
            "csharp",
            ["MySolver.cs", "MySolver.csproj", "lib/PopVerify.Models.dll", "lib/PopVerify.Models.xml"],
            "dotnet build MySolver.csproj --output built",
            "popverify verify --assembly built/MySolver.dll"),
        new(
            "model",
            ["my-model.toml"],
            "popverify analyze --model my-model.toml",
            "popverify solve --model my-model.toml --until 100 --solver dp5 > my-run.csv",
            "popverify check my-run.csv --model my-model.toml")
        {
            Advice = "To study the model, solve it, and judge that solution, run:",
        },
    ];

    public string Advice { get; private init; } = $"Put your own method in {Files[0]}. To verify it, run:";

    /// <exception cref="InputException">There is none of this name.</exception>
    public static Starter Find(string name) =>
        All.FirstOrDefault(starter => starter.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"init takes one of {string.Join(", ", All.Select(starter => starter.Name))}, not {Excerpt.Quoted(name)}.");

    public static byte[] Read(string file) => Asset.Bytes(file, typeof(Starter).Assembly);
}
