"""What the embedding tests share: the project's paths, a scratch folder and running programs."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
EXAMPLES = ROOT / "demos" / "examples"
QUICK_BUILD = HERE / "quick_build.cmake"
BUILD = Path(os.environ["CRANE_BUILD_DIR"])
LIBRARY = Path(os.environ["CRANE_LIBRARY"])


def attempt(*command, cwd=None, **environment):
    return subprocess.run([str(word) for word in command], cwd=cwd, text=True, capture_output=True,
                          env=os.environ | {key: str(value) for key, value in environment.items()})


def run(*command, **options):
    done = attempt(*command, **options)
    if done.returncode != 0:
        raise AssertionError(f"{done.args} gave {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def build_project(source, folder, *options, target="all"):
    run("cmake", "-S", source, "-B", folder, "-G", "Ninja", *options)
    # CTest already runs a test on each core.
    run("cmake", "--build", folder, "--parallel", 1, "--target", target)


class Workspace(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scratch = Path(tempfile.mkdtemp(prefix="crane-"))
        cls.addClassCleanup(shutil.rmtree, cls.scratch)

    @classmethod
    def git_url(cls):
        """Of a repository that holds the working tree, uncommitted changes included."""
        copy = cls.scratch / "repository"
        shutil.copytree(ROOT, copy, ignore=lambda folder, names: [
            name for name in names
            if name == ".git" or Path(folder, name) == BUILD
            or Path(folder) == ROOT and name.startswith("build")])
        git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        run(*git, "init", "--initial-branch=main")
        run(*git, "add", ".")
        run(*git, "commit", "--no-gpg-sign", "--no-verify", "--message=Snapshot")
        return copy.as_uri()

    def library_of_version_0_0_9(self, name):
        folder = self.scratch / "old"
        folder.mkdir(exist_ok=True)
        (folder / "old.c").write_text("unsigned crane_version(void) { return 9; }\n")
        run("cc", "-shared", "-fPIC", folder / "old.c", "-o", folder / name)
        return folder / name

    def assert_arrives(self, output, position="18.00  5.00  1.00"):
        self.assertEqual(output.splitlines()[-1], f"payload at {position} m")
