// A drone with dynamics of its own, in a workspace of x, y, z and time. It must photograph a valve beyond a wall, and
// then land. The only way is over the wall, and a crane's load sweeps that gap for the first 12 seconds.
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Drone;
using LtlPlan.Planning;
using LtlPlan.Workspace;

// Vertices are hovering states a metre apart, every 2 seconds. A hop goes to a neighbour, or stays.
(int X, int Y, int Z, int Step)[] points =
[
    .. from step in Enumerable.Range(0, 17)
       from x in Enumerable.Range(0, 8)
       from y in Enumerable.Range(0, 4)
       from z in Enumerable.Range(0, 4)
       select (x, y, z, step),
];
var numbers = points.Index().ToDictionary(point => point.Item, point => point.Index);
State[] vertices = [.. points.Select(p => new State(p.X + 0.5, p.Y + 0.5, Time: 2 * p.Step) { Z = p.Z + 0.5 })];
int[] moves = [-1, 0, 1];
(int, int)[] pairs =
[
    .. from p in points
       from dx in moves
       from dy in moves
       from dz in moves
       let next = (p.X + dx, p.Y + dy, p.Z + dz, p.Step + 1)
       where numbers.ContainsKey(next)
       select (numbers[p], numbers[next]),
];

var drone = new Multirotor();
var grid = new Grid(new Axis(0, 8, 6), new Axis(0, 4, 5), z: new Axis(0, 4, 5), time: new Axis(0, 32, 4));
var roadmap = Roadmap.Connect(new Robot(drone, drone, drone, drone), grid, vertices, pairs);

var rules = Specification.Parse("""
    task: F(valve & F pad)
    clear: G !wall & G !load
    """);
Keyframe LoadAt(double time, double y) => new(time, ConvexShape.Rectangle(3, y - 2.2, 5, y + 2.2));
using var world = new LabeledRoadmap(roadmap, rules.Propositions);
world.Relabel(new Scene
{
    { "wall", Region.Rectangle(3.8, 0, 4.2, 4).Between(0, 2.8) },
    { "load", Region.Moving([LoadAt(0, 1.8), LoadAt(10, 2.2), LoadAt(12, 7)]).Between(2.9, 4) },
    { "valve", Proposition.Arriving(Region.Circle(6.5, 3.5, 0.3).Between(1, 2)) },
    { "pad", Proposition.Arriving(Region.Rectangle(7, 0, 8, 1).Between(0, 1)) },
});

SearchResult result = new ProductSearch(world).Finish(rules, start: numbers[(0, 0, 0, 0)]);
Console.WriteLine(roadmap);
foreach (SystemStep step in result.Plan?.Path ?? [])
{
    Console.WriteLine($"{world.StateOf(step.Target)} {string.Join(' ', step.Labels)}".TrimEnd());
}

Console.WriteLine(result.Found ? FormattableString.Invariant($"cost {result.Plan.Cost:0.00}") : result);
return result.Found ? 0 : 1;
