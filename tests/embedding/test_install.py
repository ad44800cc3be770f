"""Hosts build against a prefix that has been moved, and get the build tree's numbers."""

import shutil
import tarfile
import unittest

from harness import (
    BUILD,
    CACHE,
    CMAKE,
    SOURCE,
    Prefix,
    attempt,
    figures,
    is_on,
    needs_fortran,
    run,
    scratch_folder,
)

CPACK = [CACHE["CMAKE_CPACK_COMMAND"], "--config", BUILD / "CPackConfig.cmake"]


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.prefix = Prefix()

    def assert_same_as_c(self, program):
        expected = figures(run(BUILD / "examples/c" / program.name))
        found = figures(run(program))
        self.assertEqual(list(found), list(expected))
        for name, value in expected.items():
            self.assertAlmostEqual(found[name], value, delta=1e-11, msg=name)
        self.assertIn(str(self.prefix.path), run("ldd", program))

    def build_examples(self, language, *options):
        """Builds a copy of the examples with no C++ compiler, and runs two of them."""
        source = shutil.copytree(SOURCE / "examples" / language, scratch_folder() / "host")
        build = source / "build"
        options = (f"-DCMAKE_PREFIX_PATH={self.prefix.path}", *options)
        run(CMAKE, "-G", CACHE["CMAKE_GENERATOR"], "-S", source, "-B", build, *options, CXX="false")
        log = run(CMAKE, "--build", build, "--verbose")
        self.assertNotRegex(log.lower(), "kokkos|trilinos|openmp|stdc")
        for name in "taylor_green", "host_solver":
            self.assert_same_as_c(build / name)
        return log

    def test_c_with_cmake(self):
        self.build_examples("c")

    def test_c_with_pkg_config(self):
        source = SOURCE / "examples/c/taylor_green.c"
        self.assert_same_as_c(self.prefix.compile(source, "-std=c99", "-pedantic-errors"))

    @needs_fortran
    def test_fortran_with_cmake(self):
        self.assertNotIn("dln_c.f90", self.build_examples("fortran"))

    @needs_fortran
    def test_fortran_module_from_source_with_long_integers(self):
        options = ["-DDLN_FORTRAN_FROM_SOURCE=ON", "-DCMAKE_Fortran_FLAGS=-fdefault-integer-8"]
        self.assertIn("dln_c.f90", self.build_examples("fortran", *options))

    @needs_fortran
    def test_fortran_with_pkg_config(self):
        self.assert_same_as_c(self.prefix.compile(SOURCE / "examples/fortran/taylor_green.f90"))

    @unittest.skipUnless(is_on("DLN_BUILD_DRIVER"), "DLN_BUILD_DRIVER is off")
    def test_the_driver_finds_its_library(self):
        driver = self.prefix.path / "bin/dln-flow"
        self.assertIn(str(self.prefix.path), run("ldd", driver))
        self.assertIn("taylor-green", run(driver, "--help"))

    def test_no_file_for_build_tools_names_an_old_path(self):
        files = [*self.prefix.path.rglob("*.cmake"), *self.prefix.path.rglob("*.pc")]
        self.assertGreaterEqual(len(files), 4)
        for file in files:
            for path in SOURCE, BUILD, self.prefix.first_path:
                self.assertNotIn(f"{path}/", file.read_text(), file)


class Packages(unittest.TestCase):
    @unittest.skipUnless(is_on("DLN_NATIVE"), "this build is portable")
    def test_a_build_for_one_cpu_is_refused(self):
        result = attempt(*CPACK, "-B", scratch_folder())
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("scripts/package", result.stderr)

    @unittest.skipUnless(shutil.which("dpkg-deb"), "this is not Debian")
    def test_the_tarball_and_the_deb_hold_the_prefix(self):
        folder = scratch_folder()
        # These packages are thrown away, so they need not be portable.
        run(*CPACK, "-B", folder, "-D", "CPACK_PROJECT_CONFIG_FILE=/dev/null")
        (tarball,) = folder.glob("libdln-*.tar.gz")
        (deb,) = folder.glob("libdln_*.deb")
        with tarfile.open(tarball) as archive:
            listings = ["\n".join(archive.getnames()), run("dpkg-deb", "--contents", deb)]
        for listing in listings:
            for name in "libdln.so.1", "include/dln/dln.h", "dlnConfig.cmake", "dln.pc", "dln.f90":
                self.assertIn(name, listing)
        self.assertIn("libstdc++6", run("dpkg-deb", "--field", deb, "Depends"))


if __name__ == "__main__":
    unittest.main()
