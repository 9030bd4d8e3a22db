using System.Text;
using System.Text.RegularExpressions;

namespace MobilitySim.Input;

/// <summary>Turns bytes into text: by byte-order mark, else UTF-16 by its zero bytes, else UTF-8, else Windows-1252.</summary>
internal static partial class TextDecoding
{
    /// <summary>Stands where a file that began as UTF-8 holds bytes that are not.</summary>
    public const char Undecodable = '\uFFFD';

    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name, out int codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Whether the file is in an 8-bit code page, which nothing in it can identify.</summary>
    public static bool IsLegacy(this InputFile file) => Detect(file.Head.Span).IsSingleByte;

    public static T ReadText<T>(this InputFile file, Func<TextReader, T> reader, Encoding? encoding = null) =>
        file.Read(stream =>
        {
            using var text = new StreamReader(
                stream,
                encoding ?? Detect(file.Head.Span),
                detectEncodingFromByteOrderMarks: true,
                bufferSize: 1 << 16
            );
            return reader(text);
        });

    public static string HeadText(this InputFile file, Encoding? encoding = null) => Decode(file.Head.ToArray(), encoding);

    /// <summary>The whole text as UTF-8 with no mark, for the JSON readers.</summary>
    public static byte[] ReadUtf8(this InputFile file, int largestBytes, Encoding? encoding = null)
    {
        byte[] content = file.Read(stream => InputFile.ReadAll(file.Name, stream, largestBytes));

        // Half of an escaped surrogate pair, as from a name cut short, is valid JSON but no text.
        return Encoding.UTF8.GetBytes(
            SurrogateEscape()
                .Replace(Decode(content, encoding).TrimEnd('\u001A'), match => match.Length == 6 ? @"\ufffd" : match.Value)
        );
    }

    private static string Decode(byte[] content, Encoding? encoding)
    {
        using var text = new StreamReader(
            new MemoryStream(content),
            encoding ?? Detect(content),
            detectEncodingFromByteOrderMarks: true
        );
        return text.ReadToEnd();
    }

    private static Encoding Detect(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when IsUtf8(head) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
        };

    [GeneratedRegex(@"\\\\|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u[dD][89a-fA-F][0-9a-fA-F]{2}")]
    private static partial Regex SurrogateEscape();

    // A head may end in the middle of a character.
    private static bool IsUtf8(ReadOnlySpan<byte> head) =>
        System.Text.Unicode.Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)]);
}
