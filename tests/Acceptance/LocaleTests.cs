using System.Globalization;
using LtlPlan.Acceptance.Driving;
using LtlPlan.Automata;
using LtlPlan.Missions;

namespace LtlPlan.Acceptance;

/// <summary>The command fixes its culture, but a notebook calls the libraries under the user's own.</summary>
public class LocaleTests
{
    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_libraries_read_and_write_the_same_in_every_locale(string locale)
    {
        using var scratch = new Scratch();
        scratch.Write("I.MAP", "type octile\nheight 2\nwidth 4\nmap\n....\n....\n");
        string mission = scratch.Write(
            "mission.yaml",
            "map: I.MAP\nrobot: {model: grid}\nstart: [0, 0]\n"
                + "regions:\n  Inn: {circle: [3.0, 1.0, 0.25], when: arriving}\nfinish: F Inn\n"
        );
        string[] Results(CultureInfo culture)
        {
            CultureInfo before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                return
                [
                    Specification.Parse("r (priority 1): G(Inn implies F[0..2] it)").ToRule().ToBuchi().ToHoa(),
                    Mission.Load(mission).Plan().Plan!.Cost.ToString(CultureInfo.InvariantCulture),
                    new Street { Speed = 12.5, Goals = Street.Goal(15, 15) }.Solve().Solution!.ToXml(),
                ];
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Assert.Equal(Results(CultureInfo.InvariantCulture), Results(new CultureInfo(locale)));
    }
}
