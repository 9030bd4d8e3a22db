using Microsoft.Extensions.Logging;

namespace MobilitySim.Cli.Live;

/// <summary>What a live run logs.</summary>
internal static partial class LiveLog
{
    [LoggerMessage(1, LogLevel.Information, "{Line}")]
    public static partial void Line(this ILogger log, string line);

    [LoggerMessage(2, LogLevel.Warning, "{Warning}")]
    public static partial void Warning(this ILogger log, string warning);

    [LoggerMessage(3, LogLevel.Information, "Part       {Location}")]
    public static partial void PartBegun(this ILogger log, string location);

    [LoggerMessage(4, LogLevel.Information, "Removed    {Location}")]
    public static partial void PartRemoved(this ILogger log, string location);

    [LoggerMessage(
        5,
        LogLevel.Warning,
        "UAV {Uav} is lost at {When}: its telemetry has dropped out, so the least rate is not measured."
    )]
    public static partial void UavLost(this ILogger log, string uav, string when);

    [LoggerMessage(6, LogLevel.Information, "UAV {Uav} {Change} at {When}.")]
    public static partial void FleetChanged(this ILogger log, string uav, string change, string when);

    [LoggerMessage(7, LogLevel.Information, "{News} at {When}.")]
    public static partial void Happened(this ILogger log, string news, string when);

    [LoggerMessage(8, LogLevel.Warning, "UAV {Uav} is still lost after the stall, at {When}, so the least rate is not measured.")]
    public static partial void UavStillLost(this ILogger log, string uav, string when);
}
