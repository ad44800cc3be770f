"""A C host takes libdln from a git URL. This only configures, to spare a second compilation."""

import json
import os
import shutil
import unittest
from pathlib import Path

from harness import CACHE, CMAKE, SOURCE, attempt, is_on, run, scratch_folder

HOST = """
cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES C)
include(FetchContent)
FetchContent_Declare(dln GIT_REPOSITORY {url} GIT_TAG main)
FetchContent_MakeAvailable(dln)
add_executable(host taylor_green.c)
target_link_libraries(host PRIVATE dln::dln m)
"""


@unittest.skipIf(is_on("DLN_STANDALONE_KOKKOS"), "not the default stack")
class FetchContent(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        """Commits the working tree, with a scripts/build-stack that names this build's Trilinos."""
        repository = scratch_folder()
        for folder in "bindings/fortran", "cmake", "include", "lib", "scripts":
            shutil.copytree(SOURCE / folder, repository / folder)
        shutil.copy(SOURCE / "CMakeLists.txt", repository)
        script = f"#!/bin/sh\necho '{os.environ['DLN_TRILINOS_DIR']}'\n"
        (repository / "scripts/build-stack").write_text(script)
        git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost"]
        run(*git, "init", "--initial-branch=main")
        run(*git, "add", ".")
        run(*git, "commit", "--no-gpg-sign", "--no-verify", "--message=Copy")

        cls.host = scratch_folder()
        (cls.host / "CMakeLists.txt").write_text(HOST.format(url=repository.as_uri()))
        shutil.copy(SOURCE / "examples/c/taylor_green.c", cls.host)
        cls.configure = [CMAKE, "-G", CACHE["CMAKE_GENERATOR"], "-S", cls.host, "-B"]

    def test_the_stack_is_built_and_its_flags_stay_inside(self):
        build = self.host / "build"
        options = ["-DDLN_BUILD_STACK=ON", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"]
        output = run(*self.configure, build, *options, CMAKE_PREFIX_PATH="", CMAKE_BUILD_TYPE="")
        self.assertIn("runs scripts/build-stack", output)

        entries = json.loads((build / "compile_commands.json").read_text())
        commands = {Path(entry["file"]).name: entry["command"] for entry in entries}
        self.assertNotRegex(commands["taylor_green.c"], "-isystem|openmp|-O3|-Wall|-std=")
        self.assertIn("-O3", commands["runtime.cpp"])
        self.assertNotIn("-march", commands["runtime.cpp"])

    def test_a_wrong_prefix_is_reported(self):
        result = attempt(*self.configure, self.host / "wrong", f"-DDLN_STACK={self.host}")
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("Set DLN_STACK", " ".join(result.stderr.split()))


if __name__ == "__main__":
    unittest.main()
