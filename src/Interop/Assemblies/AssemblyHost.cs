using System.Runtime.InteropServices;

namespace PopVerify.Interop;

/// <summary>Runs each solver of a user's assembly in a <c>popverify</c> process of its own, where it can harm nothing.</summary>
internal static class AssemblyHost
{
    /// <summary>The hidden command that serves one solver. It takes the assembly and the full name of the type.</summary>
    public const string ServeCommand = "serve-solver";

    /// <summary>A function to start each solver of an assembly. If one of them throws, the others can still be used.</summary>
    /// <param name="path">The assembly's file.</param>
    /// <param name="timeout">The time allowed for each request.</param>
    /// <param name="log">Receives what the solvers print, from other threads.</param>
    /// <exception cref="InputException">The assembly has no solver.</exception>
    public static IEnumerable<Func<SolverHost>> Starters(string path, TimeSpan timeout, TextWriter log) =>
        SolverAssembly.FindSolvers(path, new SolverLog(log, Path.GetFileName(path)).Write).Select(type => (Func<SolverHost>)(() =>
            ProcessHost.Start(
                [.. Popverify(), ServeCommand, Path.GetFullPath(path), type.FullName!],
                $"{type.FullName} of {path}",
                timeout,
                log)));

    // This process may be a test host or a tool's shim, so the command is the runtime's own host and our assembly.
    // A self-contained build has no such host, and is its own executable.
    private static string[] Popverify()
    {
        var root = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..");
        var dotnet = Path.GetFullPath(Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));
        var assembly = Path.Combine(AppContext.BaseDirectory, "popverify.dll");
        return File.Exists(dotnet) && File.Exists(assembly) ? [dotnet, assembly] : [Environment.ProcessPath!];
    }
}
