using MobilitySim.Input;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Trajectories;

public sealed class SiteTests : IDisposable
{
    private const string Sectors = "42/10 42/130 42/250 18/10 18/130 18/250 33/10 33/130 33/250";
    private const string Masts = "42/ 18/ 33/";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("opencellid_no_header.csv", "/ / /", null, "*9 of 9 cells*")]
    [InlineData("mls_blank_position.csv", "/ / /", null, "*skipped 1 row with no position.")]
    [InlineData("ised.csv", Sectors, 4, "*Not used: 'LICENSEE', 'TRANSMIT_FREQ', 'PROV', 'SITE_ELEV', 'STUCT_HT'*")]
    [InlineData("ised_two_bands.csv", Sectors, 4, "*18 rows give 9 stations.")]
    [InlineData("regional_register.csv", Masts, null, "*3 of 263 cells lie within 3,000 m*")]
    [InlineData("planning_with_mcc.csv", Sectors, 4, "*3 masts are kept, as 9 stations*")]
    [InlineData("planning_tilts.csv", Sectors, 4, "*read columns *'Mech Tilt', 'Elec Tilt'*")]
    [InlineData("alt_column.csv", Masts, null, "*'alt_m' is taken as the antenna's height*")]
    [InlineData("anfr_observatoire.csv", Masts, null, "*read columns 'coordonnees', 'sup_nm_haut'*")]
    [InlineData("anfr_sup_support.txt", Masts, null, "*'COR_NB_SC_LAT'*")]
    [InlineData("ofcom_sitefinder.csv", Masts, null, "*'Sitelng', 'Sitelat', 'Antennaht'*")]
    [InlineData("towers.geojson", Masts, null, "*'height'*")]
    [InlineData("towers.kml", Masts, null, "*no bearing*")]
    [InlineData("omni_azimuth.csv", "42/10 18/ 33/250", null, "*no bearing*")]
    public void A_case_gives_its_stations(string name, string heightsAndBearings, int? tiltDeg, string note)
    {
        Flights flights = Load(CaseFiles.PathOf($"sites/{name}"));

        Describe(flights).Should().BeEquivalentTo(heightsAndBearings.Split(' '));
        flights.Sites.Should().OnlyContain(site => site.TiltDeg == tiltDeg);
        flights.Notes.Should().ContainMatch(note);

        // One file has whole seconds of arc.
        StationSettings north = flights.Sites.MaxBy(site => site.Latitude);
        north.Latitude.Should().BeApproximately(46.502699, 3e-4);
        north.Longitude.Should().BeApproximately(7.247395, 3e-4);
    }

    [Fact]
    public void Heights_above_sea_level_are_named_and_not_used()
    {
        Flights flights = Load(CaseFiles.PathOf("sites/sites_height_above_sea.csv"), flight: "sites/sites_flight.csv");

        Describe(flights).Should().Equal("/", "/", "/");
        flights.Notes.Should().ContainMatch("*'Height' seems to be above sea level, and is not used*");
    }

    [Theory]
    [InlineData("46°30'09\"N", "7°14'51\"E")]
    [InlineData("46N30'09\"", "07E14'51\"")]
    [InlineData("46N3009", "7E1451")]
    [InlineData("46N300900", "07E145100")]
    [InlineData("463009N", "0071451E")]
    [InlineData("46-30-09.0 N", "007-14-51.0 E")]
    [InlineData("46d30m09s", "7d14m51s")]
    [InlineData("4630.15N", "00714.85E")]
    [InlineData("n 46º 30´ 9,0''", "e 7º 14´ 51,0''")]
    public void Degrees_minutes_and_seconds_are_read_as_registers_write_them(string latitude, string longitude)
    {
        string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"")}\"";

        StationSettings site = Load(_scratch.Write("s.csv", $"lat;lon\n{Quoted(latitude)};{Quoted(longitude)}")).Sites.Single();

        (Math.Round(site.Latitude.Value, 9), Math.Round(site.Longitude.Value, 9)).Should().Be((46.5025, 7.2475));
    }

    [Theory]
    [InlineData("height;azimuth\n30;0/120/240", "30/0 30/120 30/240")]
    [InlineData("height;azimuths\n30/31;60, 180", "30/60 31/180")]
    [InlineData("height;azimuth\n30;60,180,300", "30/60 30/180 30/300")]
    [InlineData("height;azimuth\n30;0-120-240", "30/0 30/120 30/240")]
    [InlineData("height;antenna_height;azimuth;area\n440;30;60,180;0.5", "30/60 30/180")]
    [InlineData("height;azimuth\n30;60,5", "30/60.5")]
    [InlineData("height;azimuth1;azimuth2;azimuth3\n30;10;190;", "30/10 30/190")]
    [InlineData("height;Azimuth A;Azimuth B\n30;10;190\nTotal", "30/10 30/190")]
    public void A_mast_may_have_several_bearings(string table, string expected)
    {
        string[] lines = table.Split('\n');
        string path = _scratch.Write("s.csv", string.Join('\n', [$"lat;lon;{lines[0]}", $"46,5;7,25;{lines[1]}", .. lines[2..]]));

        Describe(Load(path)).Should().Equal(expected.Split(' '));
    }

    [Fact]
    public void The_encoding_reaches_a_site_table()
    {
        File.WriteAllBytes(_scratch["s.csv"], TextDecoding.Named("windows-1251").GetBytes("name,lat,lon\nБашня,46.5,7.25"));

        Load(_scratch["s.csv"], flags: "--encoding windows-1251").Sites.Single().Name.Should().Be("Башня");
    }

    [Theory]
    [InlineData("cells-no-header.csv", "/ / /")]
    [InlineData("cells-with-header.csv", "/ / /")]
    [InlineData("cells-with-azimuth.csv", "/0 /120 /240 /0 /120 /240")]
    public void Cells_become_masts_and_keep_their_sectors(string name, string expected) =>
        Describe(Load(CaseFiles.PathOf($"specs/{name}"), flight: "specs/land-far.plan"))
            .Should()
            .BeEquivalentTo(expected.Split(' '));

    [Theory]
    [InlineData(
        "Breite,Länge,Mast\n46.5,7.25,30",
        "*--site-column lat=HEADER*",
        "--site-column lat=Breite --site-column lon=Länge --site-column height=Mast"
    )]
    [InlineData(
        "46.5,7.25,30",
        "*no header*--site-column lat=1*",
        "--site-column lat=1 --site-column lon=2 --site-column height=3"
    )]
    [InlineData("lat,lon,height (spans)\n46.5,7.25,3000", "*--site-unit height=UNIT*", "--site-unit height=cm")]
    public void A_refusal_advises_the_flags_for_sites_and_they_read_the_table(string table, string refusal, string flags)
    {
        string path = _scratch.Write("sites.csv", table);

        FluentActions.Invoking(() => Load(path)).Should().Throw<BadInputException>().WithMessage(refusal);
        Describe(Load(path, flags)).Should().Equal("30/");
    }

    [Theory]
    [InlineData("lat,lon,altitude\n46.5,7.25,540", "/", "*'altitude' seems to be above sea level*")]
    [InlineData("lat,lon,height\n46.5,7.25,30\n46.5,7.25,50", "30/ 50/", "*read columns*")]
    [InlineData("WKT,height\nPOINT (7.25 46.5),30 m", "30/", "*read columns*")]
    [InlineData("[{\"site\":{\"lat\":46.5,\"lon\":7.25},\"azimuth\":40}]", "/40", "*'site.lon', 'site.lat'*")]
    [InlineData(
        "<kml><Placemark><ExtendedData><Data name='azimuth'><value>40</value></Data></ExtendedData>"
            + "<Point><altitudeMode>absolute</altitudeMode><coordinates>7.25,46.5,570</coordinates></Point></Placemark></kml>",
        "/40",
        "*Not used: 'point altitude'*"
    )]
    public void Only_a_height_above_the_ground_is_a_stations_height(string content, string expected, string note)
    {
        Flights flights = Load(_scratch.Write("sites", content));

        Describe(flights).Should().Equal(expected.Split(' '));
        flights.Sites.Should().OnlyContain(site => site.Latitude == 46.5 && site.Longitude == 7.25);
        flights.Notes.Should().ContainMatch(note);
    }

    [Fact]
    public void A_register_in_UTM_is_cut_to_the_masts_near_a_flight_in_UTM()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 300).Select(mast => $"{365_700 + (2000 * mast)},5151000\n");
        string register = _scratch.Write("utm.csv", "easting,northing\n" + string.Concat(rows));

        Flights near = Load(register, flight: "tables/utm_xy.csv");

        near.Sites.Select(site => site.X).Should().Equal(365_700, 367_700);
    }

    [Theory]
    [InlineData("sites_added_electrical_tilt.csv", "", 7)]
    [InlineData("sites_tilt_and_electrical.csv", "", 7)]
    [InlineData("sites_tilt_and_electrical.csv", "--site-column tilt=Tilt", 2)]
    [InlineData("sites_xy_in_degrees.csv", "--site-column lon=X --site-column lat=Y", null)]
    public void Two_masts_give_six_sectors(string name, string flags, int? tiltDeg)
    {
        Flights flights = Load(CaseFiles.PathOf($"sites/{name}"), flags);

        flights.Sites.Select(site => site.TiltDeg).Should().Equal(Enumerable.Repeat((double?)tiltDeg, 6));
        flights.Sites.Select(site => (site.Latitude, site.Longitude)).Distinct().Should().Equal((46.203, 9.404), (46.198, 9.396));
    }

    [Theory]
    [InlineData("Tilt (mechanical),Tilt (electrical)\n2,5", "", 7, null)]
    [InlineData("tilt,mech tilt,RET\n,2,5", "", 7, null)]
    [InlineData("Tilt,E-Tilt\n7,5", "", 7, "*'Tilt' is taken as the whole tilt*'E-Tilt'*--site-column mechtilt=Tilt)*")]
    [InlineData("Tilt,E-Tilt\n7,5", "--site-column mechtilt=Tilt", 12, null)]
    [InlineData("tilt,mtilt,etilt\n9,2,5", "", 9, "*not the sum of 'mtilt' and 'etilt'*")]
    [InlineData("tilt,bracket tilt\n2,5", "", 2, "*'bracket tilt' is not used*")]
    [InlineData("tilt\n-6", "", -6, "*tilts the antennas up*--site-column uptilt=tilt*")]
    [InlineData("tilt\n-6", "--site-column uptilt=tilt", 6, null)]
    [InlineData("tilt\n60", "", 60, "*60° is steep*")]
    [InlineData("Tilt (M),Tilt (E)\n2,5", "", 7, null)]
    [InlineData("total_tilt,etilt_800,etilt_1800\n8,6,4", "", 8, null)]
    [InlineData("tilt,etilt (steps)\n8,60", "", 8, null)]
    [InlineData("mech_tilt,RET\n2,Yes", "", 2, "*'RET' is not used*flags*")]
    [InlineData("mech_tilt,RET\n2,1", "", 2, "*'RET' is not used*flags*")]
    [InlineData("mech_tilt,RET\n2,1", "--site-column electilt=RET", 3, null)]
    [InlineData("mech_tilt,elec_tilt,digital_tilt\n2,4,255", "", 6, "*'digital_tilt' is not used*codes*")]
    [InlineData("tilt,mech_tilt\n2,-4", "", 2, "*'tilt' is taken as the whole tilt*")]
    [InlineData("tilt,downtilt\n0,6", "", 6, "*'tilt' is 0 throughout*--site-column tilt=tilt)*")]
    [InlineData("tilt,downtilt\n0,6", "--site-column tilt=tilt", 0, null)]
    [InlineData("tilt,mtilt,etilt\n0,2,5", "", 7, "*'tilt' is 0 throughout*")]
    [InlineData("mech_tilt,elec_tilt\n-2,8", "", 6, null)]
    [InlineData("mech_tilt,elec_tilt\n-2,-4", "", -6, "*'mech_tilt' plus 'elec_tilt' is negative*turn the signs*")]
    [InlineData("tilt,azimuth_beamwidth\n4,65", "", 4, null)]
    public void A_tilt_is_weighed_against_its_parts(string table, string flags, double tiltDeg, string warning)
    {
        string[] lines = table.Split('\n');

        Flights flights = Load(_scratch.Write("s.csv", $"lat,lon,{lines[0]}\n46.5,7.25,{lines[1]}"), flags);

        flights.Sites.Single().TiltDeg.Should().Be(tiltDeg);
        string[] warnings = [.. flights.Notes.Where(note => note.Contains("s.csv") && !note.Contains("read columns"))];
        warnings.Should().HaveCount(warning is null ? 0 : 1);
        Assert.All(warnings, text => text.Should().Match(warning));
    }

    [Fact]
    public void An_empty_total_is_the_sum_of_its_parts()
    {
        Flights flights = Load(_scratch.Write("s.csv", "lat,lon,total_tilt,mtilt,etilt\n46.5,7.25,8,2,5\n46.51,7.25,,2,5"));

        flights.Sites.Select(site => site.TiltDeg).Should().Equal(8, 7);
        flights.Notes.Should().ContainMatch("*where 'total_tilt' is empty*'mtilt' and 'etilt'*");
    }

    [Theory]
    [InlineData("height,Richtung|30,0|30,120|30,120", "30/ 30/", "*differ only in 'Richtung'*--site-column bearing=HEADER*")]
    [InlineData("height,Richtung,band|30,0,3|31,0,7|30,120,3|31,120,7", "30/ 30/", "*4 rows give 2 stations.")]
    [InlineData("height,name,index|30,a,1|30,b,2", "30/", "*2 rows give 1 station.")]
    [InlineData("height,azimuth|,0|30,120|,240", "30/0 30/120 30/240", "*2 sectors without a height took that of another*")]
    [InlineData("height,antenna_height,bearing,azimuth|0,30,,120", "30/120", "*'height' is 0 throughout*")]
    [InlineData("azimuth|0|2.09|4.19", "/0 /2.09 /4.19", "*all sectors face north*--site-unit bearing=rad.")]
    [InlineData("OBJECTID,FID,height|1,0,30|2,1,30", "30/", "*2 rows give 1 station.")]
    [InlineData("azimuth,updated|90,May|90,June", "/90 /90", "*so each is a station. If they are one station, delete*")]
    [InlineData("azimuth,bearing|0,0|120,0", "/0 /120", "*'bearing' is 0 throughout*")]
    public void The_rows_of_one_mast_are_weighed_together(string table, string expected, string note)
    {
        IEnumerable<string> lines = table.Split('|').Select((line, index) => (index == 0 ? "lat,lon," : "46.5,7.25,") + line);

        Flights flights = Load(_scratch.Write("s.csv", string.Join('\n', lines)));

        Describe(flights).Should().Equal(expected.Split(' '));
        flights.Notes.Should().ContainMatch(note);
    }

    [Theory]
    [InlineData("lat,lon,site_lat,site_lon\n0,0,46.5,7.25")]
    [InlineData("lat;lon\n46.500;7.250")]
    [InlineData("lat,lon\n0.811578102,0.126536371")]
    [InlineData("{\"net\":{\"cells\":[{\"lat\":46.5,\"lon\":7.25},{\"lat\":46.51,\"lon\":7.25}]}}")]
    public void A_place_is_found_by_its_values(string content)
    {
        StationSettings site = Load(_scratch.Write("sites", content)).Sites[0];

        (Math.Round(site.Latitude.Value, 6), Math.Round(site.Longitude.Value, 6)).Should().Be((46.5, 7.25));
    }

    [Theory]
    [InlineData("{'net':{'base_stations':MASTS,'users':PHONES}}")]
    [InlineData("{'baseStations':MASTS,'users':PHONES}")]
    [InlineData("{'net':{'a':PHONES,'b':MASTS}}")]
    public void Of_several_lists_the_stations_are_told_by_key_or_by_their_heights(string layout)
    {
        string json = layout
            .Replace("MASTS", "[{'lat':46.5,'lon':7.25,'height':30},{'lat':46.51,'lon':7.25,'height':30}]")
            .Replace("PHONES", "[{'lat':46.5,'lon':7.26},{'lat':46.5,'lon':7.27},{'lat':46.5,'lon':7.28}]");

        Flights flights = Load(_scratch.Write("s.json", json.Replace('\'', '"')));

        Describe(flights).Should().Equal("30/", "30/");
        flights.Notes.Should().ContainMatch("*the stations are read from '*' only; left out '*");
    }

    [Theory]
    [InlineData("X,Y\n9.404,46.203\n9.396,46.198", "*look like degrees*--site-column lon=X --site-column lat=Y*")]
    [InlineData("X,Y\n9.404,46.203", "*in metres*--site-column lon=HEADER*")]
    [InlineData("\0\0'\n", "*is a shapefile*")]
    [InlineData("network:\n  masts: two", "*text but no table*export the stations*")]
    public void What_gives_no_stations_is_refused_with_a_way_on(string content, string refusal) =>
        FluentActions.Invoking(() => Load(_scratch.Write("sites", content))).Should().Throw<Exception>().WithMessage(refusal);

    [Fact]
    public void Masts_within_a_few_metres_are_doubted() =>
        Load(_scratch.Write("s.csv", "x,y\n0.5,0\n-0.5,1.2"), flight: "tables/units_row.csv")
            .Notes.Should()
            .ContainMatch("*all stations stand within 1.2 m*--site-unit x=km*");

    [Fact]
    public void Hills_and_other_frequencies_are_named()
    {
        Flights flights = Load(CaseFiles.PathOf("sites/hill_sites.csv"), flight: "sites/hill_flight.csv");

        flights.Notes.Should().ContainMatch("*elevations span 400 m*").And.ContainMatch("*800, 1800, 2600 MHz*");
    }

    public void Dispose() => _scratch.Dispose();

    private static IEnumerable<string> Describe(Flights flights) =>
        flights.Sites.Select(site => $"{site.HeightM}/{site.BearingDeg}");

    private static Flights Load(string sites, string flags = "", string flight = "sites/flight.csv") =>
        Flights.Load(
            CaseFiles
                .Layers(flags)
                .With("Flight:Files:0", CaseFiles.PathOf(flight), "test")
                .With("Network:Sites", sites, "test")
                .Bind()
        );
}
