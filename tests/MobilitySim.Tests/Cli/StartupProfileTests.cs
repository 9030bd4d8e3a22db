using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class StartupProfileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_damaged_note_does_no_harm_and_is_replaced_with_nothing_left_beside_it()
    {
        Assert.SkipWhen(Environment.ProcessorCount < 2, "One core has no use for the note.");
        string note = _scratch.Write("cache/mobilitysim/inspect.startup", "damaged");
        _scratch.Write("flight.csv", "time_s,x_m,y_m,z_m\n0,0,0,100\n9,90,0,100\n");

        Tool.Run(
                _scratch,
                "inspect flight.csv",
                new() { ["XDG_CACHE_HOME"] = _scratch["cache"], ["LOCALAPPDATA"] = _scratch["cache"] }
            )
            .Succeeded();

        Directory.GetFiles(_scratch["cache/mobilitysim"]).Should().ContainSingle();
        new FileInfo(note).Length.Should().BeGreaterThan(1000);
    }

    public void Dispose() => _scratch.Dispose();
}
