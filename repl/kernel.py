"""The Jupyter kernel of quadchi. `kernel.py install` registers it.

It only carries messages between Jupyter and `quadchi --kernel`. What a cell means is in notebook.lua.
"""

from __future__ import annotations

import argparse
import base64
import codecs
import contextlib
import glob
import html
import json
import os
import re
import select
import shutil
import signal
import socket
import struct
import subprocess
import sys
import tempfile
import termios
import tty
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

# Or else Python's debugger, which ipykernel loads and we never use, prints a warning.
os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")

from ipykernel.kernelapp import IPKernelApp  # noqa: E402
from ipykernel.kernelbase import Kernel  # noqa: E402
from jupyter_client.kernelspec import KernelSpecManager  # noqa: E402

Content = dict[str, Any]

# As in connection.c and notebook.lua: a message has its length before it, and so has each of its fields.
MESSAGE_LENGTH = struct.Struct("N")
FIELD_LENGTH = struct.Struct("I")
# Seconds for which printed text is gathered. Jupyter drops the output of a kernel that sends each line alone.
PERIOD = 0.05
# Seconds that quadchi is given to close the user's files.
GRACE = 2
# More than a pipe holds, so that one read empties it.
READ_BYTES = 1 << 20
# As in status.c: the line is erased, and perhaps written anew.
PROGRESS = re.compile(r"\r\x1b\[K(\d+ s: [^\r\n]*)?")
PROGRESS_COLUMNS = 200
RED = "\x1b[31m{}\x1b[0m"
PICTURE_WIDTH = 640
# The frame has an origin of its own, so a page sees neither the notebook nor another page.
FRAME = '<iframe sandbox="allow-scripts" title="{}" srcdoc="{}" style="width: 100%; height: 560px; border: 0"></iframe>'


def text_of(field: bytes) -> str:
    return field.decode(errors="replace")


class Ended(Exception):
    """quadchi is not running. The argument says why."""


class Process:
    """A running quadchi. It stays in the kernel's process group, which Jupyter interrupts and kills as a whole."""

    def __init__(self, program: str, on_text: Callable[[str, str], None],
                 on_output: Callable[[str, list[bytes]], None]) -> None:
        self.on_text = on_text
        self.on_output = on_output
        self.interrupted = False
        self.socket, theirs = socket.socketpair()
        output, their_output = os.pipe()
        # quadchi shows progress only on a terminal.
        errors, their_errors = os.openpty()
        tty.setraw(their_errors)
        termios.tcsetwinsize(their_errors, (24, PROGRESS_COLUMNS))
        self.streams = {output: "stdout", errors: "stderr"}
        self.decoders = {stream: codecs.getincrementaldecoder("utf-8")("replace") for stream in self.streams}
        for stream in self.streams:
            os.set_blocking(stream, False)
        try:
            self.child = subprocess.Popen([program, "--kernel"], stdin=theirs.fileno(), stdout=their_output,
                                          stderr=their_errors)
        except OSError as problem:
            self.close()
            raise Ended(f"cannot start {program}: {problem.strerror}") from problem
        finally:
            theirs.close()
            os.close(their_output)
            os.close(their_errors)
        self.await_reply()

    def close(self) -> None:
        self.socket.close()
        for stream in self.streams:
            os.close(stream)

    def stop(self) -> int:
        """Hangs up, and gives the exit status."""
        with contextlib.suppress(OSError):
            self.socket.shutdown(socket.SHUT_WR)
        try:
            return self.child.wait(GRACE)
        except subprocess.TimeoutExpired:
            self.child.kill()
            return self.child.wait()

    def ask(self, *request: str) -> list[str]:
        self.interrupted = False
        self.send([field.encode(errors="replace") for field in request])
        return [text_of(field) for field in self.await_reply()]

    def send(self, fields: list[bytes]) -> None:
        message = b"".join(FIELD_LENGTH.pack(len(field)) + field for field in fields)
        # If quadchi has gone, the next read tells.
        with contextlib.suppress(ConnectionError):
            self.socket.sendall(MESSAGE_LENGTH.pack(len(message)) + message)

    def read(self, length: int) -> bytes:
        data = bytearray()
        with contextlib.suppress(ConnectionError):
            while len(data) < length and (part := self.socket.recv(length - len(data))):
                data += part
        if len(data) == length:
            return bytes(data)
        status = self.stop()
        self.close()
        how = f"exited with status {status}" if status >= 0 else f"was killed ({signal.strsignal(-status)})"
        raise Ended(f"quadchi {how}, and its variables are lost; the next cell starts it afresh")

    def receive(self) -> list[bytes]:
        message = self.read(MESSAGE_LENGTH.unpack(self.read(MESSAGE_LENGTH.size))[0])
        fields = []
        end = 0
        while end < len(message):
            start = end + FIELD_LENGTH.size
            end = start + FIELD_LENGTH.unpack_from(message, end)[0]
            fields.append(message[start:end])
        return fields

    def pass_on_text(self) -> None:
        for stream, name in self.streams.items():
            data = bytearray()
            # An empty stream raises, and so does a terminal that nobody has open.
            with contextlib.suppress(OSError):
                while len(data) < READ_BYTES and (part := os.read(stream, READ_BYTES)):
                    data += part
            if text := self.decoders[stream].decode(data):
                self.on_text(name, text)

    def await_reply(self) -> list[bytes]:
        while True:
            has_message = select.select([self.socket], [], [], PERIOD)[0]
            self.pass_on_text()
            if has_message:
                kind, *fields = self.receive()
                if kind == b"reply":
                    return fields
                if kind != b"pause":
                    self.on_output(text_of(kind), fields)
            # The signal is lost if it comes between two statements, or while os.execute waits.
            if self.interrupted:
                self.child.send_signal(signal.SIGINT)
            if has_message:
                self.send([])


