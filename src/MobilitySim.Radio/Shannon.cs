namespace MobilitySim.Radio;

internal static class Shannon
{
    public static double RateBpsHz(double sinr) => Math.Log2(1 + sinr);
}
