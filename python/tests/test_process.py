"""Ctrl-C, progress, threads and other processes."""

import concurrent.futures
import gc
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy
import pytest

import ltlplan
from ltlplan._worker import worker

# Its automaton has 2**21 states, so it is not done before it is stopped.
ENDLESS = dict(rules="F(a & X[21] b)", kind="finite", limits=ltlplan.Limits(max_states=10**9, max_edges=10**9))


def cost_of(mission):
    return mission.plan().cost


def plan_of(mission):
    return mission.plan()


def threads_at_work(pid):
    return sum(task.read_text().rsplit(")")[1].split()[0] == "R" for task in Path(f"/proc/{pid}/task").glob("*/stat"))


def test_ctrl_c_stops_the_work_and_loses_nothing(office):
    planner, before = ltlplan.Planner(office), worker()
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job starts without it.
    with pytest.raises(KeyboardInterrupt), ltlplan.progress(lambda *_: os.kill(os.getpid(), signal.SIGINT)):
        ltlplan.translate(**ENDLESS)
    assert planner.plan().cost == 16 and worker() is before
    assert any(threads_at_work(before._process.pid) == 0 or threading.Event().wait(0.1) for _ in range(300))


def test_ctrl_c_in_the_middle_of_an_array_garbles_nothing(office):
    def interrupt(*_):
        raise KeyboardInterrupt

    planner, pid = ltlplan.Planner(office), worker()._process.pid
    before = signal.signal(signal.SIGALRM, interrupt)
    os.kill(pid, signal.SIGSTOP)
    threading.Timer(0.5, os.kill, [pid, signal.SIGCONT]).start()
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    with pytest.raises(KeyboardInterrupt):
        ltlplan.Map(numpy.zeros((2000, 2000), bool))
    signal.signal(signal.SIGALRM, before)
    assert planner.plan().cost == 16


def test_progress_gives_the_share_of_a_roadmap(tmp_path):
    script = """
import ltlplan
seen = []
with ltlplan.progress(lambda *news: seen.append(news)):
    ltlplan.Roadmap(3000)
assert {what for what, _, _ in seen} == {"building the roadmap"}
assert len({share for _, _, share in seen}) > 2 and max(share or 0 for _, _, share in seen) <= 1
"""
    empty_cache = {**os.environ, "LTLPLAN_CACHE": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", script], env=empty_cache).returncode == 0


def test_a_long_call_does_not_hold_up_other_threads():
    others_are_done = threading.Event()

    def long():
        with ltlplan.progress(lambda *_: others_are_done.is_set() and 1 / 0):
            ltlplan.translate(**ENDLESS)

    with concurrent.futures.ThreadPoolExecutor(5) as pool:
        waiting = pool.submit(long)
        counts = list(pool.map(lambda n: ltlplan.translate(f"F[0..{n}] a", "finite").state_count, range(1, 40)))
        others_are_done.set()
        assert counts == list(range(3, 42)) and isinstance(waiting.exception(), ZeroDivisionError)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_missions_and_plans_cross_between_processes(office, method):
    missions = [office, office.replace(rules="G !wet")]
    with multiprocessing.get_context(method).Pool(2) as pool:
        plans = pool.map(plan_of, missions)
    assert [plan.cost for plan in plans] == [16, 24]
    assert plans[1].to_svg() == missions[1].plan().to_svg()


def test_a_forked_child_uses_what_it_inherits(office):
    child = multiprocessing.get_context("fork").Process(target=lambda: sys.exit(int(cost_of(office))))
    child.start()
    child.join()
    assert child.exitcode == cost_of(office) == 16


def test_a_planner_stays_in_its_process(office):
    with pytest.raises(RuntimeError, match="only in the process that made it"):
        pickle.loads(pickle.dumps(ltlplan.Planner(office))).plan()


def test_a_worker_that_is_killed_is_reported_and_replaced(office):
    pid = worker()._process.pid
    killed = []
    with ltlplan.progress(lambda *_: killed or killed.append(os.kill(pid, signal.SIGKILL))):
        with pytest.raises(RuntimeError, match="ended with status -9"):
            ltlplan.translate(**ENDLESS)
    assert cost_of(office) == 16


def test_objects_are_released():
    automaton = ltlplan.translate("F a")
    number = automaton._kept.number()
    del automaton
    gc.collect()
    assert number in worker().released


def test_the_worker_ends_with_python_and_translating_needs_no_numpy():
    script = "import ltlplan, os, sys; ltlplan.translate('F a'); os._exit('numpy' in sys.modules)"
    # The worker holds the pipe of errors too, so this returns only once it has ended.
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60).returncode == 0
