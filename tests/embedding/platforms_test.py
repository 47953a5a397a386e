import re

import numpy as np

import header
from workspace import HERE, QUICK_BUILD, ROOT, Workspace, attempt, build_project, run


class Platform(Workspace):
    def cross_build(self, toolchain):
        folder = self.scratch / "build"
        build_project(ROOT, folder, "-C", QUICK_BUILD, "-DCRANE_BUILD_DEMOS=OFF", "--toolchain",
                      ROOT / "capi" / "packaging" / toolchain, target="crane_planner")
        return folder

    def compile_client(self, compiler, folder, program):
        run(compiler, "-std=c99", "-Wall", "-Werror", HERE / "platform_client.c",
            f"-I{ROOT}/include", f"-L{folder}/lib", "-lcrane_planner", "-o", program)

    def judge(self, output):
        """Against platform_client.c's crane and silo, from positions alone."""
        refusal, *rows = output.splitlines()
        self.assertEqual(refusal, "invalid_argument: payload_mass is -2.5; it must be above 0")
        for move in np.loadtxt(rows).reshape(2, 2000, 6):
            time, payload, pivot = move[:, 0], move[:, 1:4], move[:, 4:]
            step, drop = time[1], 6 - payload[:, 2:]
            np.testing.assert_allclose(payload[[0, -1]], [(1, 3, 1), (11, 3, 2)], atol=1e-7)
            self.assertGreater(np.hypot(*(payload[:, :2] - (6, 3)).T).min(), 1.8 - 1e-6)
            np.testing.assert_array_less(abs(np.diff(pivot, axis=0)).max(0) / step, (1.001, 0.501))
            slope = (pivot - payload[:, :2]) / drop
            self.assertLess(abs(slope).max(), np.tan(0.05) + 1e-6)
            pull = np.diff(payload, 2, axis=0) / step**2 + (0, 0, 9.81)
            np.testing.assert_allclose(pull[:, :2] / pull[:, 2:], slope[1:-1], atol=1e-4)


class Windows(Platform):
    def test_the_dll_stands_alone_and_plans_under_wine(self):
        folder = self.cross_build("mingw-w64.cmake")
        tables = run("x86_64-w64-mingw32-objdump", "-p", folder / "bin/crane_planner.dll")
        imported = re.findall(r"DLL Name: (\S+)", tables)
        self.assertCountEqual(imported, ["KERNEL32.dll", "msvcrt.dll"])
        exported = re.findall(r"^\t\[ *\d+\] (\w+)$", tables, re.M)
        calls = [line.split()[1] for line in header.description() if line.startswith("call")]
        self.assertCountEqual(map(header.short, exported), calls)

        program = folder / "bin/client.exe"
        self.compile_client("x86_64-w64-mingw32-gcc-posix", folder, program)
        # The overrides keep Wine from offering to download .NET and a browser, or editing menus.
        wine = {"WINEPREFIX": self.scratch / "wine", "WINEDEBUG": "-all", "DISPLAY": "",
                "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
        self.addCleanup(attempt, "/usr/lib/wine/wineserver", "--wait", **wine)
        self.judge(run("/usr/lib/wine/wine64", program, **wine))


class Aarch64(Platform):
    def test_it_plans_under_qemu(self):
        folder = self.cross_build("aarch64-linux.cmake")
        self.compile_client("aarch64-linux-gnu-gcc", folder, folder / "client")
        self.judge(run("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-E",
                       f"LD_LIBRARY_PATH={folder}/lib", folder / "client"))
