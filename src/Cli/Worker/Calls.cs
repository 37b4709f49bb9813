namespace LtlPlan.Cli;

/// <summary>All that Python can ask for.</summary>
internal static class Calls
{
    public static object? Answer(string name, Call call) =>
        name switch
        {
            "formula" => RuleCalls.Formula(call),
            "translate" => RuleCalls.Translate(call),
            "automaton.text" => RuleCalls.Text(call),
            "automaton.edges" => RuleCalls.Edges(call),
            "automaton.step" => RuleCalls.Step(call),
            "check" => RuleCalls.Check(call),
            "compare" => RuleCalls.Compare(call),
            "trace.columns" => TraceCalls.Columns(call),
            "trace.monitor" => TraceCalls.Monitor(call),
            "trace.inspect" => TraceCalls.Inspect(call),
            "monitor" => TraceCalls.NewMonitor(call),
            "monitor.step" => TraceCalls.Step(call),
            "monitor.finish" => TraceCalls.Finish(call),
            "graph.plan" => GraphCalls.Plan(call),
            "labeler" => LabelingCalls.NewLabeler(call),
            "labeler.label" => LabelingCalls.Label(call),
            "roadmap" => RoadmapCalls.Get(call),
            "roadmap.save" => RoadmapCalls.Save(call),
            "roadmap.graph" => RoadmapCalls.Graph(call),
            "roadmap.swept" => RoadmapCalls.Swept(call),
            "roadmap.cells" => RoadmapCalls.Cells(call),
            "roadmap.plan" => RoadmapCalls.Plan(call),
            "map" => MissionCalls.NewMap(call),
            "map.cells" => MissionCalls.Cells(call),
            "mission" => MissionCalls.Read(call),
            "mission.plan" => MissionCalls.Plan(call),
            "plan.steps" => MissionCalls.Steps(call),
            "plan.export" => MissionCalls.Export(call),
            "planner" => new { Kept = new Kept(ReplanningCalls.PlannerOf(call)) },
            "team" => new { Kept = new Kept(ReplanningCalls.TeamPlannerOf(call)) },
            _ when name.Split('.') is ["planner", var method] => ReplanningCalls.OnPlanner(method, call),
            _ when name.Split('.') is ["team", var method] => ReplanningCalls.OnTeam(method, call),
            "demo" => DrivingCalls.Demo(call),
            "scenario" => DrivingCalls.Load(call),
            "scenario.plan" => DrivingCalls.Solve(call),
            "scenario.save" => DrivingCalls.SaveSolution(call),
            "scenario.users" => LiveCalls.RoadUsers(call),
            "driver" => LiveCalls.NewDriver(call),
            "driver.next" => LiveCalls.Next(call),
            "driver.state" => LiveCalls.StateAt(call),
            "picture" => PictureCalls.Picture(call),
            "report" => PictureCalls.Report(call),
            _ => throw new InvalidOperationException($"There is no call '{name}'."),
        };
}
