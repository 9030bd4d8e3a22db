using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Maps;

/// <summary>Three drone flights in a live network, against the figures of an independent fit.</summary>
public sealed class RealDriveTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("plain", 0.1)]
    [InlineData("nemo", 0.3)]
    public void A_map_of_two_heights_predicts_the_one_between(string layout, double toleranceDb)
    {
        string Log(int heightM) => Places.RealFlight($"drive-tests/{layout}_{heightM}m.csv");
        string[] heights = layout == "nemo" ? ["--log-heights", "90,110", "--check-heights", "100"] : [];

        JsonElement summary = Tool.Run(_scratch, ["map", Log(90), Log(110), "--check", Log(100), .. heights, "--json"]).Json;

        JsonElement check = summary.GetProperty("check");
        (JsonElement Found, double AllDb, double StrongestDb, double Right)[] table =
        [
            (check, 2.87, 2.84, 0.67),
            (check.GetProperty("constant"), 2.7, 2.72, 0.47),
        ];
        foreach ((JsonElement found, double allDb, double strongestDb, double right) in table)
        {
            found.Number("rmsErrorDb").Should().BeApproximately(allDb, toleranceDb);
            found.Number("strongestRmsErrorDb").Should().BeApproximately(strongestDb, toleranceDb);
            found.Number("strongestCellFraction").Should().BeApproximately(right, 0.02);
        }

        JsonElement handovers = check.GetProperty("handovers");
        summary.Number("cells").Should().Be(17);
        summary.GetProperty("text")[0].GetString().Should().Contain("no better on the readings or the strongest level");
        handovers.Number("measuredPerMin").Should().BeInRange(0.55, 0.7);
        (handovers.Number("predictedPerMin") / handovers.Number("measuredPerMin")).Should().BeInRange(1 / 2.5, 2.5);
    }

    public void Dispose() => _scratch.Dispose();
}
