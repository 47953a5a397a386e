import header
from workspace import EXAMPLES, HERE, LIBRARY, ROOT, Workspace, attempt, run


class Mono(Workspace):
    def compiled(self, source, *helpers):
        program = self.scratch / f"{source.stem}.exe"
        run("mcs", "-warnaserror", "-optimize", f"-out:{program}", source, *helpers,
            *sorted((ROOT / "capi/bindings/csharp").glob("*.cs")))
        return program

    def output_of(self, *sources):
        return run("mono", self.compiled(*sources), LD_LIBRARY_PATH=LIBRARY.parent)

    def test_the_example_arrives(self):
        self.assert_arrives(self.output_of(EXAMPLES / "06_drive.cs"), "18.00  1.00  5.00")

    def test_the_binding_matches_the_header(self):
        output = self.output_of(HERE / "Layout.cs")
        self.assertEqual(header.of_binding(output), header.description())

    def test_the_binding_behaves(self):
        output = self.output_of(HERE / "BindingCases.cs", HERE / "DriverCases.cs",
                                HERE / "CraneCases.cs")
        self.assertIn("passed SamplingMakesNoGarbage", output)
        self.assertIn("passed DrivingMakesNoGarbage", output)
        self.assertIn("passed PartsAreNamedAndNumbered", output)

    def test_an_older_library_is_refused(self):
        old = self.library_of_version_0_0_9("libcrane_planner.so")
        done = attempt("mono", self.compiled(EXAMPLES / "06_drive.cs"), LD_LIBRARY_PATH=old.parent)
        self.assertRegex(done.stderr, r"is version 0\.0\.9; .* or newer is needed")
