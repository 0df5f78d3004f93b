"""Puts the sparselp binary into the package, which ties the wheel to one platform.

scripts/release sets SPARSELP_WHEEL_BINARY, _PLATFORM and _VERSION. Without them Go compiles the checkout.
"""
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

PROJECT = Path(__file__).resolve().parent.parent


def compile_binary(folder: Path) -> None:
    go = shutil.which("go")
    if go is None:
        raise SystemExit("sparselp: building from source needs Go on the PATH; install Go, or a released wheel")
    if not (PROJECT / "go.mod").exists():
        raise SystemExit(f"sparselp: {PROJECT} has no Go source; install from the python folder of a whole checkout")
    command = [go, "build", "-trimpath", "-ldflags=-s -w", "-o", str(folder), "./cmd/sparselp"]
    subprocess.run(command, cwd=PROJECT, env={**os.environ, "CGO_ENABLED": "0"}, check=True)


class BuildWithBinary(build_py):
    def run(self) -> None:
        super().run()
        # An editable install imports from the source tree.
        root = Path("src" if self.editable_mode else self.build_lib)
        folder = root.resolve() / "sparselp" / "bin"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        if built := os.environ.get("SPARSELP_WHEEL_BINARY"):
            shutil.copy(built, folder)
        else:
            compile_binary(folder)


setup(
    version=os.environ.get("SPARSELP_WHEEL_VERSION", "0.dev0"),
    # No one spelling in pyproject.toml suits both Debian's setuptools and the current one.
    license="MIT",
    cmdclass={"build_py": BuildWithBinary},
    options={"bdist_wheel": {"plat_name": os.environ.get("SPARSELP_WHEEL_PLATFORM", sysconfig.get_platform())}},
)
