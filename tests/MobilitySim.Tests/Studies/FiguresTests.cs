using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Studies.Figures;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Studies;

public class FiguresTests(ITestOutputHelper output)
{
    /// <summary>The expected figures come from an independent NumPy program, over 1,000 draws, with 95 % intervals of ±0.03.</summary>
    [Theory]
    [InlineData(8, 2, 6, 0, 2, 2.52, 3.12, 0.97)]
    [InlineData(10, 2, 6, 0, 2, 3.65, 4.46, 1)]
    [InlineData(14, 2, 6, 0, 2, 5.34, 6.01, 1)]
    [InlineData(8, 4, 4, 0.0125, 1, 1.84, 2.22, 0.95)]
    public void The_static_table_is_met(
        int antennas,
        int ground,
        int uavs,
        double errorVariance,
        double target,
        double nearest,
        double exact,
        double feasible
    )
    {
        var experiment = new StaticDraw(antennas, ground, uavs, new(errorVariance, 0.6), target);

        FigurePoint[] points = new DrawRunner(10_000, 1, new ParallelOptions(), () => { }).Run(random =>
        {
            Problem problem = experiment.Draw(random);
            return new[] { SolverKind.Nearest, SolverKind.Exact }.Select(kind => new DrawResult(
                0,
                null,
                Solvers.Create(kind).Solve(problem),
                100
            ));
        });

        output.WriteLine(
            $"{points[0].UavRate.Mean:0.000} ± {points[0].UavRate.Margin(0.975):0.000}, {points[1].UavRate.Mean:0.000}, {points[1].FeasibleShare:P1}"
        );
        points[0].UavRate.Mean.Should().BeApproximately(nearest, 0.03 + points[0].UavRate.Margin(0.975).Value);
        points[1].UavRate.Mean.Should().BeApproximately(exact, 0.03 + points[1].UavRate.Margin(0.975).Value);
        points[1].FeasibleShare.Should().BeApproximately(feasible, 0.02);
    }

    [Fact]
    public async Task All_seven_figures_are_written_the_same_on_any_thread_count_and_drawn()
    {
        using var scratch = new Scratch();
        string[] names =
        [
            .. Tool.Run(scratch, "figures --draws 3 --out a --threads 1 --json")
                .Json.GetProperty("figures")
                .EnumerateArray()
                .Select(name => name.GetString()),
        ];
        Tool.Run(scratch, "figures --draws 3 --out b --threads 3").Succeeded();

        names
            .Should()
            .HaveCount(7)
            .And.OnlyContain(name => File.ReadAllText(scratch["a/" + name]) == File.ReadAllText(scratch["b/" + name]));
        scratch
            .Table("a/" + names[6])
            .Where(row => row["x_m"] == "600" && row["association"] != "nearest")
            .Select(row => row["mean_min_rate"])
            .Distinct()
            .Should()
            .ContainSingle("the held decision is the optimum where it was made");

        File.Delete(scratch["a/report.html"]);
        Tool.Run(scratch, "report a").Succeeded().Output.Should().StartWith("7 figures\n");

        // The first release kept the data only in its page.
        File.Delete(scratch["a/figures.json"]);
        Tool.Run(scratch, "report a").Succeeded();

        await using Browser browser = await Browser.OpenAsync(scratch["a/report.html"]);
        (
            await browser.Ask<int>(
                "[...document.querySelectorAll('.chart')].filter(chart => chart.querySelector('path.js-line')).length"
            )
        )
            .Should()
            .Be(8);
        browser.Errors.Should().BeEmpty();
    }
}
