"""Plans a mission with the ltlplan command and reads its JSON.    python3 plan.py MISSION.yaml"""

import json
import subprocess
import sys


def plan(mission):
    """The command's answer. Exit status 1 means no plan, which is an answer too; 2 means bad input."""
    run = subprocess.run(["ltlplan", "plan", mission, "--json"], capture_output=True, encoding="utf-8")
    if run.returncode not in (0, 1):
        sys.exit(run.stderr.strip())
    return json.loads(run.stdout)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    result = plan(sys.argv[1])
    if result["status"] != "planned":
        sys.exit(f"no plan: {result['reason']}")
    x, y, heading = result["path"][-1]
    print(f"cost {result['cost']:.2f}, {len(result['path'])} poses, ends at ({x:g}, {y:g})")
    for broken in result["broken"]:
        print(f"breaks {broken['rule']} for {broken['duration']:.1f} s")
