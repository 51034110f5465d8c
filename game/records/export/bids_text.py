"""The descriptions inside an exported BIDS data set, which are in English by convention."""

README = """Motor imagery sessions recorded with Intenta, a rehabilitation game.

Each ses- folder is one visit, numbered in order. The task label gives the kind of session
(calibration or play), the classes cued, and whether they were imagined, attempted or executed.

The acq- label says where the signal came from. Only acq-eeg was recorded live from the participant.
acq-sim is simulated, and acq-replay was replayed or imported from a file.

Muscle channels have the type EMG, and share a run's file and clock with its EEG, if it has any.
An electrode that the decoder went without has the status bad.

Samples are unfiltered, in microvolts. Subject labels are random. No name, note or date is included.
Add the authors, the licence and the EEG reference before sharing this data set.
"""

KINDS = {
    "calibration": "Cued trials without feedback, to train a decoder.",
    "play": "A game in which a decoded command moves what is on the screen.",
}

INSTRUCTIONS = {
    "Imagined": "Imagine the cued movement, and keep still. At rest, imagine none.",
    "Attempted": "Try to make the cued movement. At rest, keep still.",
    "Executed": "Make or attempt the cued movement. At rest, keep still.",
}

FOCUSES = {
    "any": "The decoder used all the EEG electrodes.",
    "motor": "The decoder used the EEG of the sensorimotor cortex.",
    "muscle": "The decoder used the EMG.",
    "both": "The decoder used the EEG of the sensorimotor cortex and the EMG together.",
}

CHANNEL_COLUMNS = ("name", "type", "units", "status", "status_description")

ORIGINS = {
    "eeg": "The participant's own signal, live.",
    "sim": "A simulated signal, not the participant's.",
    "replay": "A signal replayed or imported from a file.",
    "keyboard": "The keyboard, not the EEG.",
    "mouse": "The mouse, not the EEG.",
    "gamepad": "A gamepad, not the EEG.",
    "switch": "A switch, not the EEG.",
}

PARTICIPANTS = {
    "affected_side": {
        "Description": "The side of the body that is affected.",
        "Levels": {"left": "Left", "right": "Right", "both": "Both sides"},
    }
}

EVENTS = {
    "trial_type": {
        "Description": "The class cued, or BAD_ and the reason for a span to leave out. A label "
        "that starts with bridged marks a short loss of signal, whose samples were filled in."
    },
    "sample": {"Description": "The onset in samples, counted from 0."},
    "response_time": {"Description": "From the cue to the command.", "Units": "s"},
    "result": {
        "Description": "How the trial ended.",
        "Levels": {
            "hit": "The cued command.",
            "wrong": "Another command.",
            "miss": "No command.",
            "assisted": "The game completed the movement.",
            "held": "A rest trial without a command.",
            "moved": "A rest trial with a command.",
            "recorded": "A calibration trial, which is not judged.",
            "void": "Cut by a pause or by lost signal.",
        },
    },
    "origin": {"Description": "The input that ended the trial.", "Levels": ORIGINS},
    "command": {"Description": "The command that ended the trial."},
}

EVENT_COLUMNS = ("onset", "duration", *EVENTS)
