using MobilitySim.Simulation.Live;
using Prometheus;

namespace MobilitySim.Cli.Live;

/// <summary>
/// The text of <c>/metrics</c>. It is made from the newest tick when it is asked for, and costs the ticks nothing.
/// </summary>
internal sealed class PrometheusMetrics(LiveTotals totals, LiveMetrics metrics)
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    public async Task WriteAsync(Stream body, CancellationToken stopping)
    {
        // A registry of its own holds just the UAVs that fly now, and no other scrape can change it halfway.
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory factory = Metrics.WithCustomRegistry(registry);
        AddCounts(factory);
        if (totals.Latest is LiveFrame frame)
        {
            AddNetwork(factory, frame);
            AddUavs(factory, frame.Uavs);
        }

        await registry.CollectAndExportAsTextAsync(body, stopping);
    }

    private static void AddNetwork(MetricFactory factory, LiveFrame frame)
    {
        void Add(string name, string help, double? value)
        {
            if (value is double known)
            {
                factory.CreateGauge($"mobilitysim_{name}", help).Set(known);
            }
        }

        Add("min_uav_rate_bps_hz", "The least UAV rate. Absent while none flies, or one is lost.", frame.MinRate);
        Add("uavs_flying", "The UAVs that have a position.", frame.Uavs.Length);
        Add("uavs_lost", "The UAVs whose telemetry has fallen silent in the air.", frame.Lost.Length);
        Add("ground_harm_ratio", "The share of ground user-ticks so far that missed only because of the UAVs.", frame.Harm.SoFar);
        Add("ground_harm_in_flight_ratio", "The same over the ticks on which some UAV flew.", frame.Harm.InFlight);
        Add("ground_rate_loss_ratio", "The share of their mean rate that ground users have lost so far.", frame.Harm.RateLoss);
        Add("tick_lag_seconds", "How late the newest tick began.", frame.LagMs / 1000);
        factory
            .CreateCounter(
                "mobilitysim_unmeasured_seconds_total",
                "The time in which some UAV was lost, or the program stood still."
            )
            .IncTo(frame.UnmeasuredS);
        if (frame.Failures is long failures)
        {
            factory.CreateCounter("mobilitysim_failures_total", "The links and handovers that failed.").IncTo(failures);
        }
    }

    private static void AddUavs(MetricFactory factory, LiveUav[] uavs)
    {
        void Add(string name, string help, Func<LiveUav, double?> value)
        {
            foreach (LiveUav uav in uavs.Where(uav => value(uav) is not null))
            {
                factory.CreateGauge($"mobilitysim_uav_{name}", help, "uav").WithLabels(uav.Name).Set(value(uav) ?? 0);
            }
        }

        Add("rate_bps_hz", "The UAV's rate on the newest tick.", uav => uav.Rate);
        Add("rate_kbps", "The same over all that it holds of the band.", uav => uav.RateKbps);
        Add("downlink_sinr_db", "Its downlink's SINR, under a standard.", uav => uav.Downlink?.SinrDb);
        Add("sinr_db", "Its SINR.", uav => uav.SinrDb);
        Add("station", "The index of its station.", uav => uav.Station);
        Add("position_age_seconds", "The time since its last position came; 0 on a flight plan.", uav => uav.PositionAgeS ?? 0);
    }

    private void AddCounts(MetricFactory factory)
    {
        factory.CreateCounter("mobilitysim_ticks_total", "The ticks that are done.").IncTo(totals.Ticks);
        factory.CreateCounter("mobilitysim_handovers_total", "The handovers of all UAVs.").IncTo(totals.Handovers);
        factory.CreateCounter("mobilitysim_dropouts_total", "How often a UAV was lost.").IncTo(totals.Dropouts);

        // No counter, since a lost packet that comes late after all is taken off again.
        Gauge dropped = factory.CreateGauge(
            "mobilitysim_packets_dropped",
            "Packets or lines so far that gave no position.",
            "reason"
        );
        foreach ((string reason, long count) in metrics.Faults())
        {
            dropped.WithLabels(reason).Set(count);
        }
    }
}
