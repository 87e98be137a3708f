using System.Reflection;
using System.Text;

namespace PopVerify.Reports;

/// <summary>Files that are embedded in an assembly: in this one, the style sheet and the font.</summary>
internal static class Asset
{
    public static byte[] Bytes(string name, Assembly? assembly = null)
    {
        using var stream = (assembly ?? typeof(Asset).Assembly).GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(string name) => Encoding.UTF8.GetString(Bytes(name));
}
