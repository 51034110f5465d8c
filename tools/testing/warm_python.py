"""Runs Python programs in processes that are forked from one with the slow libraries loaded.

Importing scikit-learn, MNE and SciPy takes about three seconds, which is most of a short command.
Nothing of Intenta is loaded beforehand, and each program ends as an ordinary Python does.
"""

import gc
import json
import os
import runpy
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

_LIBRARIES = (
    *("scipy.signal", "scipy.stats", "sklearn.discriminant_analysis", "sklearn.linear_model"),
    *("sklearn.model_selection", "sklearn.pipeline", "pyriemann", "mne.io", "matplotlib.figure"),
    *("jinja2", "pydantic.main", "typer"),
)


class WarmPython:
    """Forks programs until it is closed. Where it cannot, it starts an ordinary Python."""

    def __init__(self) -> None:
        self._server: subprocess.Popen[str] | None = None
        self._free = threading.Lock()

    def run(
        self, arguments: Sequence[object], *, cwd: Path, env: Mapping[str, str]
    ) -> "subprocess.CompletedProcess[str]":
        """Run `python -m MODULE ...` or `python -c CODE ...` in UTF-8, and capture its output."""
        words, env = [str(word) for word in arguments], {"PYTHONUTF8": "1", **env}
        if not (_can_fork(words, env) and self._free.acquire(blocking=False)):
            return subprocess.run(
                [sys.executable, *words],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                cwd=cwd,
                env=env,
            )
        try:
            with tempfile.TemporaryDirectory() as scratch:
                outputs = [Path(scratch, name) for name in ("out", "err")]
                status = self._ask([words, str(cwd), env, [str(path) for path in outputs]])
                out, err = (path.read_text(encoding="utf-8") for path in outputs)
        finally:
            self._free.release()
        return subprocess.CompletedProcess(words, status, out, err)

    def close(self) -> None:
        if self._server is not None:
            with self._server:
                os.killpg(self._server.pid, signal.SIGKILL)
            self._server = None

    def _ask(self, request: list[Any]) -> int:
        self._server = self._server or subprocess.Popen(
            [sys.executable, "-P", "-X", "utf8", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
            start_new_session=True,
        )
        assert self._server.stdin
        assert self._server.stdout
        try:
            print(json.dumps(request), file=self._server.stdin, flush=True)
            return int(self._server.stdout.readline())
        except BaseException:
            self.close()
            raise


def _can_fork(words: list[str], env: Mapping[str, str]) -> bool:
    """Say whether a fork will do. Settings that Python reads as it starts need a new process."""
    early = [name for name in env if name.startswith(("PYTHON", "LD_")) and name != "PYTHONPATH"]
    usual = {**os.environ, "PYTHONUTF8": "1"}
    same = all(env[name] == usual.get(name) for name in early)
    return sys.platform == "linux" and words[0] in ("-m", "-c") and same


def _serve() -> None:
    for library in _LIBRARIES:
        import_module(library)
    gc.freeze()
    for line in sys.stdin:
        if (child := os.fork()) == 0:
            _become(*json.loads(line))
            return
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)


def _become(words: list[str], cwd: str, env: dict[str, str], outputs: list[str]) -> None:
    for descriptor, path in enumerate([os.devnull, *outputs]):
        os.dup2(os.open(path, os.O_RDWR | os.O_CREAT), descriptor)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    sys.path[:0] = [cwd, *filter(None, env.get("PYTHONPATH", "").split(os.pathsep))]
    sys.argv = [words[0], *words[2:]]
    if words[0] == "-m":
        runpy.run_module(words[1], run_name="__main__", alter_sys=True)
    else:
        module = sys.modules["__main__"] = type(sys)("__main__")
        exec(compile(words[1], "<string>", "exec"), vars(module))


if __name__ == "__main__":
    _serve()
