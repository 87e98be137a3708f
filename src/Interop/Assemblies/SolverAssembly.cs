using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;

namespace PopVerify.Interop;

/// <summary>A user's assembly, loaded with its own versions of its dependencies. Loading runs none of its code.</summary>
internal sealed class SolverAssembly : AssemblyLoadContext
{
    private readonly string path;
    private readonly AssemblyDependencyResolver resolver;

    private SolverAssembly(string path) => (this.path, resolver) = (path, new AssemblyDependencyResolver(path));

    /// <summary>The public solvers that can be constructed without arguments, in order of their full names.</summary>
    /// <param name="path">The assembly's file.</param>
    /// <param name="warn">Told of what may be a solver but cannot be used.</param>
    /// <exception cref="InputException">The file is not an assembly, or has no such solver.</exception>
    public static ImmutableArray<Type> FindSolvers(string path, Action<string> warn)
    {
        var (types, obstacles) = LoadTypes(path);
        var solvers = ImmutableArray.CreateBuilder<Type>();
        foreach (var type in types.Where(IsSolver).OrderBy(type => type.FullName, StringComparer.Ordinal))
        {
            if (type.IsValueType || type.GetConstructor(Type.EmptyTypes) is not null)
            {
                solvers.Add(type);
            }
            else
            {
                obstacles.Add($"{type.FullName} is left out: it has no public constructor without arguments.");
            }
        }

        if (solvers.Count == 0)
        {
            throw new InputException(
                string.Join(' ', [$"{path} has no usable public class that implements ISolver.", .. obstacles]));
        }

        obstacles.ForEach(warn);
        return solvers.ToImmutable();
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        // The solver must implement our ISolver, not that of the copy in its own folder.
        if (assemblyName.Name == typeof(ISolver).Assembly.GetName().Name)
        {
            return typeof(ISolver).Assembly;
        }

        var file = assemblyName.Name + ".dll";
        var found = resolver.ResolveAssemblyToPath(assemblyName)
            ?? PackagedFiles(file).Prepend(Path.Combine(Path.GetDirectoryName(path)!, file)).FirstOrDefault(File.Exists);
        return found is null ? null : LoadFromAssemblyPath(found);
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } found ? LoadUnmanagedDllFromPath(found) : 0;

    private static bool IsSolver(Type type) =>
        type is { IsVisible: true, IsAbstract: false, ContainsGenericParameters: false } && type.IsAssignableTo(typeof(ISolver));

    private static (IEnumerable<Type> Types, List<string> Obstacles) LoadTypes(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"There is no assembly {path}.");
        }

        try
        {
            var fullPath = Path.GetFullPath(path);
            return (new SolverAssembly(fullPath).LoadFromAssemblyPath(fullPath).GetTypes(), []);
        }
        catch (ReflectionTypeLoadException partial)
        {
            var causes = partial.LoaderExceptions
                .Select(cause => $"A type is left out: {Excerpt.Line(cause?.Message ?? "")}");
            return (partial.Types.OfType<Type>(), [.. causes.Distinct()]);
        }
        catch (BadImageFormatException exception)
        {
            throw new InputException($"{path} is not a .NET assembly. Name the .dll that the build wrote.", exception);
        }
        catch (Exception exception) when (exception is IOException or InvalidOperationException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be loaded: {Excerpt.Line(exception.Message)}", exception);
        }
    }

    // A class library's build leaves its packages in NuGet's folder, and only lists them in its .deps.json.
    private List<string> PackagedFiles(string file)
    {
        var manifest = Path.ChangeExtension(path, ".deps.json");
        if (!File.Exists(manifest))
        {
            return [];
        }

        var packages = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        using var document = JsonDocument.Parse(File.ReadAllText(manifest));
        return
        [
            .. from target in Members(document.RootElement.Field("targets"))
               from library in Members(target.Value)
               from asset in Members(library.Value.Field("runtime"))
               where Path.GetFileName(asset.Name) == file
               select Path.Combine(packages, library.Name.ToLowerInvariant(), asset.Name),
        ];

        static IEnumerable<JsonProperty> Members(JsonElement? value) =>
            value is { ValueKind: JsonValueKind.Object } table ? table.EnumerateObject() : [];
    }
}
