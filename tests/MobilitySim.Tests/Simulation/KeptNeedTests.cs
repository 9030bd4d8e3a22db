using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class KeptNeedTests
{
    private const string Planned =
        "Radio:Standard=lte Network:HexSites=7 Power:Control=optimize Optimizer:Solver=a3 Optimizer:Period=1s";

    [Fact]
    public void Planned_powers_meet_a_need_more_often_when_they_keep_it()
    {
        const string Asked = $"{Planned} Simulation:NeedKbps=3000 Power:GroundBudget=0.3%";

        double forMean = Runs(Asked).Average(run => run.NeedMetFraction.Value);
        RunSummary[] kept = Runs($"{Asked} Power:KeepsNeed=true");

        kept.Average(run => run.NeedMetFraction.Value).Should().BeGreaterThan(forMean + 0.03);
        kept.Average(run => run.GroundHarm.Value).Should().BeLessThan(1.25 * 0.003);
    }

    [Fact]
    public void A_need_that_the_budget_cannot_buy_gives_way_where_the_control_link_would_not()
    {
        double asNeed = Runs($"{Planned} Simulation:NeedKbps=20000 Power:KeepsNeed=true").Average(run => run.GroundHarm.Value);
        double asControlLink = Runs($"{Planned} Simulation:OutageKbps=20000").Average(run => run.GroundHarm.Value);

        asNeed.Should().BeLessThan(1.25 * 0.005);
        asControlLink.Should().BeGreaterThan(2 * 0.005);
    }

    private static RunSummary[] Runs(string settings) =>
        [
            .. Enumerable
                .Range(1, 4)
                .Select(seed => Replay.Summary($"{settings} Simulation:Seed={seed}", Replay.Line(-600, 600, 150, 60))),
        ];
}
