using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>The released columns and fields that come only with a carrier, a need, named sites or a dated flight.</summary>
public sealed class CarrierSurfaceTests : IDisposable
{
    private const string World =
        "in/dated.csv --sites in/register.csv --set Network:MostSites=2 --standard lte --need 40Mbit/s --out carrier --json";

    private readonly Scratch _scratch = new();

    public CarrierSurfaceTests() => _scratch.CopyFixture("9b71431/inputs", "in");

    [Fact]
    public void A_run_and_its_map_keep_their_columns_and_fields()
    {
        Tool.Run(_scratch, $"run {World}").Json.ShouldHaveReleasedFields("run");
        Tool.Run(_scratch, "export carrier").Succeeded();

        ShouldHaveReleasedColumns("timeline.csv", "network.csv", "resolved-flight.csv");
        _scratch.Json("carrier/rates.geojson").ShouldHaveReleasedFields("carrier export");
    }

    [Fact]
    public void A_sweep_keeps_its_columns_and_fields()
    {
        Tool.Run(_scratch, $"sweep {World} --power optimize --solvers exact --periods 0.5,1 --seeds 5")
            .Json.ShouldHaveReleasedFields("carrier sweep");

        ShouldHaveReleasedColumns("sweep.csv", "runs.csv", "tuned-nearest.csv", "tuned-feedback.csv");
    }

    [Fact]
    public void A_tuning_keeps_its_fields() =>
        Tool.Run(_scratch, $"tune {World} --duration 1 --seeds 5 --solver exact --power fixed")
            .Json.ShouldHaveReleasedFields("carrier tune");

    [Fact]
    public void Live_keeps_its_printed_fields() =>
        Tool.Run(_scratch, $"live {World} --duration 0.2 --no-browser --port 0")
            .JsonLines.ShouldHaveReleasedFields("carrier live tick");

    public void Dispose() => _scratch.Dispose();

    private void ShouldHaveReleasedColumns(params string[] tables) =>
        _scratch.ShouldHaveReleasedColumns(".", [.. tables.Select(table => $"carrier/{table}")]);
}
