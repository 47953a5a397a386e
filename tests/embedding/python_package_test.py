import shutil
import sys

import header
from workspace import EXAMPLES, HERE, LIBRARY, QUICK_BUILD, ROOT, Workspace, attempt, run

# NumPy and the build tools are the system's, so that nothing is downloaded.
OFFLINE = "--no-index", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check"


class Environment(Workspace):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip",
            cls.scratch / "venv")
        cls.python = cls.scratch / "venv/bin/python"

    @classmethod
    def pip(cls, command, *arguments, **environment):
        run(cls.python, "-m", "pip", command, *OFFLINE, *arguments, **environment)


class FromGit(Environment):
    def test_pip_builds_the_library_and_the_example_arrives(self):
        self.pip("install", f"git+{self.git_url()}#subdirectory=capi/bindings/python",
                 CMAKE_TOOLCHAIN_FILE=QUICK_BUILD, CMAKE_BUILD_PARALLEL_LEVEL=1)
        self.assert_arrives(run(self.python, EXAMPLES / "05_drive.py"))


class InstalledWheel(Environment):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        source = shutil.copytree(ROOT / "capi/bindings/python", cls.scratch / "source")
        cls.pip("wheel", "--no-deps", "-w", cls.scratch, source, CRANE_PLANNER_LIBRARY=LIBRARY)
        (cls.wheel,) = cls.scratch.glob("*.whl")
        cls.pip("install", cls.wheel)
        (cls.package,) = cls.scratch.glob("venv/lib/*/site-packages/crane_planner")


class FromWheel(InstalledWheel):
    def test_the_example_arrives(self):
        self.assert_arrives(run(self.python, EXAMPLES / "05_drive.py"))

    def test_the_wheel_is_typed_and_names_its_platform(self):
        self.assertRegex(self.wheel.name, r"-py3-none-linux_\w+\.whl$")
        self.assertTrue((self.package / "py.typed").is_file())

    def test_the_binding_matches_the_header(self):
        output = run(self.python, HERE / "python_layout.py")
        self.assertEqual(header.of_binding(output), header.description())

    def test_the_binding_behaves(self):
        run(self.python, "-B", HERE / "python_binding_cases.py")

    def test_the_driver_behaves(self):
        run(self.python, "-B", HERE / "python_driver_cases.py")

    def test_slewing_cranes_behave(self):
        run(self.python, "-B", HERE / "python_crane_cases.py")

    def test_an_older_library_is_refused_at_import(self):
        old = self.library_of_version_0_0_9("libcrane_planner.so")
        shutil.copy(old, shutil.copytree(self.package, old.parent / "crane_planner"))
        done = attempt(self.python, "-c", "import crane_planner", PYTHONPATH=old.parent)
        self.assertRegex(done.stderr, r"ImportError: .* is version 0\.0\.9; .* or newer is needed")
