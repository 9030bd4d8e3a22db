using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;

namespace MobilitySim.Cli.Live;

/// <summary>Serves the page, the ticks, the controls, the metrics and the health, all off the pipeline's thread.</summary>
internal sealed class DashboardServer : IDisposable
{
    public const int MostViewers = 32;
    private const int LargestRequestBytes = 1024;

    // All marks are sent each time, so they go less often than the ticks.
    private const int SendsPerMarks = 10;
    private const string PagePolicy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
        + "img-src data: blob:; connect-src 'self'; frame-ancestors 'none'";
    private static readonly TimeSpan SendInterval = TimeSpan.FromMilliseconds(100),
        LongestStall = TimeSpan.FromSeconds(15),
        LongestFarewell = TimeSpan.FromSeconds(0.5);

    private readonly WebApplication _web;
    private readonly DashboardAccess _access;
    private readonly DashboardPage _page;
    private readonly LiveViewers _run;
    private int _viewers;

    public DashboardServer(DashboardAccess access, DashboardPage page, LiveViewers run)
    {
        (_access, _page, _run) = (access, page, run);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(access.Address, access.Port);
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (
                    false,
                    LargestRequestBytes,
                    4 * MostViewers
                );
            });
        _web = builder.Build();
        _web.Run(AnswerAsync);
        try
        {
            _web.Start();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            ((IDisposable)_web).Dispose();
            throw new BadInputException(
                "--port",
                $"cannot listen on {new IPEndPoint(access.Address, access.Port)} ({failure.GetBaseException().Message}); "
                    + "choose another port, or 0 for any free one"
            );
        }

        bool isEverywhere = access.Address.Equals(IPAddress.Any) || access.Address.Equals(IPAddress.IPv6Any);
        var endPoint = new IPEndPoint(isEverywhere ? IPAddress.Loopback : access.Address, new Uri(_web.Urls.First()).Port);
        Url = $"http://{endPoint}/{(access.Token is null ? "" : $"?token={Uri.EscapeDataString(access.Token)}")}";
    }

    public string Url { get; }

    /// <summary>Gives viewers a moment to receive the end of the run.</summary>
    public void Dispose()
    {
        _web.StopAsync(LongestFarewell).GetAwaiter().GetResult();
        ((IDisposable)_web).Dispose();
    }

    private static Task SayAsync(HttpResponse response, HttpStatusCode status, string text)
    {
        (response.StatusCode, response.ContentType) = ((int)status, "text/plain; charset=utf-8");
        return response.WriteAsync(text);
    }

    private Task AnswerAsync(HttpContext context)
    {
        HttpResponse response = context.Response;
        (response.Headers.CacheControl, response.Headers.XContentTypeOptions, response.Headers.ContentSecurityPolicy) = (
            "no-store",
            "nosniff",
            PagePolicy
        );
        return _access.Refusal(context.Request) is string refusal
            ? SayAsync(response, HttpStatusCode.Forbidden, refusal)
            : (context.Request.Method, context.Request.Path.Value) switch
            {
                ("GET", "/") => SendPageAsync(response),
                ("GET", "/events") => StreamAsync(context),
                ("POST", "/control") => ControlAsync(context),
                ("GET", "/metrics") => SendMetricsAsync(context),
                ("GET" or "HEAD", "/health") => SendHealthAsync(response),
                _ => SayAsync(
                    response,
                    HttpStatusCode.NotFound,
                    "there is only GET /, /events, /metrics and /health, and POST /control"
                ),
            };
    }

    private async Task SendPageAsync(HttpResponse response)
    {
        // In slices, because the server buffers all of one write.
        byte[] html = _page.Html;
        (response.ContentType, response.ContentLength) = ("text/html; charset=utf-8", html.Length);
        for (int start = 0; start < html.Length; start += 1 << 16)
        {
            await response.Body.WriteAsync(html.AsMemory(start, Math.Min(1 << 16, html.Length - start)));
        }
    }

    private Task SendMetricsAsync(HttpContext context)
    {
        context.Response.ContentType = PrometheusMetrics.ContentType;
        return _run.Metrics.WriteAsync(context.Response.Body, context.RequestAborted);
    }

    private Task SendHealthAsync(HttpResponse response) =>
        _run.Health.Fault(_run.Controls.State) is string fault
            ? SayAsync(response, HttpStatusCode.ServiceUnavailable, fault + "\n")
            : SayAsync(response, HttpStatusCode.OK, "ok\n");

    private async Task ControlAsync(HttpContext context)
    {
        try
        {
            using JsonDocument request = context.Request.HasJsonContentType()
                ? await JsonDocument.ParseAsync(context.Request.Body)
                : throw new BadInputException("control", "must be sent as application/json");
            _run.Controls.Apply(request.RootElement);
            context.Response.StatusCode = StatusCodes.Status204NoContent;
        }
        catch (Exception refusal) when (refusal is BadInputException or JsonException or InvalidOperationException)
        {
            await SayAsync(
                context.Response,
                HttpStatusCode.BadRequest,
                refusal is BadInputException ? refusal.Message : "control: not valid JSON"
            );
        }
    }

    private async Task StreamAsync(HttpContext context)
    {
        try
        {
            await (
                Interlocked.Increment(ref _viewers) <= MostViewers
                    ? FollowAsync(context, long.TryParse(context.Request.Headers["Last-Event-ID"], out long seen) ? seen : -1)
                    : SayAsync(context.Response, HttpStatusCode.ServiceUnavailable, $"there are {MostViewers} viewers already")
            );
        }
        catch (OperationCanceledException)
        {
            context.Abort();
        }
        finally
        {
            Interlocked.Decrement(ref _viewers);
        }
    }

    private async Task FollowAsync(HttpContext context, long cursor)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        context.Response.ContentType = "text/event-stream";

        // First of all, so that a page left open from another run reloads before it meets these ticks.
        await context.Response.WriteAsync($"event: run\ndata: {JsonOutput.Line(new { Id = _page.RunId })}\n\n", patience.Token);
        long sends = 0;
        long shownRevision = 0;
        for (string shown = ""; ; await Task.Delay(SendInterval, patience.Token))
        {
            patience.CancelAfter(LongestStall);
            LiveState state = _run.Controls.State;
            foreach ((long tick, byte[] message) in _run.History.After(cursor))
            {
                await context.Response.Body.WriteAsync(message, patience.Token);
                cursor = tick;
            }

            bool marksAreDue = sends++ % SendsPerMarks == 0 || state.Done;
            if (marksAreDue && _run.Marks.Revision is long revision && revision != shownRevision)
            {
                shownRevision = revision;
                string marks = JsonOutput.Line(new { Marks = _run.Marks.All() });
                await context.Response.WriteAsync($"event: marks\ndata: {marks}\n\n", patience.Token);
            }

            if (JsonOutput.Line(state) is var json && json != shown)
            {
                await context.Response.WriteAsync($"retry: 1000\nevent: state\ndata: {shown = json}\n\n", patience.Token);
            }

            if (state.Done)
            {
                return;
            }
        }
    }

    /// <summary>The command's own host answers Ctrl+C, and stops this one when the files are finished.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
