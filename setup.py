"""Has CMake build the extension module. The rest of the package is described in pyproject.toml.

HLCP_BUILD_DIR names a build folder to share, and CMAKE_ARGS adds arguments for CMake.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
ADVICE = "On Debian, `scripts/install-packages build python` in a checkout installs what the build needs."


def cmake(*arguments: str | Path) -> None:
    if shutil.which("cmake") is None or subprocess.run(["cmake", *arguments]).returncode != 0:
        sys.exit(f"hlcp: CMake is missing, or failed. {ADVICE}")


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        shared = os.environ.get("HLCP_BUILD_DIR")
        folder = Path(shared or self.build_temp)
        cmake("-S", ROOT, "-B", folder, "-G", "Ninja", "-DHLCP_PYTHON=ON", "-DHLCP_NATIVE=OFF",
              f"-DPython_EXECUTABLE={sys.executable}", *([] if shared else ["-DHLCP_PROGRAM=OFF"]),
              *shlex.split(os.environ.get("CMAKE_ARGS", "")))
        cmake("--build", folder, "--target", "hlcp_python", "--parallel", str(len(os.sched_getaffinity(0))))
        package = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        cmake("--install", folder, "--component", "python", "--strip", "--prefix", package)


setup(
    version=re.findall(r"project\(hlcp VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("hlcp._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build-python"}},
)
