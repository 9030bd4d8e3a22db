using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using MobilitySim.Input;

namespace MobilitySim.Cli.Live;

/// <summary>Where the dashboard listens, and whom it answers.</summary>
internal sealed record DashboardAccess(IPAddress Address, int Port, string? Token)
{
    private const int ShortestToken = 16;

    public static DashboardAccess Of(string? bind, int port, string? token)
    {
        IPAddress address =
            bind is null or "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(bind, out IPAddress? parsed) ? parsed
            : throw new BadInputException("--bind", $"{Wording.Quote(bind)} is not an IP address");
        return token?.Length < ShortestToken || (token is null && !IPAddress.IsLoopback(address))
            ? throw new BadInputException(
                "--token",
                $"must be a secret of at least {ShortestToken} characters, and is needed on any address but loopback"
            )
            : new DashboardAccess(address, port, token);
    }

    /// <summary>Why the request is refused, or null if it is not.</summary>
    public string? Refusal(HttpRequest request)
    {
        // A page elsewhere can point a name of its own at this address, but cannot choose the Host or the Origin that is sent.
        string host = request.Host.Host;
        bool isOwnHost =
            host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (
                IPAddress.TryParse(host, out IPAddress? literal)
                && (IPAddress.IsLoopback(literal) || !IPAddress.IsLoopback(Address))
            )
            || (!IPAddress.IsLoopback(Address) && host.Equals(Environment.MachineName, StringComparison.OrdinalIgnoreCase));
        return !isOwnHost ? "foreign Host header"
            : request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}" ? "foreign Origin header"
            : Token is not null && !IsToken(request.Query["token"].ToString()) && !IsToken(BearerOf(request))
                ? "missing or wrong token"
            : null;
    }

    private static string BearerOf(HttpRequest request) =>
        AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out AuthenticationHeaderValue? header)
        && header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
            ? header.Parameter ?? ""
            : "";

    private bool IsToken(string given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(Token ?? ""));
}
