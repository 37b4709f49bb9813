"""The ltlplan command."""

import os
import sys

EXECUTABLE = os.path.join(os.path.dirname(__file__), "_runtime", "ltlplan.exe" if os.name == "nt" else "ltlplan")


def main() -> None:
    command = [EXECUTABLE, *sys.argv[1:]]
    if os.name != "nt":
        os.execv(EXECUTABLE, command)

    # On Windows a process cannot be replaced. Ctrl-C reaches both, and the command answers it.
    import signal
    import subprocess

    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
