"""Measures the design that the package does not use: the .NET runtime inside Python's own process. Linux only."""
import ctypes
import multiprocessing
import shutil
import statistics
import subprocess
import sys
import timeit
from pathlib import Path

BUILT = Path(__file__).resolve().parent / "bin/Release/net10.0"
FORMULA = b"G(request -> F grant)"
CALLS = 20_000


def host():
    dotnet = Path(shutil.which("dotnet")).resolve().parent
    library = ctypes.CDLL(str(max(dotnet.glob("host/fxr/*/libhostfxr.so"))))
    context, loader, function = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
    settings = bytes(BUILT / "LtlPlan.FromCSharp.runtimeconfig.json")
    library.hostfxr_initialize_for_runtime_config(settings, None, ctypes.byref(context))
    load_assembly_and_get_function_pointer = 5
    library.hostfxr_get_runtime_delegate(context, load_assembly_and_get_function_pointer, ctypes.byref(loader))
    load = ctypes.CFUNCTYPE(ctypes.c_int, *[ctypes.c_char_p] * 3, *[ctypes.c_void_p] * 3)(loader.value)
    assembly, unmanaged_callers_only = bytes(BUILT / "LtlPlan.FromCSharp.dll"), ctypes.c_void_p(-1)
    name = b"LtlPlan.FromCSharp.Hosted, LtlPlan.FromCSharp"
    load(assembly, name, b"Translate", unmanaged_callers_only, None, ctypes.byref(function))
    return ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_char_p)(function.value)


def use_across_a_fork(translate):
    def work():
        return [translate(FORMULA) for _ in range(CALLS)]

    child = multiprocessing.get_context("fork").Process(target=work, daemon=True)
    child.start()
    child.join(10)
    work()
    sys.exit(child.exitcode != 0)


def main():
    translate = host()
    translate(FORMULA)
    if sys.argv[1:] == ["fork"]:
        use_across_a_fork(translate)
    median = statistics.median(timeit.repeat(lambda: translate(FORMULA), number=1, repeat=CALLS))
    print(f"A later translation took {1e3 * median:.3f} ms.")
    status = subprocess.run([sys.executable, __file__, "fork"], stderr=subprocess.DEVNULL).returncode
    print("With multiprocessing,", {0: "all went well.", 1: "the child failed."}.get(status, "the parent crashed."))


if __name__ == "__main__":
    main()
