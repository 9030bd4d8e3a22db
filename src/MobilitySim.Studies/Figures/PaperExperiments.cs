using System.Numerics;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Studies.Figures;

/// <summary>The seven result figures of the paper. Its text gives the settings; the ranges of the axes are ours.</summary>
internal sealed class PaperExperiments(SolverKind solver, DrawRunner runner)
{
    private const int LinePoints = 7;

    private static readonly StaticDraw Perfect = new(8, 2, 6, default, GroundSinrTarget: 2) { Heights = HeightControl.Optimize };
    private static readonly StaticDraw Imperfect = new(8, 4, 4, new EstimationError(0.0125, 0.6), GroundSinrTarget: 1)
    {
        Heights = HeightControl.Optimize,
    };
    private static readonly BeamDesign[] MmseOnly = [BeamDesign.Mmse],
        PaperBeams = [BeamDesign.Mmse, BeamDesign.Pzf, BeamDesign.Mf];
    private static readonly int[] FleetSizes = [4, 6];

    private static readonly (double? X, StaticDraw Draw)[] ByAntennas =
    [
        .. ((int[])[8, 10, 12, 14, 16]).Select(count => ((double?)count, Perfect with { Antennas = count })),
    ];

    private static readonly (double? X, StaticDraw Draw)[] ByHeight =
    [
        .. from uavs in FleetSizes
        from heightM in (double?[])[100, 150, 200, 250, 300, null]
        select (
            heightM,
            Perfect with
            {
                Antennas = 14,
                UavCount = uavs,
                HeightM = heightM ?? 100,
                Heights = heightM is null ? HeightControl.Optimize : HeightControl.Fixed,
            }
        ),
    ];

    private static readonly (double? X, StaticDraw Draw)[] ByGroundUsers =
    [
        .. from uavs in FleetSizes
        from count in Enumerable.Range(1, 5)
        select ((double?)count, Perfect with { GroundPerStation = count, UavCount = uavs }),
    ];

    private static readonly (double? X, StaticDraw Draw)[] ByVariance =
    [
        .. ((double[])[0, 0.0125, 0.025, 0.05, 0.1, 0.2]).Select(variance =>
            ((double?)variance, Imperfect with { Error = new(variance, 0.6) })
        ),
    ];

    private static readonly (double? X, StaticDraw Draw)[] ByCorrelation =
    [
        .. ((double[])[0, 0.2, 0.4, 0.6, 0.8, 1]).Select(correlation =>
            ((double?)correlation, Imperfect with { Error = new(0.0125, correlation) })
        ),
    ];

    /// <summary>How many times the runner is called, for a progress bar.</summary>
    public static int ExperimentCount =>
        ByAntennas.Length + ByHeight.Length + ByGroundUsers.Length + ByVariance.Length + ByCorrelation.Length + 1;

    public static string[] Names { get; } =
    [
        "fig1-uav-rate-vs-antennas",
        "fig2-ground-rate-vs-antennas",
        "fig3-rate-vs-height",
        "fig4-rate-vs-ground-users",
        "fig5-rate-vs-error-variance",
        "fig6-rate-vs-correlation",
        "fig7-rate-along-the-line",
    ];

    private IEnumerable<SolverKind> Compared => new[] { solver, SolverKind.Nearest }.Distinct();

    /// <summary>Yields each figure as soon as it is done.</summary>
    public IEnumerable<PaperFigure> Run()
    {
        const string Perfectly = "γ = 2, perfect CSI",
            Imperfectly = "N = 8, K = 4, U = 4, γ = 1";
        var antennas = new PaperFigure(
            Names[0],
            "Least UAV rate against antennas",
            $"K = 2, U = 6, {Perfectly}",
            "antennas",
            "Antennas per station",
            Compare(ByAntennas, PaperBeams)
        );
        yield return antennas;
        yield return antennas with
        {
            Name = Names[1],
            Title = "Least ground rate against antennas",
            ShowsGroundRate = true,
        };
        yield return new(
            Names[2],
            "Least UAV rate against height",
            $"N = 14, K = 2, {Perfectly}",
            "height_m",
            "Height of all UAVs (m)",
            Compare(ByHeight, MmseOnly)
        );
        yield return new(
            Names[3],
            "Least UAV rate against ground users",
            $"N = 8, {Perfectly}",
            "ground_users_per_cell",
            "Ground users per cell",
            Compare(ByGroundUsers, MmseOnly)
        );
        yield return new(
            Names[4],
            "Least UAV rate against estimation error",
            $"{Imperfectly}, ρ = 0.6",
            "error_variance",
            "Error variance",
            Compare(ByVariance, Enum.GetValues<BeamDesign>())
        );
        yield return new(
            Names[5],
            "Least UAV rate against correlation",
            $"{Imperfectly}, error variance 0.0125",
            "correlation",
            "Correlation ρ",
            Compare(ByCorrelation, PaperBeams)
        );

        Position[][] places = LinePlaces();
        yield return new(
            Names[6],
            "Least UAV rate along the moving UAV's line",
            $"{Imperfectly}, ρ = 0.6, error variance 0.0125, all at 100 m",
            "x_m",
            "East (m); north is the opposite",
            runner.Run(random => AlongLine(places, random))
        )
        {
            Places = places,
        };
    }

    private static Position[][] LinePlaces()
    {
        var settings = new ScenarioSettings { Flight = { Files = [TrackFile.BuiltInPrefix + "diagonal"] } };
        Scenario scenario = Scenario.Resolve(settings);
        return
        [
            .. Enumerable
                .Range(0, LinePoints)
                .Select(point =>
                    Array.ConvertAll(scenario.Plan.At(scenario.Plan.End * point / (LinePoints - 1)), uav => uav.Position)
                ),
        ];
    }

    private FigurePoint[] Compare((double? X, StaticDraw Draw)[] points, BeamDesign[] designs) =>
        [
            .. points.SelectMany(point =>
                runner.Run(random =>
                    from problem in (Problem[])[point.Draw.Draw(random)]
                    from kind in Compared
                    let solution = Solvers.Create(kind).Solve(problem)
                    from design in designs
                    select new DrawResult(
                        point.X,
                        new Curve(
                            SettingNode.Spell(kind),
                            SettingNode.Spell(design),
                            point.Draw.UavCount,
                            SettingNode.Spell(point.Draw.Heights)
                        ),
                        design == BeamDesign.Mmse
                            ? solution
                            : OtherBeamsSolver.Rescore(problem, solution, new BeamDesigner(design)),
                        point.Draw.HeightM
                    )
                )
            ),
        ];

    /// <summary>
    /// The fading is the same all along the line, as in the paper, so the beams of the first point can be held too.
    /// </summary>
    private IEnumerable<DrawResult> AlongLine(Position[][] places, RandomStream random)
    {
        (int[] Association, Complex[][] Beams)? first = null;
        foreach (Position[] uavs in places)
        {
            Problem problem = (Imperfect with { Uavs = uavs, Heights = HeightControl.Fixed }).Draw(random);
            DrawResult Result(string association, Solution solution) =>
                new(Math.Round(uavs[0].X), new Curve(association, "mmse", uavs.Length, "fixed"), solution, uavs[0].Z);
            foreach (SolverKind kind in Compared)
            {
                Solution solution = Solvers.Create(kind).Solve(problem);
                first ??= (solution.Association, new BeamDesigner(BeamDesign.Mmse).Design(problem.Uplink, solution.Association));
                yield return Result(SettingNode.Spell(kind), solution);
            }

            if (first is var (association, beams))
            {
                yield return Result("once", Promises.UnderBeams(problem, association, beams));
            }
        }
    }
}
