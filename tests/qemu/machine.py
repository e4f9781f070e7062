"""An emulated machine: its shell, its keyboard and its screens."""

import json
import re
import socket
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from picture import Picture
from system import System, Unavailable, find_tool

TIMEOUT = 120  # seconds; only a hang should reach it, however slow the host
KEY_INTERVAL = 0.01  # seconds; a PS/2 keyboard holds only 16 bytes
KEY_NAMES = {" ": "spc", "\n": "ret", "/": "slash"}


@dataclass(frozen=True)
class Setup:
    name: str
    device: str  # QEMU's name for the display adapter, with its options
    modules: tuple[str, ...] = ()  # loaded at boot, each with its parameter
    kernel_arguments: str = ""
    other_devices: tuple[str, ...] = ()


class Emulator:
    """Its first serial port goes to `log`. On its second, the guest runs a shell for run()."""

    def __init__(self, arguments: list[str], log: Path) -> None:
        self.folder = log.parent
        self.shell, shell = socket.socketpair()
        monitor, monitor_end = socket.socketpair()
        self.shell.settimeout(TIMEOUT)
        monitor.settimeout(TIMEOUT)
        self.monitor = monitor.makefile("rw")
        # fmt: off
        command = [
            find_tool("qemu-system-x86_64"), "-nodefaults", "-no-reboot", *arguments,
            "-serial", f"file:{log}",
            "-chardev", f"socket,id=shell,fd={shell.fileno()}", "-serial", "chardev:shell",
            "-chardev", f"socket,id=qmp,fd={monitor_end.fileno()}", "-mon", "qmp,mode=control",
        ]
        # fmt: on
        with shell, monitor_end:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, pass_fds=(shell.fileno(), monitor_end.fileno())
            )
        try:
            self.ask("qmp_capabilities")
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self.shell.close()

    def ask(self, command: str, **arguments: Any) -> None:
        """Runs a command of the emulator's monitor."""
        request = json.dumps({"execute": command, "arguments": arguments})
        print(request, file=self.monitor, flush=True)
        for line in self.monitor:
            reply = json.loads(line)
            assert "error" not in reply, reply["error"]["desc"]
            if "return" in reply:
                return
        raise EOFError("the emulator has stopped")

    def read_answer(self) -> tuple[int, str]:
        data = b""
        while not (end := re.search(rb"@@(\d+)@@\n$", data[-16:])):
            if not (more := self.shell.recv(65536)):
                raise EOFError("the guest has stopped")
            data += more
        return int(end[1]), data[: -len(end[0])].decode(errors="replace").strip()

    def attempt(self, command: str) -> tuple[int, str]:
        """Runs one line in the guest's shell, and gives its status and all that it printed."""
        self.shell.sendall(command.encode() + b"\n")
        return self.read_answer()

    def run(self, command: str, status: int = 0) -> str:
        found, output = self.attempt(command)
        assert found == status, f"`{command}` gave {found}, not {status}: {output}"
        return output

    def press(self, *keys: str) -> None:
        """Presses keys together, by QEMU's names for them. On return, the keyboard has sent them.

        QEMU's send-key only queues them, so the guest's next command could overtake them.
        """
        for down, order in (True, keys), (False, keys[::-1]):
            for key in order:
                data = {"down": down, "key": {"type": "qcode", "data": key}}
                self.ask("input-send-event", events=[{"type": "key", "data": data}])
                time.sleep(KEY_INTERVAL)

    def type(self, text: str) -> None:
        for character in text:
            self.press(KEY_NAMES.get(character, character))

    def screen(self, head: int = 0, device: str = "screen") -> Picture:
        """The emulator's own photograph, which owes nothing to the program under test."""
        path = self.folder / "screen.ppm"
        self.ask("screendump", filename=str(path), device=device, head=head)
        return Picture.from_ppm(path.read_bytes())


class Machine(Emulator):
    """One that boots the small initramfs of system.py."""

    def __init__(self, system: System, setup: Setup, folder: Path) -> None:
        self.system = system
        # On a busy host the kernel would take its timer for broken, and panic.
        arguments = "console=ttyS0 no_timer_check quiet panic=-1 vt.global_cursor_default=0"
        options = {
            "-m": "512",
            "-cpu": "max",  # has AVX2, so that the guest runs the vector kernels
            "-nic": "none",
            "-display": "none",
            "-device": f"{setup.device},id=screen",
            "-kernel": str(system.kernel),
            "-initrd": str(system.initramfs),
            "-append": f"{arguments} {setup.kernel_arguments}",
        }
        words = [word for option in options.items() for word in option]
        words += [word for device in setup.other_devices for word in ("-device", device)]
        super().__init__(words, folder / f"{setup.name}.log")
        try:
            self.read_answer()
            for module in setup.modules:
                self.load(module)
        except BaseException:
            self.close()
            raise

    def load(self, module: str) -> None:
        if module.split()[0] not in self.system.modules:
            raise Unavailable(f"this kernel has no {module.split()[0]} module")
        self.run(f"load {module}")
