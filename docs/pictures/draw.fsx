// Draws the manual's pictures into this folder.
#r "nuget: LtlPlan, 0.1.0"

open System.IO
open LtlPlan.Abstraction
open LtlPlan.Automata
open LtlPlan.Driving
open LtlPlan.Missions
open LtlPlan.Planning
open LtlPlan.Reports
open LtlPlan.Workspace

let here (name: string) = Path.Combine(__SOURCE_DIRECTORY__, name)

let roadmap = RoadmapCache.Default.Get(Bicycle())

// A lane change is easiest to read where the plan crosses no place that another car has yet to leave.
let isClearLaneChange (demo: DemoResult) (plan: HorizonResult) =
    let traffic = demo.Loop.VehiclesAt plan.Steps[0].Trajectory.StartTime
    let isFree (state: State) = traffic |> Seq.exists (ConvexShape.Circle(state.X, state.Y, 0.3).Meets) |> not
    let isClear (step: HorizonStep) = seq { 0.0..0.1..2.0 } |> Seq.forall (step.Trajectory.StateAt >> isFree)
    Seq.contains "split_lane" plan.Steps[0].Labels && Seq.forall isClear (Seq.take 2 plan.Steps)

let laneChanges (seed: int) =
    let demo = FreewayDemo.Run(roadmap, seed, queries = 40)
    let draw (plan: HorizonResult) = Picture.Of(demo, plan.Steps[0].Trajectory.StartTime)
    demo.Drive.Queries |> Seq.filter (isClearLaneChange demo) |> Seq.map draw

(seq { 1..20 } |> Seq.collect laneChanges |> Seq.head).Save(here "freeway.svg")

Picture.Of(Specification.Parse("G(split_lane -> X !split_lane)").ToRule().ToMonitor()).Save(here "monitor.svg")
Picture.Of(Mission.Load(here "../../examples/Missions/delivery.yaml").Plan()).Save(here "delivery.svg")

let rows = [ "........."; ".@@@.@@@."; "........."; ".@@@.@@@."; "........." ]
let office = OccupancyMap.Parse("type octile\nheight 5\nwidth 9\nmap\n" + String.concat "\n" rows)
let rules = Specification.Parse "F(coffee & F desk) & G !wet"
let wet = MissionRegion("wet", Region.Rectangle(3.6, 1.6, 4.4, 2.4))
let regions = [| MissionRegion.Cell("coffee", 8, 2); MissionRegion.Cell("desk", 0, 0); wet |]
Picture.Of(Mission(office, GridRobot(), Point2(0, 2), rules, Regions = regions).Plan()).Save(here "coffee.svg")