class QuadchiKernel(Kernel):
    program = "quadchi"
    implementation = "quadchi"
    implementation_version = "1"
    banner = "quadchi. Type help() for the functions, ?euler for one."
    language_info = {"name": "lua", "version": "5.4", "mimetype": "text/x-lua", "file_extension": ".lua"}

    process: Process | None = None
    is_silent = False
    progress_id: str | None = None

    def publish(self, kind: str, **content: Any) -> None:
        if not self.is_silent:
            request = self.get_parent("shell")  # type: ignore[no-untyped-call]
            self.session.send(self.iopub_socket, kind, content, request)

    def show_progress(self, line: str | None) -> None:
        """A cell has one line of progress, which is rewritten in place."""
        kind = "update_display_data" if self.progress_id else "display_data"
        self.progress_id = self.progress_id or uuid.uuid4().hex
        data = {"text/plain": (line or "").removesuffix("; Ctrl-C stops")}
        self.publish(kind, data=data, metadata={}, transient={"display_id": self.progress_id})

    def show_text(self, name: str, text: str) -> None:
        pieces = PROGRESS.split(text) if name == "stderr" else [text]
        if printed := "".join(pieces[::2]):
            self.publish("stream", name=name, text=printed)
        if len(pieces) > 1:
            self.show_progress(pieces[-2])

    def show_output(self, kind: str, fields: list[bytes]) -> None:
        text = text_of(fields[0])
        data = {"text/plain": text}
        if kind == "complaint":
            self.publish("stream", name="stderr", text=text)
        elif kind == "values":
            if len(fields) > 1:
                data["text/latex"] = f"$\\displaystyle {text_of(fields[1])}$"
            self.publish("execute_result", data=data, metadata={}, execution_count=self.execution_count)
        else:
            data["image/png"] = base64.b64encode(fields[1]).decode()
            if len(fields) > 2:
                data["text/html"] = FRAME.format(html.escape(text), html.escape(text_of(fields[2])))
            self.publish("display_data", data=data, metadata={"image/png": {"width": PICTURE_WIDTH}})

    @contextlib.contextmanager
    def noting_interrupts(self) -> Iterator[None]:
        """A KeyboardInterrupt would leave half a message on the socket."""
        def note(*_: object) -> None:
            if self.process:
                self.process.interrupted = True

        previous = signal.signal(signal.SIGINT, note)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)

    def ask(self, *request: str) -> list[str]:
        with self.noting_interrupts():
            try:
                if not self.process:
                    self.process = Process(self.program, self.show_text, self.show_output)
                return self.process.ask(*request)
            except Ended:
                self.process = None
                raise

    def query(self, *request: str) -> list[str]:
        """If quadchi has ended, the next cell is left to find that out, since only a cell can tell the user."""
        if self.process and self.process.child.poll() is not None:
            return []
        try:
            return self.ask(*request)
        except Ended:
            return []

    async def do_execute(self, code: str, silent: bool, *_: object, **__: object) -> Content:
        self.is_silent = silent
        self.progress_id = None
        try:
            outcome, *details = self.ask("execute", code)
        except Ended as reason:
            outcome, details = "error", [str(reason)]
        if outcome == "done":
            return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": {}}
        shown = ": ".join([RED.format(outcome), *details])
        error = {"ename": outcome, "evalue": "".join(details), "traceback": [shown]}
        self.publish("error", **error)
        return {"status": "error", "execution_count": self.execution_count, **error}

    async def do_complete(self, code: str, cursor_pos: int) -> Content:
        line = code[:cursor_pos].rpartition("\n")[2]
        if reply := self.query("complete", line):
            word, *matches = reply
        else:
            word = re.split("[\"']", line)[-1]
            matches = sorted(path + "/" * os.path.isdir(path) for path in glob.glob(glob.escape(word) + "*"))
        return {"status": "ok", "matches": matches, "cursor_start": cursor_pos - len(word), "cursor_end": cursor_pos,
                "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, *_: object, **__: object) -> Content:
        reply = self.query("inspect", code[:cursor_pos], code[cursor_pos:])
        return {"status": "ok", "found": bool(reply), "data": {"text/plain": reply[0]} if reply else {}, "metadata": {}}

    async def do_is_complete(self, code: str) -> Content:
        status = "".join(self.query("is_complete", code)) or "unknown"
        return {"status": status, "indent": ""} if status == "incomplete" else {"status": status}

    async def do_shutdown(self, restart: bool) -> Content:
        if self.process:
            self.process.stop()
        return {"status": "ok", "restart": restart}


def find_program() -> str | None:
    """The quadchi that came with this file, in the source tree or under a prefix; or else the one on the PATH."""
    above = Path(__file__).resolve().parent.parent
    return shutil.which(f"{above}/quadchi") or shutil.which(f"{above.parent}/bin/quadchi") or shutil.which("quadchi")


def install(program: str, prefix: str | None) -> str:
    command = [sys.executable, os.path.abspath(__file__), "run", "--program", program, "-f", "{connection_file}"]
    with tempfile.TemporaryDirectory() as folder:
        # The copy gets the mode of this folder, and other users may need it.
        os.chmod(folder, 0o755)
        spec = {"argv": command, "display_name": "quadchi", "language": "lua"}
        Path(folder, "kernel.json").write_text(json.dumps(spec, indent=1))
        manager: Any = KernelSpecManager()  # type: ignore[no-untyped-call]
        return str(manager.install_kernel_spec(folder, "quadchi", user=not prefix, prefix=prefix))


def main() -> None:
    parser = argparse.ArgumentParser(description="The Jupyter kernel of quadchi.")
    parser.add_argument("action", choices=["install", "run"], help="install registers it; Jupyter runs it")
    parser.add_argument("--program", default=find_program(), help="the quadchi to use")
    parser.add_argument("--prefix", help="register it under this prefix, such as /usr/local, and not for one user")
    options, for_ipykernel = parser.parse_known_args()
    if options.action == "run":
        QuadchiKernel.program = options.program
        IPKernelApp.launch_instance(argv=for_ipykernel, kernel_class=QuadchiKernel)
        return
    parser.parse_args()
    program = options.program and shutil.which(options.program)
    if not program:
        parser.error("cannot find the program quadchi: build it, or name it with --program")
    try:
        print("Registered the kernel in", install(os.path.abspath(program), options.prefix))
    except OSError as problem:
        sys.exit(f"cannot register the kernel: {problem}")


if __name__ == "__main__":
    main()
