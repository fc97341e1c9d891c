"""What the operating system says of this processor."""

import platform
import re
from pathlib import Path


def read_cpuinfo() -> str:
    path = Path("/proc/cpuinfo")
    return path.read_text(errors="replace") if path.exists() else ""


def cpu_name(cpuinfo: str) -> str:
    def value(key: str) -> str:
        found = re.search(rf"^{key}\s*: *(.+)$", cpuinfo, re.MULTILINE)
        return found[1] if found else ""

    name = value("model name") or platform.processor() or platform.machine()
    # Cloud machines give many generations the same name.
    if value("cpu family"):
        return f"{name} (family {value('cpu family')}, model {value('model')})"
    return f"{name} (part {value('CPU part')})" if value("CPU part") else name


def emulation(architecture: str, emulator: str, cpuinfo: str) -> str:
    """Why a program built for `architecture` is taken to be emulated; empty if it is not."""
    if emulator:
        return f"under {emulator}"
    if found := re.search("QEMU TCG|VirtualApple|Bochs", cpuinfo):
        return f"the processor calls itself {found[0]}"
    # An emulator of single programs shows them the real processor's description.
    hardware = {"sse2": "x86_64", "asimd": "aarch64"}
    for feature, real in hardware.items():
        if (
            architecture in hardware.values()
            and architecture != real
            and feature in cpuinfo.split()
        ):
            return f"{architecture} code on {real} hardware"
    return ""
