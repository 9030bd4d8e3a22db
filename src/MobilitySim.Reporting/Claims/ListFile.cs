using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;

namespace MobilitySim.Reporting.Claims;

/// <summary>A folder's list as it is stored. It is replaced whole, so a kill or a full disk leaves the one before.</summary>
internal static class ListFile
{
    public const string Name = ".mobilitysim-files.json";
    private const int NewestFormat = 1;
    private const int LargestBytes = 256 << 20;

    /// <summary>Whether a name keeps within the folder on every system, and clear of hidden files such as the locks.</summary>
    public static bool CanHold(string name) =>
        !name.Any(letter => letter is '\\' or ':' || char.IsControl(letter))
        && name.Split('/').All(part => part is not ("" or ['.', ..]));

    /// <summary>Null if the folder has no list.</summary>
    public static string[]? Read(string location)
    {
        string path = Path.Combine(location, Name);
        try
        {
            return Path.Exists(path) ? Parse(path) : null;
        }
        catch (BadInputException damaged) when (damaged is not FormatVersionException)
        {
            string place = damaged.Message[..^$": {damaged.Cause}".Length];
            string cause = damaged.Cause.TrimEnd('.');
            throw new BadInputException(place, $"{cause}; mend this list, or delete it to have the results told by content");
        }
    }

    /// <summary>It waits for the disk, since a power cut must not leave a file without its entry.</summary>
    public static void Write(string location, IEnumerable<string> names) =>
        new ResultFolder(location).WriteDurably(Name, JsonOutput.Indented(new { FormatVersion = NewestFormat, Files = names }));

    private static string[] Parse(string path)
    {
        var info = new FileInfo(path);
        if (info.LinkTarget is not null)
        {
            throw new BadInputException(path, "is a link, and may be another folder's list");
        }

        // Opening a named pipe would wait for ever.
        if (info is { Exists: true, Length: 0 })
        {
            throw new BadInputException(path, "is empty");
        }

        var list = new JsonField(ReadJson(InputFile.At(path)), path);
        JsonField version = list["formatVersion"];
        if (version.IsMissing)
        {
            throw version.Refuse("is missing");
        }

        version.CheckFormatVersion(NewestFormat);
        JsonField[] entries = list.WithKeys("formatVersion", "files")["files"].Items();
        return Array.ConvertAll(entries, NameIn);
    }

    private static JsonElement ReadJson(InputFile file)
    {
        try
        {
            return JsonElement.Parse(file.ReadUtf8(LargestBytes), JsonInput.DocumentOptions);
        }
        catch (JsonException syntaxError)
        {
            throw file.Refuse(syntaxError);
        }
    }

    private static string NameIn(JsonField entry)
    {
        string name = entry.TextOrNull() ?? throw entry.Refuse("is not a file's name in quotes");
        return CanHold(name) ? name : throw entry.Refuse($"{Wording.Quote(name)} is not a plain path within the folder");
    }
}
