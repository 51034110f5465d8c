"""Boards that BrainFlow drives directly, with no other program running."""

from bci.computer.ports import SerialPort, list_ports
from bci.inputs.sources.brainflow.boards import Board, list_boards
from bci.inputs.sources.brainflow.link import open_brainflow

__all__ = ["Board", "SerialPort", "list_boards", "list_ports", "open_brainflow"]
