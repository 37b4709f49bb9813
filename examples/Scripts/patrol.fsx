// Plans a patrol on a map that is typed in, and draws it.    dotnet fsi patrol.fsx
#r "nuget: LtlPlan, 0.1.0"

open LtlPlan.Automata
open LtlPlan.Missions
open LtlPlan.Planning
open LtlPlan.Reports
open LtlPlan.Workspace

let rows = [ "......."; ".@@@@@."; "......."; ".@@@@@."; "......." ]
let map = OccupancyMap.Parse("type octile\nheight 5\nwidth 7\nmap\n" + String.concat "\n" rows)

let regions =
    [| MissionRegion.Cell("west", 0, 2); MissionRegion.Cell("east", 6, 2); MissionRegion.Cell("wet", 3, 2) |]

let patrol (rules: string) =
    Mission(map, GridRobot(), Point2(0, 2), Specification.Parse rules, Kind = QueryKind.Repeat, Regions = regions)
        .Plan()

let free = patrol "GF west & GF east"
let dry = patrol "GF west & GF east & G !wet"

printfn $"a lap is {free.Plan.CycleCost} cells, or {dry.Plan.CycleCost} with dry feet"
Picture.Of(dry).Save "patrol.svg"
