namespace MobilitySim.Trajectories.Tables;

/// <summary>A table's pair of horizontal columns: longitude and latitude where it has them, else x and y.</summary>
internal sealed record Coordinates(Column East, Column North, bool IsGeographic)
{
    public const double LargestLocalM = 1e7;

    public static Coordinates Of(Table table)
    {
        bool choseLocal = table.Options.Columns.ContainsKey(Role.X.Name) && table.Header.Has(Role.X) && table.Header.Has(Role.Y);
        bool isGeographic = !choseLocal && table.Header.Has(Role.Latitude) && table.Header.Has(Role.Longitude);
        Column Required(Role role) =>
            table.Find(role) ?? throw new InvalidOperationException("A table's header names a pair of coordinates.");
        return new Coordinates(
            Required(isGeographic ? Role.Longitude : Role.X),
            Required(isGeographic ? Role.Latitude : Role.Y),
            isGeographic
        );
    }

    public (double East, double North) Read(Row row, NumberReader numbers) =>
        (
            numbers.Read(row, East, IsGeographic ? 180 : LargestLocalM),
            numbers.Read(row, North, IsGeographic ? 90 : LargestLocalM)
        );
}
