"""The kernel, registered in a scratch folder and driven by Jupyter's own client. QUADCHI names the program."""

from __future__ import annotations

import base64
import html.parser
import os
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from jupyter_client.manager import start_new_kernel

ROOT = Path(__file__).resolve().parents[2]
# Seconds after which a kernel counts as hung.
PATIENCE = 60
ENDLESS = "euler{ %s, space = 'sphere' }" % ", ".join(f"random_form(40, {{ seed = {seed} }})" for seed in range(8))

Content = dict[str, Any]


class Cell(NamedTuple):
    reply: Content
    outputs: list[Content]

    def shown(self, form: str) -> list[str]:
        return [output["data"][form] for output in self.outputs if form in output.get("data", {}) and
                not output.get("transient")]

    def printed(self, stream: str = "stdout") -> str:
        return "".join(output["text"] for output in self.outputs if output.get("name") == stream)


class Elements(html.parser.HTMLParser):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.found: list[tuple[str, dict[str, str | None]]] = []
        self.feed(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.found.append((tag, dict(attrs)))


class KernelTest(unittest.TestCase):
    folder: str
    manager: Any
    client: Any

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = cls.enterClassContext(tempfile.TemporaryDirectory())
        os.environ.update(JUPYTER_DATA_DIR=cls.folder, IPYTHONDIR=cls.folder)
        subprocess.run([sys.executable, ROOT / "repl/kernel.py", "install", "--program", os.environ["QUADCHI"]],
                       check=True, stdout=subprocess.DEVNULL)
        cls.manager, cls.client = start_new_kernel(PATIENCE, "quadchi", cwd=cls.folder)
        cls.addClassCleanup(cls.manager.shutdown_kernel)
        cls.addClassCleanup(cls.client.stop_channels)

    def cell(self, code: str, interrupt_at: Callable[[Content], object] | None = None, silent: bool = False) -> Cell:
        outputs: list[Content] = []

        def keep(message: Content) -> None:
            nonlocal interrupt_at
            if message["msg_type"] not in ("status", "execute_input"):
                outputs.append(message["content"])
                if interrupt_at and interrupt_at(message["content"]):
                    interrupt_at = None
                    self.manager.interrupt_kernel()

        reply = self.client.execute_interactive(code, silent=silent, output_hook=keep, timeout=PATIENCE,
                                                stop_on_error=False)
        return Cell(reply["content"], outputs)

    def values(self, code: str) -> list[str]:
        cell = self.cell(code)
        self.assertEqual(cell.reply["status"], "ok", cell.reply)
        return cell.shown("text/plain")

    def answer(self, request: str, *arguments: object) -> Any:
        getattr(self.client, request)(*arguments)
        return self.client.get_shell_msg(timeout=PATIENCE)["content"]

    def test_the_papers_notebook(self) -> None:
        notebook = nbformat.read(ROOT / "examples/paper.ipynb", 4)  # type: ignore[no-untyped-call]
        nbformat.validate(notebook)
        self.assertEqual(notebook.metadata.kernelspec.name, "quadchi")
        cells = [self.cell(cell.source) for cell in notebook.cells if cell.cell_type == "code"]
        self.assertEqual({(cell.reply["status"], cell.printed("stderr")) for cell in cells}, {("ok", "")})
        band, picture, matrix, arc, signs, layers, chi, page, betti, caps = cells
        self.assertIn(r"\in S^{2}", band.shown("text/latex")[0])
        self.assertIn("in S^2", band.shown("text/plain")[0])
        self.assertEqual(base64.b64decode(picture.shown("image/png")[0])[:4], b"\x89PNG")
        self.assertIn(r"\begin{array}{ccc}", matrix.shown("text/latex")[0])
        self.assertIn("0 - 0      1       1    0  (-1, -1)", signs.shown("text/plain")[1])
        self.assertIn("1 & 1 & 1", layers.shown("text/latex")[0])
        self.assertEqual(chi.shown("text/plain"), ["0\t0\t0"])
        self.assertIn("1 & 1 & 1 & 0", page.shown("text/latex")[0])
        self.assertEqual(betti.shown("text/plain"), ["(1, 1)\t(2)"])
        for moving in arc, caps:
            [(tag, attributes)] = Elements(moving.shown("text/html")[0]).found
            self.assertEqual((tag, attributes["sandbox"]), ("iframe", "allow-scripts"))
            self.assertIn("<canvas", str(attributes["srcdoc"]))

    def test_cells_are_read_as_at_the_prompt(self) -> None:
        self.assertEqual(self.values("local n = 20\nn + 1;\nans\n  * 2\n{ 1, 'a' }"), ["42", '{1, "a"}'])
        self.assertEqual(self.values("quadchi> n\n20"), ["20"])
        self.assertEqual(self.values("io.read()"), ["nil"])
        self.assertEqual(self.cell("n = 5 print(n)\nn", silent=True).outputs, [])
        large = self.cell("identity(300)")
        self.assertIn("(shortened from", large.shown("text/plain")[0])
        self.assertEqual(large.shown("text/latex"), [])

    def test_an_error_ends_the_cell_with_a_hint(self) -> None:
        cell = self.cell("n = 1\nbetti(x^2 + y^2 = 1)\nn = 2")
        self.assertEqual(cell.reply["status"], "error")
        self.assertIn("goes in quotes", cell.outputs[0]["traceback"][0])
        self.assertEqual(self.values("n"), ["1"])

    def test_completion(self) -> None:
        self.values("S = set 'x = 0'")
        code = "n = 1\nprint('é𝔸', S:be)"
        reply = self.answer("complete", code, len(code) - 1)
        self.assertEqual((reply["matches"], code[reply["cursor_start"]:reply["cursor_end"]]), (["S:betti"], "S:be"))
        Path(self.folder, "system.txt").touch()
        self.assertEqual(self.answer("complete", "read_set 'sys")["matches"], ["system.txt"])
        self.assertEqual(self.answer("complete", "nothing_so_named")["matches"], [])

    def test_help_and_inspection(self) -> None:
        self.assertIn("euler(S [, options])", self.cell("?euler").printed())
        for code, cursor in ("euler_bm(S)", 3), ("euler_bm(set(a), ", 17), ("set(a):euler_bm", 15):
            self.assertIn("Borel-Moore", self.answer("inspect", code, cursor)["data"]["text/plain"])
        self.assertFalse(self.answer("inspect", "nothing_so_named", 3)["found"])

    def test_is_complete(self) -> None:
        for code, status in ("for i = 1, 2 do", "incomplete"), ("f(1,", "incomplete"), ("?euler", "complete"):
            self.assertEqual(self.answer("is_complete", code)["status"], status)

    def test_output_is_in_order_whatever_its_bytes(self) -> None:
        cell = self.cell("io.write 'a';\nos.execute 'echo b; cat';\nprint 'c'\n1\nio.write '\\0\\255é';\n"
                         "rat(math.pi);\nprint 'd'\n2")
        texts = "".join(output.get("text") or output["data"]["text/plain"] for output in cell.outputs
                        if not output.get("transient"))
        self.assertRegex(texts, "^ab\nc\n1\0\ufffdéquadchi: warning: [^\n]*\nd\n2$")
        self.assertIn("warning", cell.printed("stderr"))
        self.assertEqual(self.cell("for i = 1, 50000 do print(i) end").printed().split(),
                         [str(i) for i in range(1, 50001)])

    def test_text_stays_text(self) -> None:
        self.values(r"""text = [["><b>$\href{a}{b}$ **c**]]""")
        for code in "text", "{ text }", "print(text)", "set 'x = 0', text":
            for output in self.cell(code).outputs:
                self.assertLessEqual(set(output.get("data", {})), {"text/plain"})
        table = self.cell("require 'quadchi'.rows{ { [text] = text } }").shown("text/latex")[0]
        self.assertNotRegex(table[1:-1], r"\\href|<b>|[^\\]\$")
        frame = self.cell("plot('x^2 + y^2 <= 1', { title = text, moving = true })").shown("text/html")[0]
        [(_, attributes)] = Elements(frame).found
        self.assertNotIn("b", dict(Elements(str(attributes["srcdoc"])).found))

    def test_an_interrupt_loses_no_variable(self) -> None:
        self.values("kept = set 'x^2 = 1'")
        for endless in "while true do pcall(tostring, 1) end", "while true do os.execute 'sleep 1' end":
            cell = self.cell(f"print 'began'\n{endless}\nkept = nil", lambda output: output.get("text"))
            self.assertEqual(cell.reply["ename"], "interrupted")
        self.manager.interrupt_kernel()
        self.assertEqual(self.values("kept:euler()"), ["2"])

    def test_progress_is_shown_and_erased(self) -> None:
        cell = self.cell("kept = 7\n" + ENDLESS, lambda output: output.get("transient"))
        self.assertRegex(cell.outputs[0]["data"]["text/plain"], r"^\d+ s: \w")
        self.assertEqual((cell.outputs[-2]["data"], cell.reply["ename"]), ({"text/plain": ""}, "interrupted"))
        self.assertEqual(self.values("kept, euler 'x*y >= 1'"), ["7\t2"])

    def test_the_end_of_quadchi_is_reported(self) -> None:
        for code, report in ("os.exit(3)", "exited with status 3"), ("os.execute 'kill -KILL $PPID'", "was killed"):
            cell = self.cell(f"lost = 1\nprint 'last words'\n{code}")
            self.assertEqual(cell.printed(), "last words\n")
            self.assertIn(report, cell.reply["evalue"])
            self.assertEqual(self.values("lost"), ["nil"])


if __name__ == "__main__":
    unittest.main()
