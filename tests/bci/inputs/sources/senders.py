"""Real LSL outlets on loopback: one that a test feeds by hand, and `intenta stream` itself."""

import subprocess
import sys
import threading
import time
import uuid
from contextlib import contextmanager, suppress

import numpy as np
import pylsl

from bci.inputs.sources import open_source
from bci.signal.bridging import spans
from bci.signal.channels import EPOC
from tests.conftest import ROOT

MOTOR = ("C3", "Cz", "C4")
EMOTIV = ("Timestamp", "Counter", "Interpolate", *EPOC, "HardwareMarker", "Markers")
PATIENCE_S = 90


def unique_name():
    return f"test-{uuid.uuid4().hex[:10]}"


def wait_until(condition):
    deadline_s = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline_s, "waited in vain"
        time.sleep(0.01)


class Outlet:
    """Sends `data`, shape (columns, samples), stamped by an even clock unless told otherwise."""

    def __init__(self, labels=MOTOR, *, name=None, rate_hz=128, kind="EEG", unit="uV", **more):
        self.name, self.rate_hz, self.at = name or unique_name(), rate_hz, 0
        source_id = more.get("source_id", "")
        info = pylsl.StreamInfo(self.name, kind, len(labels), rate_hz, "double64", source_id)
        if any(labels):
            channels = info.desc().append_child("channels")
            for label in labels:
                channel = channels.append_child("channel")
                channel.append_child_value("label", label)
                channel.append_child_value("unit", unit)
                channel.append_child_value("type", more.get("channel_type", "EEG"))
                channel.append_child_value("scaling_factor", more.get("scaling_factor", ""))
        self.data = np.random.default_rng(0).normal(0, 15, (len(labels), 60 * 250))
        self.start_s = pylsl.local_clock()
        self.outlet = pylsl.StreamOutlet(info)

    def send(self, count, stamps=None):
        if stamps is None:
            stamps = self.start_s + (self.at + np.arange(count)) / self.rate_hz
        values = np.ascontiguousarray(self.data[:, self.at : self.at + count].T)
        self.at += count
        self.outlet.push_chunk(values, np.asarray(stamps).tolist())

    def greet(self):
        """Send a second of signal as soon as someone listens."""

        def run():
            if self.outlet.wait_for_consumers(PATIENCE_S):
                self.send(self.rate_hz)

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        return thread

    @contextmanager
    def opened(self, spec=None, **options):
        self.greet()
        source = open_source(spec or f"lsl:{self.name}", **options)
        try:
            yield source
        finally:
            source.close()

    @contextmanager
    def running(self, *, speed=1.0, every_s=0.03):
        """Keep sending, by the wall clock."""
        stop, began_s, first = threading.Event(), time.monotonic(), self.at

        def run():
            while not stop.wait(every_s):
                due = first + int((time.monotonic() - began_s) * self.rate_hz * speed)
                if due > self.at:
                    self.send(due - self.at)

        thread = threading.Thread(target=run)
        thread.start()
        try:
            yield self
        finally:
            stop.set()
            thread.join()

    def close(self):
        self.outlet = None


class Reader:
    """Keeps what a source gives, and the place and length of each gap."""

    def __init__(self, source, timeout_s=0.02):
        self.timeout_s = timeout_s
        self.source, self.gaps, self.count, self.chunks = source, [], 0, []

    def until(self, condition, meanwhile=lambda: None):
        deadline_s = time.monotonic() + PATIENCE_S
        while not condition():
            assert time.monotonic() < deadline_s, f"waited in vain after {self.count} samples"
            meanwhile()
            chunk = self.source.read(self.timeout_s)
            if chunk.gap_s:
                self.gaps.append((self.count, chunk.gap_s))
            if chunk.samples_uv.size:
                self.chunks.append(chunk)
                self.count += chunk.samples_uv.shape[1]
        return self

    def up_to(self, count, meanwhile=lambda: None):
        return self.until(lambda: self.count >= count, meanwhile)

    @property
    def bridged(self):
        """The first sample and the length of each span that was filled in."""
        none = (np.zeros(chunk.samples_uv.shape, bool) for chunk in self.chunks)
        masks = [
            n if c.bridged is None else c.bridged for c, n in zip(self.chunks, none, strict=True)
        ]
        return spans(np.hstack(masks).any(axis=0))

    @property
    def samples_uv(self):
        return np.hstack([chunk.samples_uv for chunk in self.chunks])


@contextmanager
def streaming(*args):
    """`intenta stream` in a process of its own, which the test may kill."""
    command = [sys.executable, "-m", "game", "stream", *map(str, args)]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert "Streaming" in process.stdout.readline()
            yield process
        finally:
            with suppress(ProcessLookupError):
                process.kill()
