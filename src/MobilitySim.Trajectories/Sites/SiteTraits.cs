using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>What a table says of a site that the model has no place for. What it does not say is null.</summary>
/// <param name="Technology">GSM, UMTS, CDMA, LTE or NR.</param>
/// <param name="GroundElevationM">Above sea level.</param>
/// <param name="FrequencyMHz">Its carrier's.</param>
/// <param name="Band">Its band or channel number, as written.</param>
internal sealed record SiteTraits(string? Technology, double? GroundElevationM, double? FrequencyMHz, string? Band);

/// <summary>Reads the traits. They lead only to warnings and to a choice among cells, so a value that is not understood is left out.</summary>
internal sealed class SiteTraitReader(Header header)
{
    // No cellular carrier lies under 100 MHz or over 100 GHz, so the number tells its unit.
    private const double LeastMHz = 100;

    private static readonly (string Name, string[] Spellings)[] Technologies =
    [
        ("GSM", ["gsm", "2g"]),
        ("UMTS", ["umts", "wcdma", "3g"]),
        ("CDMA", ["cdma"]),
        ("LTE", ["lte", "4g"]),
        ("NR", ["nr", "5g"]),
    ];

    private readonly Column? _technology = First(header, SiteRoles.Technology);
    private readonly Column? _elevation = First(header, SiteRoles.GroundElevation);
    private readonly Column? _frequency = First(header, SiteRoles.Frequency);
    private readonly Column? _band = First(header, SiteRoles.BandNumber);

    public Column? TechnologyColumn => _technology;

    public SiteTraits In(Row row) =>
        new(
            TechnologyIn(row),
            NumberIn(row, _elevation) * _elevation?.Factor,
            InMHz(NumberIn(row, _frequency)),
            _band is null || Cell.IsMissing(row[_band]) ? null : row[_band]
        );

    private static Column? First(Header header, Role role) =>
        header.Candidates(role, context: []).FirstOrDefault(column => !double.IsNaN(column.Factor));

    private static double? NumberIn(Row row, Column? column) =>
        column is not null && PlainText.NumberOrNaN(row[column]) is double value && double.IsFinite(value) ? value : null;

    private static double? InMHz(double? frequency) =>
        frequency switch
        {
            <= 0 => null,
            < LeastMHz => frequency * 1e3,
            >= LeastMHz * 1e6 => frequency / 1e6,
            >= LeastMHz * 1e3 => frequency / 1e3,
            _ => frequency,
        };

    private string? TechnologyIn(Row row)
    {
        string text = _technology is null ? "" : Title.Squeeze(row[_technology]);
        return Array
            .Find(Technologies, known => known.Spellings.Any(start => text.StartsWith(start, StringComparison.Ordinal)))
            .Name;
    }
}
