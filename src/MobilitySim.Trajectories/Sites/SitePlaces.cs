using MobilitySim.Input;
using MobilitySim.Trajectories.Cleaning;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>Chooses the columns that place the stations, and weighs their titles against their values.</summary>
internal static class SitePlaces
{
    // Masts that all stand closer than this are no network.
    private const double NarrowestNetworkM = 20;

    // Degrees need this many decimals to place a mast within 100 m.
    private const int FewestDecimalsOfDegrees = 3;

    /// <summary>The plainest titles that have values. Two that are as plain, and give other places, are refused.</summary>
    public static Coordinates Choose(Table table, Sample sample, List<string> warnings)
    {
        PlaceReading[] all = [.. Placement.AllIn(table.Header).Select(placement => PlaceReading.Of(sample, placement))];
        PlaceReading[] readable = Array.FindAll(all, reading => reading.IsReadable);
        if (readable is not [PlaceReading best, .. PlaceReading[] others] || (best != all[0] && HasValues(sample, all[0])))
        {
            return Coordinates.Of(table);
        }

        if (Array.Find(others, other => other.Rank.Equals(best.Rank) && !best.IsSameAs(other)) is PlaceReading twin)
        {
            throw table.RefuseTie(best.Placement.Role, best.Placement.First, twin.Placement.First);
        }

        Coordinates place = Coordinates.Of(table, best.Placement);
        if (place is MetreCoordinates metres)
        {
            WeighMetres(sample, metres, warnings);
        }

        return place;
    }

    /// <summary>Values that cannot be read deserve their refusal, unlike empty cells or zeros.</summary>
    private static bool HasValues(Sample sample, PlaceReading reading) =>
        sample
            .Rows.Select(row => row[reading.Placement.First])
            .Any(cell => !Cell.IsMissing(cell) && PlainText.NumberOrNaN(cell) != 0);

    private static void WeighMetres(Sample sample, MetreCoordinates place, List<string> warnings)
    {
        double[] xs = new SectorValues([place.X]).NumbersIn(sample.Rows);
        double[] ys = new SectorValues([place.Y]).NumbersIn(sample.Rows);
        if (xs is [] || ys is [])
        {
            return;
        }

        Header header = sample.Table.Header;
        string titles = $"{Wording.Quote(place.X.Title)} and {Wording.Quote(place.Y.Title)}";
        (Column east, Column north) = ys.Any(y => Math.Abs(y) > 90) ? (place.Y, place.X) : (place.X, place.Y);
        string asDegrees = $"{header.FlagFor(Role.Longitude, east)} {header.FlagFor(Role.Latitude, north)}";
        double widthM = Math.Max(xs.Max() - xs.Min(), ys.Max() - ys.Min());
        bool isBare = place is { X.Unit: null, Y.Unit: null };
        if (isBare && PlaceScale.LookLikeDegrees(xs.Min(), ys.Min(), widthM))
        {
            throw sample.Table.RefuseHeader(
                $"{titles} stay within {widthM:G2} of {xs.Min():0.####}, {ys.Min():0.####}, so they look like degrees. "
                    + $"If they are, name them with {asDegrees}; if not, add --site-unit x=m --site-unit y=m"
            );
        }

        static bool IsFine(double value) => Math.Abs(value) <= 180 && Math.Round(value, FewestDecimalsOfDegrees - 1) != value;
        bool isCramped = widthM is > 0 and < NarrowestNetworkM;
        bool isLoneAndFine = widthM == 0 && isBare && IsFine(xs[0]) && IsFine(ys[0]);
        if ((isCramped || isLoneAndFine) && !header.Options.Units.ContainsKey(Role.X.Name))
        {
            string finding = isCramped ? $", so all stations stand within {widthM:G2} m" : "";
            warnings.Add(
                $"{titles} are taken as metres{finding}. If they are degrees, add {asDegrees}; "
                    + "if kilometres, --site-unit x=km --site-unit y=km"
            );
        }
    }
}
