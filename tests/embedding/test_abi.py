"""The headers keep the released ABI, and the check itself tells additions from breaks."""

import shutil
import unittest

import abi
from harness import scratch_folder


def report_after(header, old, new):
    include = shutil.copytree(abi.INCLUDE, scratch_folder() / "include")
    path = include / "dln" / header
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))
    return abi.breaks(include)


class Abi(unittest.TestCase):
    def test_the_headers_break_nothing(self):
        report = abi.breaks()
        self.assertFalse(report, report)

    def test_a_new_function_passes(self):
        old = "DLN_API const char *dln_get_version(void);"
        self.assertEqual(report_after("types.h", old, f"{old}\nDLN_API int dln_new(double x);"), "")

    def test_a_new_constant_passes(self):
        self.assertEqual(report_after("types.h", "DLN_OK = 0,", "DLN_OK = 0, DLN_NEW = 99,"), "")

    def test_breaks_fail(self):
        restart = "DLN_API dln_status dln_stepper_restart(dln_stepper *stepper);"
        breaks = {
            "a removed function": ("stepper.h", restart, "", "dln_stepper_restart"),
            "an argument's type": ("stepper.h", "double theta", "float theta", "set_theta"),
            "an integer's width": ("stepper.h", "int64_t steps", "int32_t steps", "set_max_steps"),
            "an output's type": ("stepper.h", "int32_t *steady", "int64_t *steady", "to_steady"),
            "one more argument": ("stepper.h", "double theta", "double theta, int n", "set_theta"),
            "another handle": ("output.h", "write(dln_output", "write(dln_mesh", "output_write"),
            "a callback's type": ("types.h", "int32_t components", "int64_t c", "dln_field_fn"),
            "a constant's value": ("flow.h", "SEMI = 1", "SEMI = 7", "DLN_SCHEME_SEMI"),
            "a removed constant": ("flow.h", "DLN_SCHEME_SEMI = 1,", "", "DLN_SCHEME_SEMI"),
        }
        for what, (header, old, new, named) in breaks.items():
            with self.subTest(what):
                self.assertIn(named, report_after(header, old, new))


if __name__ == "__main__":
    unittest.main()
