// Overtakes a slow truck by replanning, and prints each transition that is driven.    dotnet run overtake.cs
#:package LtlPlan@0.1.0
#:property PublishAot=false

using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Workspace;

var rules = Specification.Parse("""
    no_collision: G !truck
    on_road: G !off_road
    one_lane: G(split_lane -> X !split_lane)
    """);

// The truck starts 40 m ahead in the right lane, at 10 m/s.
Keyframe TruckAt(double time) => new(time, ConvexShape.Rectangle(40 + (10 * time), -1.3, 52 + (10 * time), 1.3));
var scene = new Scene
{
    { "truck", Region.Moving([TruckAt(0), TruckAt(60)]) },
    { "off_road", Region.Rectangle(-50, -2, 2000, 6).Complement() },
    { "split_lane", Region.Rectangle(-50, 1.95, 2000, 2.05) },
};
var goal = Goal.Minimising(state => Math.Pow(state.Speed - 20, 2) + (0.3 * Math.Abs(state.Y)));

// Later transitions count in full, or slowing down behind the truck would look cheap.
var roadmap = Roadmap.Sample(new Bicycle(), new RoadmapSettings { Transitions = 50_000 });
using var planner = new Planner(roadmap, rules, new PlannerSettings { Discount = 1 });
var car = new State(0, 0, Speed: 18);
while (car.Time < 15)
{
    HorizonResult plan = planner.Plan(car, scene, goal);
    if (!plan.Found)
    {
        Console.WriteLine(plan);
        return 1;
    }

    car = planner.Execute(plan);
    Console.WriteLine($"{car}  {{{string.Join(", ", plan.Steps[0].Labels)}}}");
}

Console.WriteLine($"{car.X - TruckAt(car.Time).Shape.Vertices.Max(corner => corner.X):0} m ahead of the truck");
return 0;
