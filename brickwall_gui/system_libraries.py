"""Naming the system library that Qt misses on Linux."""

import re

_IRREGULAR_PACKAGES = {"libglib-2.0-0": "libglib2.0-0", "libgthread-2.0-0": "libglib2.0-0"}


def explain_loading(error: BaseException) -> str:
    """Why a library did not load, with what to install if the loader could not find one."""
    missing = re.search(r"(lib[\w.+-]+?)\.so\.(\d+): cannot open shared object file", str(error))
    if not missing:
        return str(error)
    name, version = missing.groups()
    package = f"{name}{'-' if name[-1].isdigit() else ''}{version}".lower()  # Debian's rule
    package = _IRREGULAR_PACKAGES.get(package, package)
    return f"{name}.so.{version} is missing; on Debian or Ubuntu, run: sudo apt-get install {package}"
