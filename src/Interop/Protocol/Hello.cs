using System.Text.Json;
using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>A solver's first message: its name and its claims.</summary>
internal sealed record Hello(string Name, SolverClaims Claims)
{
    private const int Version = 1;
    private const int LongestName = 1000;

    // Far above any method in use, and low enough that arithmetic on an order cannot overflow.
    private const int HighestOrder = 100;

    /// <param name="line">The message.</param>
    /// <param name="warn">Told of each claim that we do not know, since a misspelling would silently skip its checks.</param>
    /// <exception cref="ProtocolException">It is not a valid hello.</exception>
    public static Hello Read(byte[] line, Action<string> warn)
    {
        using var document = MessageJson.Parse(line, "hello");
        var hello = document.RootElement;
        if (hello.Scalar("protocol")?.AsWhole() != Version)
        {
            throw Invalid(hello, "protocol", $"{Version}, the version that this PopVerify speaks");
        }

        var name = hello.Scalar("name")?.AsText();
        if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName)
        {
            throw Invalid(hello, "name", $"text of 1 to {LongestName} characters");
        }

        var claims = ReadStepping(hello) with
        {
            SinglePrecision = hello.Scalar("precision") is not null && IsFirstOf(hello, "precision", "single", "double"),
            Models = ReadWords(hello, "models") is { Length: > 0 } models ? models : null,
            MaxVariables = ReadMaxVariables(hello),
        };
        var words = ReadWords(hello, "claims");
        foreach (var word in words.Except(ClaimWords.All))
        {
            warn($"The claim '{word}' is unknown and is ignored. {Spelling.Suggest(word, ClaimWords.All)}");
        }

        return new(name, claims.WithWords(words));
    }

    public byte[] ToLine() => MessageJson.Line(json =>
    {
        json.WriteNumber("protocol", Version);
        json.WriteString("name", Name);
        json.WriteString("stepping", Claims.IsAdaptive ? "adaptive" : "fixed");
        if (Claims.Order is { } order)
        {
            json.WriteNumber("order", order);
        }

        json.WriteList("claims", Claims.Words(), json.WriteStringValue);
        json.WriteString("precision", Claims.SinglePrecision ? "single" : "double");
        if (Claims.Models is { } models)
        {
            json.WriteList("models", models, json.WriteStringValue);
        }

        if (Claims.MaxVariables is { } most)
        {
            json.WriteNumber("max_variables", most);
        }
    });

    private static int? ReadMaxVariables(JsonElement hello) => hello.Scalar("max_variables") is not { } limit ? null
        : limit.AsWhole() is >= 1 and var most ? (int)Math.Min(most, int.MaxValue)
        : throw Invalid(hello, "max_variables", "a whole number of at least 1");

    private static SolverClaims ReadStepping(JsonElement hello)
    {
        var isFixed = IsFirstOf(hello, "stepping", "fixed", "adaptive");
        if (!isFixed && hello.Scalar("order") is null)
        {
            return SolverClaims.Adaptive();
        }

        if (hello.Scalar("order")?.AsWhole() is not (>= 1 and <= HighestOrder and var order))
        {
            throw Invalid(hello, "order", $"a whole number from 1 to {HighestOrder}");
        }

        return isFixed ? SolverClaims.FixedStep((int)order) : SolverClaims.Adaptive((int)order);
    }

    private static bool IsFirstOf(JsonElement hello, string key, string first, string second) =>
        hello.Scalar(key)?.AsText() is var word && (word == first || word == second)
            ? word == first
            : throw Invalid(hello, key, $"\"{first}\" or \"{second}\"");

    private static string[] ReadWords(JsonElement hello, string key) =>
        Array.ConvertAll(hello.Field(key)?.Items() ?? [], item => item.AsText() ?? throw Invalid(hello, key, "a list of names"));

    private static ProtocolException Invalid(JsonElement hello, string key, string expected) =>
        new($"In its hello, \"{key}\" is {hello.Field(key).Shown()}; it must be {expected}.");
}
