using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>A few evenly spaced stretches that stand for a long flight. A short one is flown whole.</summary>
internal sealed class Stretches
{
    private const int Count = 4;
    private const double ShortestS = 10;
    private const int FewestTicks = 40;

    private readonly Scenario _scenario;
    private readonly double[] _startsS;
    private readonly double _lengthS;

    /// <param name="setup">The tuning.</param>
    /// <param name="advised">Each stretch spans two of its update periods at least, so that its decisions grow old.</param>
    public Stretches(TuningSetup setup, Deployment advised)
    {
        _scenario = setup.Scenario;
        double shortestS = Math.Max(ShortestS, FewestTicks * _scenario.Tick.TotalSeconds);
        _lengthS = Math.Max(shortestS, advised.Candidate.HasPeriod ? 2 * advised.PeriodS : 0);
        double partS = setup.Flight.DurationS / Count;
        bool isLong = partS >= 2 * _lengthS && _scenario is { HasPlan: true, Flights.Journal: null };
        _startsS =
        [
            .. Enumerable
                .Range(0, isLong ? Count : 0)
                .Select(part => Math.Round(((part + 0.5) * partS) - (_lengthS / 2)))
                .Where(startS => _scenario.Plan.At(TimeSpan.FromSeconds(startS)).Length > 0),
        ];
    }

    /// <summary>How much is flown; null if that is all.</summary>
    public double? FlownS => _startsS is [] ? null : _startsS.Length * _lengthS;

    /// <summary>Each seed's run is the mean of its stretches, since those share the seed's luck.</summary>
    public Tried[] Run(Trials trials, IReadOnlyList<Deployment> deployments, Seeds seeds)
    {
        if (_startsS is [])
        {
            return trials.Run(deployments, seeds);
        }

        Tried[] parts = trials.Run([.. deployments.SelectMany(_ => _startsS, From)], seeds);
        return [.. deployments.Zip(parts.Chunk(_startsS.Length), (deployment, own) => new Tried(deployment, Pooled(own)))];
    }

    private static CellResult Pooled(Tried[] parts) =>
        new(
            parts[0].Runs.Cell,
            [.. parts[0].Runs.Runs.Select((_, seed) => MeanOf([.. parts.Select(part => part.Runs.Runs[seed])]))]
        );

    /// <summary>Of the figures that the side studies read.</summary>
    private static RunSummary MeanOf(RunSummary[] runs) =>
        runs[0] with
        {
            MeanMinUavRate = runs.Average(run => run.MeanMinUavRate),
            P05MinUavRate = runs.Average(run => run.P05MinUavRate),
            MeanMinUavKbps = runs.Average(run => run.MeanMinUavKbps),
            P05MinUavKbps = runs.Average(run => run.P05MinUavKbps),
            NeedMetFraction = runs.Average(run => run.NeedMetFraction),
            OutageFraction = runs.Average(run => run.OutageFraction),
            GroundUserMissFraction = runs.Average(run => run.GroundUserMissFraction),
            GroundFloorFraction = runs.Average(run => run.GroundFloorFraction),
            GroundHarmInFlight = runs.Average(run => run.GroundHarmInFlight),
        };

    /// <summary>It keeps the whole flight's pilots, though fewer UAVs may fly in it.</summary>
    private Deployment From(Deployment deployment, double startS) =>
        deployment
            .With(PilotSettings.CountKey, _scenario.Band.Pilots?.Count)
            .With("Flight:From", Duration.FromSeconds(_scenario.Plan.FleetTimeS(TimeSpan.FromSeconds(startS))))
            .With("Simulation:Duration", Duration.FromSeconds(_lengthS));
}
