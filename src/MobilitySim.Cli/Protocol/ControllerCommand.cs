using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Cli.Protocol;

/// <summary>The command of a user's program. Its words are split and quoted as in a shell, but nothing is expanded.</summary>
internal sealed partial record ControllerCommand(string Text, string[] Words)
{
    public const string Flag = "--controller";

    private static readonly string[] ShellOperators = ["|", "||", "&", "&&", ";", "<", ">", ">>", "2>", "2>&1"];

    /// <summary>From <c>NAME=COMMAND</c>. It wins over the name that the program gives itself.</summary>
    public string? Name { get; init; }

    public static ControllerCommand Parse(string text)
    {
        Match named = NamePrefix().Match(text);
        string? name = named.Success ? named.Groups["name"].Value : null;
        if (name is not null && Greeting.NameFault(name) is string fault)
        {
            throw new BadInputException(Flag, $"the name {fault}");
        }

        string[] words = [.. Split(text[named.Length..])];
        return words is [not "", ..]
            ? new ControllerCommand(text, words) { Name = name }
            : throw new BadInputException(Flag, "is empty; give a command such as \"python3 rule.py\"");
    }

    /// <summary>The file to start.</summary>
    public string Locate()
    {
        string name = Words[0];
        bool isPath = name.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar);
        if ((isPath ? (IsProgram(name) ? name : null) : OnPath(name)) is string found)
        {
            return Path.GetFullPath(found);
        }

        string cause = File.Exists(name)
            ? $"is a file but no program{(isPath ? "" : " on the PATH")}; name what runs it too, as in \"python3 rule.py\""
            : $"was not found{(isPath ? "" : " on the PATH")}";
        throw new BadInputException(Flag, $"{Wording.Quote(name)} {cause}");
    }

    /// <summary>
    /// A hash of the words, and of each file that one of them names, alone, after an equals sign or as a module.
    /// </summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', Words)));

        // A pipe or a device has no length, and must not be read.
        IEnumerable<string> files = Words
            .SelectMany(word => new[] { word, word.Split('=', 2)[^1] }.Distinct())
            .Concat(Words.SkipWhile(word => word != "-m").Skip(1).Take(1).SelectMany(FilesOfModule))
            .Where(path =>
                File.Exists(path)
                && new FileInfo(File.ResolveLinkTarget(path, true)?.FullName ?? path) is { Exists: true, Length: > 0 }
            );
        foreach (string path in files)
        {
            using FileStream file = File.OpenRead(path);
            hash.AppendData(SHA256.HashData(file));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Null if there is no such program.</summary>
    public static string? OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, name))
            .SelectMany(path => OperatingSystem.IsWindows() ? [path + ".exe", path] : new[] { path })
            .FirstOrDefault(IsProgram);

    private static string[] FilesOfModule(string module)
    {
        string path = module.Replace('.', '/');
        return [$"{path}.py", $"{path}/__main__.py"];
    }

    private static bool IsProgram(string path)
    {
        const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        return File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Executable) != 0);
    }

    private static IEnumerable<string> Split(string text)
    {
        for (int index = 0; index < text.Length; index++)
        {
            if (char.IsWhiteSpace(text[index]))
            {
                continue;
            }

            int start = index;
            string word = NextWord(text, ref index);
            yield return ShellOperators.Contains(text[start..index])
                ? throw new BadInputException(Flag, $"is started without a shell, so '{word}' has no meaning; put it in a script")
                : word;
        }
    }

    private static string NextWord(string text, ref int index)
    {
        var word = new StringBuilder();
        char? quote = null;
        for (; index < text.Length && (quote is not null || !char.IsWhiteSpace(text[index])); index++)
        {
            char letter = text[index];
            if (letter == quote || (quote is null && letter is '\'' or '"'))
            {
                quote = quote is null ? letter : null;
            }
            else
            {
                index += Escapes(text.AsSpan(index), quote) ? 1 : 0;
                word.Append(text[index]);
            }
        }

        return quote is null ? word.ToString() : throw new BadInputException(Flag, $"has a {quote} that is never closed");
    }

    /// <summary>On Windows, a backslash is part of a path.</summary>
    private static bool Escapes(ReadOnlySpan<char> rest, char? quote) =>
        rest is ['\\', char next, ..] && !OperatingSystem.IsWindows() && (quote is null || (quote == '"' && next is '"' or '\\'));

    [GeneratedRegex(@"^(?<name>\w[\w.-]*)=")]
    private static partial Regex NamePrefix();
}
