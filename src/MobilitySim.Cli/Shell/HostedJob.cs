using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace MobilitySim.Cli.Shell;

/// <summary>Runs one command's work under the generic host, which validates the options, and lets it be interrupted.</summary>
internal sealed class HostedJob(
    IServiceProvider services,
    IHostApplicationLifetime lifetime,
    Func<IServiceProvider, CancellationToken, int> work
) : BackgroundService
{
    // SIGXFSZ, which would otherwise kill the process in the middle of a row when a file-size limit is reached.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private int _exitCode = ExitCode.Interrupted;

    /// <summary>Returns the work's exit code, or throws what it threw.</summary>
    public static async Task<int> RunAsync(
        Action<IServiceCollection> configure,
        Func<IServiceProvider, CancellationToken, int> work
    )
    {
        // The empty builder reads no files and starts no file watcher; the settings are layered by the command.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        configure(builder.Services);
        builder
            .Services.AddSingleton(work)
            .AddSingleton<HostedJob>()
            .AddHostedService(services => services.GetRequiredService<HostedJob>());
        using IHost host = builder.Build();
        HostedJob job = host.Services.GetRequiredService<HostedJob>();
        using PosixSignalRegistration? sizeLimit = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        await host.StartAsync();
        await host.WaitForShutdownAsync();
        if (job.ExecuteTask is { IsCanceled: false } execution)
        {
            await execution;
        }

        return job._exitCode;
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            using CancellationTokenRegistration hostStop = lifetime.ApplicationStopping.Register(Interruption.Stop);
            Interruption.RunUntilStopped(() => _exitCode = work(services, ProcessStop.Token));
            return Task.CompletedTask;
        }
        finally
        {
            lifetime.StopApplication();
        }
    }
}
