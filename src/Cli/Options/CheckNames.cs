using PopVerify.Verification;

namespace PopVerify.Cli;

internal static class CheckNames
{
    /// <exception cref="InputException">There is no such check. The message names the nearest.</exception>
    public static Check Find(string id) => CheckCatalogue.All.FirstOrDefault(check => check.Id == id)
        ?? throw new InputException(
            $"There is no check '{id}'. {Spelling.Suggest(id, CheckCatalogue.All.Select(check => check.Id))}");
}
