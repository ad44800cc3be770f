"""What the built libraries export and need."""

import os
import re
import unittest

import abi
from harness import BUILD, is_on, needs_fortran, run

LIBRARY = BUILD / "lib" / "libdln.so"
DECLARED = set(abi.prototypes())


def symbols(*arguments):
    lines = run("nm", "--portability", *arguments).splitlines()
    return {line.split()[0] for line in lines if line and not line.endswith(":")}


class Symbols(unittest.TestCase):
    def test_the_library_exports_the_api_and_nothing_else(self):
        self.assertEqual(symbols("--dynamic", "--defined-only", LIBRARY), DECLARED)

    def test_the_soname_has_the_major_version(self):
        self.assertIn("soname: [libdln.so.1]", run("readelf", "--dynamic", LIBRARY))

    @unittest.skipUnless(
        os.environ.get("DLN_STACK_IS_STATIC") == "1" and is_on("DLN_STATIC_BLAS"),
        "the stack is shared",
    )
    def test_the_library_is_self_contained(self):
        needed = re.findall(r"Shared library: \[(lib.*?)\.so", run("readelf", "--dynamic", LIBRARY))
        self.assertLessEqual(set(needed), {"libstdc++", "libgcc_s", "libgomp", "libm", "libc"})

    @needs_fortran
    def test_the_fortran_module_calls_every_function(self):
        called = symbols("--undefined-only", BUILD / "bindings/fortran/libdln_fortran.a")
        self.assertEqual(DECLARED - called, set(), "these have no wrapper in bindings/fortran")

    @needs_fortran
    def test_no_stack_is_executable(self):
        for path in LIBRARY, BUILD / "examples/fortran/taylor_green":
            self.assertRegex(run("readelf", "--segments", "--wide", path), r"GNU_STACK.* RW  ")


if __name__ == "__main__":
    unittest.main()
