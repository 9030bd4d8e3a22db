using System.Globalization;
using System.Text.Json;

namespace MobilitySim.Tests.Support;

internal static class Numbers
{
    public static double Number(this string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public static double Number(this JsonElement json, string key) => json.GetProperty(key).GetDouble();

    public static double[] List(this JsonElement json, string key) =>
        [.. json.GetProperty(key).EnumerateArray().Select(item => item.GetDouble())];

    /// <summary>Every value is within a relative tolerance of its counterpart.</summary>
    public static void ShouldMatch(this IEnumerable<double> actual, IEnumerable<double> expected, double tolerance) =>
        actual.Should().Equal(expected, (a, b) => Math.Abs(a - b) <= tolerance * Math.Abs(b));

    public static void ShouldBeCloseTo(this IEnumerable<double> actual, IEnumerable<double> expected, double tolerance) =>
        actual.Should().Equal(expected, (a, b) => Math.Abs(a - b) <= tolerance);
}
