"""What the operating system says of this processor."""

import platform
import re
from pathlib import Path


def read_cpuinfo() -> str:
    path = Path("/proc/cpuinfo")
    return path.read_text(errors="replace") if path.exists() else ""


def amd_core(family: str, model: str) -> str:
    number = int(model) if model.isdigit() else -1
    if family == "23":
        return "Zen 1, " if number < 0x30 or 0x50 <= number < 0x60 else "Zen 2, "
    if family == "25":
        return "Zen 3, " if number < 0x10 or 0x20 <= number < 0x60 else "Zen 4, "
    return ""


def cpu_name(cpuinfo: str) -> str:
    def value(key: str) -> str:
        found = re.search(rf"^{key}\s*: *(.+)$", cpuinfo, re.MULTILINE)
        return found[1] if found else ""

    name = value("model name") or platform.processor() or platform.machine()
    # Cloud machines give many generations the same name.
    if value("cpu family"):
        family, model = value("cpu family"), value("model")
        core = amd_core(family, model) if value("vendor_id") == "AuthenticAMD" else ""
        return f"{name} ({core}family {family}, model {model})"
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
