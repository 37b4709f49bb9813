"""Builds wheels of ltlplan, each with the command and a .NET runtime inside.

    python3 python/wheels.py --output dist              for every platform
    python3 python/wheels.py --output dist linux-x64    for some

This file is also the backend that pip builds with. It uses the standard library alone, so it needs no package index.
"""

from __future__ import annotations

import argparse
import base64
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent

# For each of .NET's platforms, the oldest system that its binaries load on.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
    "osx-x64": "macosx_12_0_x86_64",
    "osx-arm64": "macosx_12_0_arm64",
}

METADATA = """\
Metadata-Version: 2.1
Name: ltlplan
Version: {version}
Summary: Motion planning and monitoring under rules in linear temporal logic
License: MIT
Keywords: LTL,temporal logic,motion planning,robotics,automata
Classifier: Programming Language :: Python :: 3
Classifier: Typing :: Typed
Requires-Python: >=3.10
Requires-Dist: numpy>=1.21
Description-Content-Type: text/markdown

{description}"""


class UnsupportedOperation(Exception):
    """Tells a build tool to go without a source archive."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("ltlplan is built from a clone of its repository; ask for a wheel")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return build(this_platform(), Path(wheel_directory)).name


def this_platform() -> str:
    system = {"linux": "linux", "win32": "win", "darwin": "osx"}.get(sys.platform)
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}.get(platform.machine().lower())
    if f"{system}-{processor}" not in TAGS:
        sys.exit(f"ltlplan cannot be built for {sys.platform} on {platform.machine()}, only for {', '.join(TAGS)}")
    return f"{system}-{processor}"


def build(target: str, folder: Path) -> Path:
    """Builds the wheel for one platform, and returns its path."""
    if not (ROOT / "src" / "Cli").is_dir():
        sys.exit("ltlplan is built inside a clone of its whole repository, with pip 21.3 or later")
    version = ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version")
    wheel = folder / f"ltlplan-{version}-py3-none-{TAGS[target]}.whl"
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        runtime, unfinished = Path(scratch, "runtime").resolve(), Path(scratch, wheel.name)
        publish(target, runtime)
        about = {
            "METADATA": METADATA.format(version=version, description=(HERE / "README.md").read_text("utf-8")),
            "WHEEL": f"Wheel-Version: 1.0\nGenerator: ltlplan\nRoot-Is-Purelib: false\nTag: py3-none-{TAGS[target]}\n",
            "entry_points.txt": "[console_scripts]\nltlplan = ltlplan.__main__:main\n",
            "LICENSE": (ROOT / "LICENSE").read_text("utf-8"),
        }
        pack(unfinished, contents(runtime), f"ltlplan-{version}.dist-info", about)
        os.replace(unfinished, wheel)
    return wheel


def publish(target: str, folder: Path) -> None:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        sys.exit("building ltlplan needs the .NET 10 SDK, with dotnet on the PATH; a built wheel needs no .NET")
    command = [dotnet, "publish", "src/Cli", "--runtime", target, "--output", str(folder), "-p:ForWheel=true"]
    if subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL).returncode != 0:
        sys.exit(f"dotnet could not build ltlplan for {target}")


def contents(runtime: Path) -> Iterator[tuple[str, Path]]:
    """Each file of the package, with its name in the wheel."""
    source = HERE / "src" / "ltlplan"
    for path in sorted([*source.glob("*.py"), source / "py.typed"]):
        yield f"ltlplan/{path.name}", path
    for path in sorted(runtime.rglob("*")):
        if path.is_file() and path.suffix not in (".pdb", ".xml"):
            yield f"ltlplan/_runtime/{path.relative_to(runtime).as_posix()}", path


def pack(wheel: Path, files: Iterator[tuple[str, Path]], info: str, about: dict[str, str]) -> None:
    with zipfile.ZipFile(wheel, "w") as archive:

        def add(name: str, data: bytes) -> str:
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, so that installers heed the mode.
            entry.external_attr = (0o100755 if name == "ltlplan/_runtime/ltlplan" else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
            return f"{name},sha256={digest},{len(data)}\n"

        record = [add(name, path.read_bytes()) for name, path in files]
        record += [add(f"{info}/{name}", text.encode()) for name, text in about.items()]
        add(f"{info}/RECORD", "".join([*record, f"{info}/RECORD,,\n"]).encode())


def main() -> None:
    parser = argparse.ArgumentParser(description="Build wheels of ltlplan that need no .NET.")
    parser.add_argument("--output", type=Path, default=Path("dist"), help="the folder for the wheels")
    parser.add_argument("platforms", nargs="*", metavar="PLATFORM", help=f"of {', '.join(TAGS)}; by default all")
    arguments = parser.parse_args()
    for unknown in set(arguments.platforms) - set(TAGS):
        parser.error(f"there is no platform '{unknown}'; choose from {', '.join(TAGS)}")
    for target in arguments.platforms or TAGS:
        print(build(target, arguments.output))


if __name__ == "__main__":
    main()
