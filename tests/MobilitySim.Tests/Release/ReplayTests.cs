using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>A scenario of format 1 gives what it gave in the release.</summary>
public sealed class ReplayTests : IDisposable
{
    private const double RateTolerance = 0.001;
    private const double Exactly = 0;
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("snapshot")]
    [InlineData("3gpp")]
    [InlineData("live")]
    [InlineData("mavlink")]
    [InlineData("slow-sounding")]
    [InlineData("held-beams")]
    [InlineData("heights")]
    [InlineData("predictive-uma")]
    [InlineData("predictive-ten")]
    [InlineData("predictive-no-plan")]
    [InlineData("a3")]
    [InlineData("rate-trigger")]
    [InlineData("distance-trigger")]
    [InlineData("staggered")]
    [InlineData("pzf")]
    public void A_stored_run_replays_with_the_same_stations_updates_and_rates(string fixture)
    {
        _scratch.CopyFixture(fixture, "stored");

        Tool.Run(_scratch, "run stored/scenario.json --out again").Succeeded();

        ShouldHaveReplayed();
    }

    [Fact]
    public void The_scenario_that_init_wrote_runs_as_it_did()
    {
        _scratch.CopyFixture("init", "init");
        _scratch.CopyFixture("init-run", "stored");

        Tool.Run(_scratch, "run init/scenario.json --duration 2 --out again").Succeeded();

        ShouldHaveReplayed();
    }

    public void Dispose() => _scratch.Dispose();

    private void ShouldHaveReplayed()
    {
        _scratch.ShouldMatchStored("timeline.csv", Exactly, "time_s", "uav", "station", "csi_age_s", "decision_age_s");
        _scratch.ShouldMatchStored("timeline.csv", RateTolerance, "rate_bps_hz");
        _scratch.ShouldMatchStored("timeline.csv", tolerance: 0.01, "x_m", "y_m", "z_m", "tx_power_dbm", "sinr_db");
        _scratch.ShouldMatchStored("network.csv", Exactly, "time_s", "ground_target_met");
        _scratch.ShouldMatchStored("network.csv", RateTolerance, "min_uav_rate_bps_hz");
        _scratch.ShouldMatchStored("updates.csv", Exactly, "time_s", "cause", "effective_time_s", "handovers", "feasible");
        _scratch.ShouldMatchStored("updates.csv", RateTolerance, "promised_rate_bps_hz");
    }
}
