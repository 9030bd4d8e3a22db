using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Sites;

namespace MobilitySim.Scenarios.Places;

/// <summary>The stations of <c>Network:Sites</c>: all of a short list, or the masts of a register near the flight.</summary>
internal sealed class TableSites(SiteTable table, NetworkSettings network, RadioSettings radio)
{
    private readonly string _path = network.Sites ?? "";

    public bool IsGeographic => table.IsGeographic;

    /// <summary>Whether the flight chooses among the rows.</summary>
    public bool IsRegister { get; } = table.ListsCells || table.HasMoreRowsThan(Limits.MostStations);

    public List<GeoPoint> Points()
    {
        List<GeoPoint> points = [];
        table.ForEach(site => points.Add(new GeoPoint(site.North, site.East)));
        return points;
    }

    public List<StationSettings> Stations(LocalFrame? frame, IReadOnlyList<Trajectory> flights, List<string> notes)
    {
        List<Site> sites = IsRegister ? Nearby(frame, flights, notes) : Listed(notes);
        if (sites.Count == 0)
        {
            throw new BadInputException(_path, "lists no stations");
        }

        Note(table.Warnings, notes);
        NoteColumns(sites, notes);
        return sites.ConvertAll(site => ToStation(site, frame));
    }

    private List<Site> Nearby(LocalFrame? frame, IReadOnlyList<Trajectory> flights, List<string> notes)
    {
        var search = new NearbyCells(table, network, frame, flights);
        (List<NearbyCell> cells, string found) = search.Find();
        string? technology = network.Masts == MastChoice.Along ? SiteDoubts.TechnologyOf(radio) : null;
        List<NearbyCell> ofStandard = cells.FindAll(cell => technology is not null && cell.Site.Traits?.Technology == technology);
        if (ofStandard.Count > 0 && ofStandard.Count < cells.Count)
        {
            found += $" Only those of {technology} are used, {ofStandard.Count:N0} in all (Network:Masts=closest takes any).";
            cells = ofStandard;
        }

        (List<Site> sectors, string kept, string? shortage) = new NearbyMasts(network, search.Path).Choose(cells);
        notes.Add($"{_path}: {found} {kept}");
        notes.AddRange(shortage is null ? [] : [shortage]);
        List<string> warnings = [.. SiteDoubts.Of(cells.Select(cell => cell.Site), radio)];
        sectors = SiteRows.WithHeightsOfMasts(sectors, warnings);
        Note(warnings, notes);
        return sectors;
    }

    private List<Site> Listed(List<string> notes)
    {
        List<Site> rows = [];
        table.ForEach(rows.Add);
        Note(SiteDoubts.Of(rows, radio), notes);

        List<string> warnings = [];
        List<Site> sites = table.Rows.Distinct(SiteRows.WithHeightsOfMasts(rows, warnings), warnings);
        Note(warnings, notes);
        return sites;
    }

    private void Note(IEnumerable<string> warnings, List<string> notes) =>
        notes.AddRange(warnings.Select(warning => $"{_path}: {warning}."));

    private void NoteColumns(List<Site> sites, List<string> notes)
    {
        (string Name, Func<Site, double?> Value)[] optional =
        [
            ("height", site => site.HeightM),
            ("bearing", site => site.BearingDeg),
            ("tilt", site => site.TiltDeg),
            ("antennas", site => site.Antennas),
        ];
        string[] missing =
        [
            .. optional.Where(column => sites.Exists(site => column.Value(site) is null)).Select(column => column.Name),
        ];
        if (missing.Length == 0)
        {
            return;
        }

        string[] unused = [.. table.UnusedTitles.Select(Wording.Quote)];
        notes.Add(
            $"{_path}: read {table.Source}; where it gives no {Wording.List(missing)}, "
                + "the defaults apply, which scenario.json lists."
                + (unused.Length > 0 ? $" Not used: {string.Join(", ", unused)} (use one with --site-column ROLE=HEADER)." : "")
        );
    }

    private StationSettings ToStation(Site site, LocalFrame? frame)
    {
        var station = new StationSettings
        {
            Name = site.Name,
            HeightM = site.HeightM,
            BearingDeg = site.BearingDeg,
            TiltDeg = site.TiltDeg,
            Antennas = site.Antennas,
        };
        if (!table.IsGeographic)
        {
            return station with { X = site.East, Y = site.North };
        }

        return frame?.Reaches(new GeoPoint(site.North, site.East)) == true
            ? station with
            {
                Latitude = site.North,
                Longitude = site.East,
            }
            : throw new BadInputException(
                table.PlaceOf(site),
                $"the station is more than {LocalFrame.ReachM / 1000:N0} km from the flight; "
                    + "are the latitude and longitude exchanged?"
            );
    }
}
