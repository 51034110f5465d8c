"""Boards that BrainFlow drives directly, with no other program running."""

from bci.inputs.sources.brainflow.boards import Board, list_boards
from bci.inputs.sources.brainflow.link import open_brainflow
from bci.inputs.sources.brainflow.ports import SerialPort, list_ports

__all__ = ["Board", "SerialPort", "list_boards", "list_ports", "open_brainflow"]
