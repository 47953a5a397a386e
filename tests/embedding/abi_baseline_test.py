import re

import header
from abi_description import BASELINE, CONSTANTS_BASELINE, constants, describe_library
from workspace import Workspace, attempt

REMEDY = """
Only new calls, new constants and new fields at a struct's end keep old programs working.
If that is all, record them: cmake --build build --target abi_baseline"""


class Baseline(Workspace):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.today = describe_library()

    def compare(self, baseline, description):
        old, new = self.scratch / "old.xml", self.scratch / "new.xml"
        old.write_text(baseline)
        new.write_text(description)
        return attempt("abidiff", "--harmless", "--leaf-changes-only", old, new)

    def test_the_library_has_the_recorded_calls_and_structs(self):
        done = self.compare(BASELINE.read_text(), self.today)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr + REMEDY)

    def test_the_header_has_the_recorded_constants(self):
        self.assertEqual(CONSTANTS_BASELINE.read_text().splitlines(), constants(), REMEDY)

    def test_the_description_covers_every_call_and_field(self):
        names = re.findall(r"<(?:var|function)-decl name='(\w+)'", self.today)
        described = {form(name) for name in names for form in (header.plain, header.short)}
        for line in header.description():
            kind, *words = line.split()
            if kind in ("call", "field"):
                self.assertIn(words[kind == "field"], described)

    def test_a_moved_field_is_noticed(self):
        moved = re.sub(r"offset-in-bits='\d+'(>\s*<var-decl name='tension')",
                       r"offset-in-bits='0'\1", self.today)
        self.assertIn("tension", self.compare(self.today, moved).stdout)
