using System.Reflection;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Control;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Layers;

/// <summary>What control is handed must not lead to the truth, whether or not any code takes that way today.</summary>
public class TruthTests
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    [Fact]
    public void No_chain_of_members_leads_from_what_control_is_given_to_the_truth()
    {
        HashSet<Type> reached = Reach(typeof(ControlSetup), typeof(IMeasurements), typeof(Observation));

        reached.Should().Contain([typeof(IExpectedPropagation), typeof(IFadingStatistics)]);
        reached.Should().NotContain([typeof(ITruePropagation), typeof(IUserFading), typeof(Scenario)]);
    }

    [Fact]
    public void Nothing_that_can_be_asked_of_a_known_user_gives_the_shadowing_of_another_place()
    {
        Scenario scenario = Replay.Scenario("Radio:Propagation=uma Simulation:Duration=0.1", Replay.Hover(0, 0, z: 30));
        KnownUser uav = scenario.Watch((_, known) => known.Users[^1])[0];
        var elsewhere = new Position(400, -300, 30);
        double[] truth = GainsDb(scenario.Network.Air, elsewhere);

        IPropagation[] answers = [.. Answers(uav.Propagation, elsewhere, depth: 2)];

        GainsDb(uav.Propagation, uav.Place).Should().Equal(GainsDb(scenario.Network.Air, uav.Place));
        answers.Should().HaveCountGreaterThan(1);
        answers
            .Should()
            .OnlyContain(answer => GainsDb(answer, elsewhere).Zip(truth).All(pair => Math.Abs(pair.First - pair.Second) > 1e-6));
    }

    private static double[] GainsDb(IPropagation propagation, Position place)
    {
        var gains = new double[3];
        propagation.Gains(place, gains);
        return Array.ConvertAll(gains, Decibels.FromLinear);
    }

    /// <summary>It, and whatever its real class gives when every place asked for is the other one.</summary>
    private static IEnumerable<IPropagation> Answers(IPropagation propagation, Position elsewhere, int depth)
    {
        object Argument(ParameterInfo parameter) =>
            parameter.ParameterType == typeof(Position) ? elsewhere
            : parameter.ParameterType == typeof(int) ? 0
            : new RandomStream(1);

        return propagation
            .GetType()
            .GetMethods()
            .Where(method => depth > 0 && method.ReturnType.IsAssignableTo(typeof(IPropagation)))
            .Select(method => (IPropagation)method.Invoke(propagation, [.. method.GetParameters().Select(Argument)]))
            .SelectMany(answer => Answers(answer, elsewhere, depth - 1))
            .Prepend(propagation);
    }

    private static HashSet<Type> Reach(params Type[] start)
    {
        HashSet<Type> reached = [];
        for (var open = new Stack<Type>(start); open.TryPop(out Type type); )
        {
            if (reached.Add(type))
            {
                Next(type).ToList().ForEach(open.Push);
            }
        }

        return reached;
    }

    private static Type[] Next(Type type)
    {
        Type[] parts = type.HasElementType ? [type.GetElementType()] : type.GenericTypeArguments;
        if (type.Namespace?.StartsWith("MobilitySim", StringComparison.Ordinal) != true)
        {
            return parts;
        }

        return
        [
            .. parts,
            .. type.GetInterfaces(),
            .. type.GetMethods(Members).Where(method => !method.IsPrivate).Select(method => method.ReturnType),
            .. type.GetFields(Members).Where(field => !field.IsPrivate).Select(field => field.FieldType),
        ];
    }
}
