using System.CommandLine;
using PopVerify.Reports;

namespace PopVerify.Cli;

internal sealed class InitCommand : CliCommand
{
    private readonly Argument<string> kind = new("LANGUAGE")
    {
        Description = $"One of {string.Join(", ", Starter.All.Select(starter => starter.Name))}.",
    };

    private readonly Option<string> output = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder that receives the files. Default: the current one.",
    };

    public InitCommand()
        : base("init", "Writes a small working solver with its adapter, or a model file, to start from.")
    {
        Add(kind);
        Add(output);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var (starter, folder) = (Starter.Find(arguments.GetRequiredValue(kind)), arguments.GetValue(output) ?? "");
        var files = starter.Files.Select(name => (Path: Path.Combine(folder, name), Bytes: Starter.Read(name))).ToList();
        var present = files.FindAll(file => Path.Exists(file.Path) || new FileInfo(file.Path).LinkTarget is not null);
        if (present.Find(file => !Holds(file.Path, file.Bytes)).Path is { } path)
        {
            throw new InputException(
                $"{path} exists already, so nothing was written. Move it, or name another folder with --out.");
        }

        foreach (var file in files)
        {
            var isNew = !present.Contains(file);
            if (isNew)
            {
                AtomicFile.Write(file.Path, file.Bytes);
            }

            terminal.Out.WriteLine($"{(isNew ? "Wrote" : "Kept")} {PlainText.Line(file.Path)}");
        }

        string[] move = folder == "" ? [] : [ShellWords.Join(["cd", folder.StartsWith('-') ? $"./{folder}" : folder])];
        terminal.Out.WriteLine($"\n{starter.Advice}\n");
        foreach (var command in move.Concat(starter.Commands))
        {
            terminal.Out.WriteLine($"  {command}");
        }

        return ExitCode.Success;
    }

    private static bool Holds(string path, byte[] bytes) =>
        new FileInfo(path) is { Exists: true } file && file.Length == bytes.Length
        && File.ReadAllBytes(path).SequenceEqual(bytes);
}
