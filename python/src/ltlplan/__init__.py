"""Motion planning and monitoring under rules in linear temporal logic.

    automaton = ltlplan.translate("G(request -> F grant)")
    result = ltlplan.monitor("G(speed <= 3)", {"speed": array})
    plan = ltlplan.Mission.load("delivery.yaml").plan()
    plan = ltlplan.plan_graph(graph, start="hall", finish="F dock")

Bad input raises InputError. A question without a plan is no error: its result says why.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Automaton", "BrokenRule", "CarState", "Check", "Comparison", "Demo", "DeviceError", "Driver", "DriverPlan",
    "Edge", "Event", "Formula", "GraphPlan", "Infringement", "InputError", "InputWarning", "Inspection", "Labeler",
    "Limits", "Map", "Mission", "Monitor", "MonitorResult", "Plan", "Planner", "Report", "RoadUser", "Roadmap",
    "RoadmapPlan", "RobotPlan", "Row", "RuleCheck", "RuleVerdict", "Scenario", "ScenarioPlan", "Step",
    "TeamPlanner", "Violation", "Wait", "Word", "check", "demo", "equivalent", "implies", "inspect", "monitor",
    "plan_graph", "progress", "translate",
]

# Modules are imported in this order until one has the name, so a script that only translates does not wait for NumPy.
_MODULES = [
    "_errors", "_rules", "_automata", "_progress", "_drawing", "_checks", "_monitors", "_maps", "_missions",
    "_plans", "_graphs", "_roadmaps", "_labeling", "_driving", "_live",
]

if TYPE_CHECKING:
    from ._automata import Automaton, Edge, translate
    from ._checks import Check, Comparison, RuleCheck, Word, check, equivalent, implies
    from ._drawing import Report
    from ._driving import Demo, Infringement, RoadUser, Scenario, ScenarioPlan, demo
    from ._errors import DeviceError, InputError, InputWarning
    from ._graphs import GraphPlan, plan_graph
    from ._labeling import Labeler
    from ._live import Driver, DriverPlan
    from ._maps import Map
    from ._missions import Mission, Planner, TeamPlanner
    from ._monitors import Inspection, Monitor, MonitorResult, Row, RuleVerdict, Violation, inspect, monitor
    from ._plans import BrokenRule, Event, Plan, RobotPlan, Step, Wait
    from ._progress import progress
    from ._roadmaps import CarState, Roadmap, RoadmapPlan
    from ._rules import Formula, Limits

    __version__: str
else:

    def __getattr__(name):
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in __all__:
            raise AttributeError(f"module 'ltlplan' has no attribute '{name}'")
        modules = (vars(import_module(f".{module}", __name__)) for module in _MODULES)
        return globals().setdefault(name, next(names[name] for names in modules if name in names))

    def __dir__():
        return [*__all__, "__version__"]
