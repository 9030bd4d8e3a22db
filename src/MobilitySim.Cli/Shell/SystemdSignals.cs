using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace MobilitySim.Cli.Shell;

/// <summary>
/// Tells systemd when the work is ready and when it stops, and does nothing elsewhere. The library's own lifetime would say
/// ready as the host starts, before the ports and the folder are taken.
/// </summary>
internal sealed class SystemdSignals(ISystemdNotifier notifier, IHostApplicationLifetime lifetime)
{
    public void SignalReady()
    {
        Notify(ServiceState.Ready);
        lifetime.ApplicationStopping.Register(() => Notify(ServiceState.Stopping));
    }

    private void Notify(ServiceState state)
    {
        try
        {
            notifier.Notify(state);
        }
        catch (SocketException)
        {
            // The variable was meant for a parent process, and nobody listens.
        }
    }
}

internal static class ServiceHosting
{
    /// <summary>For a command that runs unattended: a log that holds only this program's lines, and systemd's signals.</summary>
    public static IServiceCollection AddUnattended(this IServiceCollection services) =>
        services
            .AddSingleton<TerminalLog>()
            .AddSingleton<ILoggerProvider>(provider => provider.GetRequiredService<TerminalLog>())
            .AddLogging(logging => logging.SetMinimumLevel(LogLevel.None).AddFilter(nameof(MobilitySim), LogLevel.Information))
            .AddSingleton<ISystemdNotifier, SystemdNotifier>()
            .AddSingleton<SystemdSignals>();
}
