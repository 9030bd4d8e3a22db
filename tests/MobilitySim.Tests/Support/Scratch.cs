namespace MobilitySim.Tests.Support;

/// <summary>A temporary folder for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("mobilitysim-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>The rows of a CSV with no quoted cells, by header.</summary>
    public List<Dictionary<string, string>> Table(string name)
    {
        string[][] lines = [.. File.ReadLines(this[name]).Select(line => line.Split(','))];
        lines.Should().OnlyContain(cells => cells.Length == lines[0].Length);
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public System.Text.Json.JsonElement Json(string name) => System.Text.Json.JsonElement.Parse(File.ReadAllText(this[name]));

    /// <summary>What a report's script is given.</summary>
    public System.Text.Json.JsonElement PageData(string name) =>
        System.Text.Json.JsonElement.Parse(
            File.ReadAllText(this[name]).Split("type=\"application/json\">")[1].Split("</script>")[0]
        );

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
