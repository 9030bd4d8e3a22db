using MobilitySim.Reporting.Claims;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Safety;

public sealed class DamagedListTests : IDisposable
{
    private const string List = "r/" + ListFile.Name;

    private readonly Scratch _scratch = new();

    public DamagedListTests()
    {
        _scratch.Write("r/summary.json", "ours");
        _scratch.Write("outside/mine.txt", "mine");
    }

    [Theory]
    [InlineData("", ": is empty; mend*")]
    [InlineData("{\n\"formatVersion\": 1, \"files\": [\"summ", ", line 2*not valid JSON*delete it*")]
    [InlineData("[]", ": expected an object*")]
    [InlineData("""{"files": []}""", ": formatVersion: is missing*")]
    [InlineData("""{"formatVersion": 1}""", ": files: is missing*")]
    [InlineData("""{"formatVersion": 1, "files": [3]}""", ": files[0]: is not a file's name*")]
    [InlineData("""{"formatVersion": 2, "entries": {}}""", ": formatVersion: *version 2*upgrade mobilitysim")]
    public void A_list_that_cannot_be_read_is_refused(string text, string message)
    {
        _scratch.Write(List, text);

        ShouldBeRefused($"r?{ListFile.Name}{message}");
        Tool.Run(_scratch, "report r").ShouldBeRefused($"r?{ListFile.Name}{message}");
        File.ReadAllText(_scratch[List]).Should().Be(text);
    }

    [Theory]
    [InlineData("../outside/mine.txt")]
    [InlineData("pieces/../../outside/mine.txt")]
    [InlineData("..\\outside\\mine.txt")]
    [InlineData("SCRATCH/outside/mine.txt")]
    [InlineData("C:mine.txt")]
    [InlineData(".writer.lock")]
    [InlineData("a\0b")]
    [InlineData("")]
    public void A_path_that_is_not_plainly_within_the_folder_is_refused(string name)
    {
        ListFile.Write(_scratch["r"], ["summary.json", name.Replace("SCRATCH", _scratch.Folder)]);

        ShouldBeRefused($"r?{ListFile.Name}: files[1]: * is not a plain path within the folder*");
    }

    [Theory]
    [InlineData("pieces", "outside", "pieces/mine.txt")]
    [InlineData("timeline.csv", "outside/mine.txt", "timeline.csv")]
    [InlineData(ListFile.Name, "outside/mine.txt", "timeline.csv")]
    public void A_link_is_refused(string link, string target, string listed)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows lets few users make links.");
        ListFile.Write(_scratch["r"], ["summary.json", listed]);
        File.Delete(_scratch[$"r/{link}"]);
        File.CreateSymbolicLink(_scratch[$"r/{link}"], _scratch[target]);

        ShouldBeRefused($"r/{link}: is a link*");
    }

    public void Dispose() => _scratch.Dispose();

    private void ShouldBeRefused(string message)
    {
        Tool.Run(_scratch, "run --duration 1 --out r --force").ShouldBeRefused(message);

        File.ReadAllText(_scratch["r/summary.json"]).Should().Be("ours");
        File.ReadAllText(_scratch["outside/mine.txt"]).Should().Be("mine");
    }
}
