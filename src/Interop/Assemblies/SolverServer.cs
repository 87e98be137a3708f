using System.Reflection;
using System.Runtime.Loader;

namespace PopVerify.Interop;

/// <summary>The far end of <see cref="AssemblyHost"/>: speaks the solver protocol on behalf of a .NET solver.</summary>
internal static class SolverServer
{
    /// <summary>Serves one solver on this process's standard streams, until the input ends.</summary>
    /// <exception cref="InputException">The solver cannot be constructed, or cannot say what it is.</exception>
    public static void Serve(string path, string typeName)
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        using var output = Console.OpenStandardOutput();

        // The streams now belong to the protocol, whatever the solver does with the console.
        Console.SetOut(Console.Error);
        Console.SetIn(TextReader.Null);

        var type = SolverAssembly.FindSolvers(path, warn: _ => { }).FirstOrDefault(solver => solver.FullName == typeName)
            ?? throw new InputException($"{path} has no solver {typeName}.");
        using var reflection = AssemblyLoadContext.EnterContextualReflection(type.Assembly);
        using var host = Create(type);
        output.Write(new Hello(host.Name, host.Claims).ToLine());
        var requests = new RequestReader();
        while (input.ReadLine() is { } line)
        {
            var (id, problem, control) = requests.Read(line);
            output.Write(Reply.ToLine(id, host.Solve(problem, control)));
        }
    }

    // The parent process keeps the time limit.
    private static InProcessHost Create(Type type)
    {
        try
        {
            var host = InProcessHost.Trusted((ISolver)Activator.CreateInstance(type)!);
            return host.Claims is null ? throw new InvalidOperationException("Its Claims are null.") : host;
        }
        catch (Exception exception)
        {
            var cause = exception is TargetInvocationException ? exception.GetBaseException() : exception;
            throw new InputException($"{type.Name} cannot be set up. {cause.GetType().Name}: {cause.Message}", cause);
        }
    }
}
