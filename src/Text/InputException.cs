namespace PopVerify.Text;

/// <summary>The user's input cannot be used. The message names the cause and the place; the command line exits with 2.</summary>
internal class InputException(string message, Exception? inner = null) : Exception(message, inner);
