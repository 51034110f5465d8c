"""One small recording, and that recording as each program would save it."""

import edfio
import h5py
import mne
import numpy as np
import pybv
import scipy.io

from tools.testing import sample_files

RATE = 250
LABELS = ["C3", "Cz", "C4"]
EVENTS = [(1.0, 769), (2.5, 770)]
MARKERS = [(1.0, "769"), (2.5, "770")]


def eeg(channels=3, samples=1000):
    return np.random.default_rng(channels).normal(0, 20, (channels, samples)).round(2)


EEG = eeg()
TIMES = np.arange(1000) / RATE


def codes(samples=1000):
    column = np.zeros(samples)
    column[[250, 625]] = 769, 770
    return column


def found(recording):
    return [(round(marker.time_s, 3), marker.label) for marker in recording.markers]


def said(recording, words):
    return any(words in note for note in recording.notes)


def table(path, top, columns, separator=","):
    """`top` is the lines above the rows."""
    rows = (
        separator.join(x if isinstance(x, str) else f"{x:.15g}" for x in row)
        for row in zip(*columns, strict=True)
    )
    path.write_text("\n".join([*top, *rows]) + "\n", encoding="utf-8")
    return path


def edf(folder, *, unit="uV", values=EEG, more=()):
    signals = [
        edfio.EdfSignal(row, RATE, label=f"EEG {label}-REF", physical_dimension=unit)
        for label, row in zip(LABELS, values, strict=True)
    ]
    notes = [edfio.EdfAnnotation(time_s, None, label) for time_s, label in MARKERS]
    edfio.Edf([*signals, *more], annotations=notes).write(folder / "a.edf")
    return folder / "a.edf"


def bdf(folder):
    signals = [
        edfio.BdfSignal(row, RATE, label=label, physical_dimension="uV")
        for label, row in zip(LABELS, EEG, strict=True)
    ]
    whole = (-8388608, 8388607)
    status = edfio.BdfSignal(codes() + 0x1C0000, RATE, label="Status", physical_range=whole)
    edfio.Bdf([*signals, status]).write(folder / "a.bdf")
    return folder / "a.bdf"


def fif(folder, name="a_raw.fif"):
    info = mne.create_info([*LABELS, "VEOG", "STI 014"], RATE, ["eeg"] * 3 + ["eog", "stim"])
    data = np.vstack([EEG * 1e-6, EEG[0] * 1e-6, codes() * (TIMES < 2)])
    raw = mne.io.RawArray(data, info, first_samp=500, verbose="error")
    raw.set_annotations(mne.Annotations([2.5], [0], ["770"]))
    raw.save(folder / name, verbose="error")
    return folder / name


def brainvision(folder):
    events = [{"onset": round(t * RATE), "description": x, "type": "Comment"} for t, x in MARKERS]
    pybv.write_brainvision(
        data=EEG * 1e-6,
        sfreq=RATE,
        ch_names=LABELS,
        fname_base="a",
        folder_out=folder,
        events=events,
    )
    return folder / "a.vhdr"


def eeglab(folder, *, apart=False, trials=1):
    content = {
        "nbchan": 3,
        "pnts": 1000,
        "trials": trials,
        "srate": float(RATE),
        "data": "a.fdt" if apart else EEG,
        "chanlocs": np.array([(label,) for label in LABELS], [("labels", object)]),
        "event": np.array(
            [(float(code), time_s * RATE + 1) for time_s, code in EVENTS],
            [("type", object), ("latency", object)],
        ),
    }
    scipy.io.savemat(folder / "a.set", {"EEG": content}, appendmat=False)
    if apart:
        EEG.T.astype("<f4").tofile(folder / "a.fdt")
    return folder / "a.set"


def eeglab_hdf5(folder):
    """MATLAB's version 7.3, in which an array of structures holds references."""

    def put(group, name, value):
        text = isinstance(value, str)
        data = np.array([[ord(c)] for c in value], "u2") if text else np.atleast_2d(value).T
        group[name] = data
        group[name].attrs["MATLAB_class"] = np.bytes_("char" if text else "double")
        return group[name]

    lists = {
        "chanlocs/labels": LABELS,
        "event/type": [float(code) for _, code in EVENTS],
        "event/latency": [time_s * RATE + 1 for time_s, _ in EVENTS],
    }
    with h5py.File(folder / "a.set", "w", userblock_size=512) as file:
        top, heap = file.create_group("EEG"), file.create_group("#refs#")
        facts = {"nbchan": 3.0, "pnts": 1000.0, "trials": 1.0, "srate": 250.0, "data": EEG}
        for name, value in facts.items():
            put(top, name, value)
        for name, values in lists.items():
            links = [[put(heap, str(len(heap)), value).ref] for value in values]
            top.create_dataset(name, data=links, dtype=h5py.ref_dtype)
    with (folder / "a.set").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    return folder / "a.set"


def gdf(folder, values=EEG, **how):
    return sample_files.write_gdf(folder / "a.gdf", LABELS, values, RATE, EVENTS, **how)


def bci2000(folder, state="StimulusCode"):
    return sample_files.write_bci2000(folder / "a.dat", LABELS, EEG, RATE, EVENTS, state=state)


def ov(folder, **how):
    return sample_files.write_ov(folder / "a.ov", LABELS, EEG, RATE, EVENTS, **how)


def xdf(folder):
    """The cues come from another computer, whose clock is 500 s ahead."""
    stream = sample_files.xdf_stream
    cues = np.array([601.0, 602.5])
    return sample_files.write_xdf(
        folder / "a.xdf",
        stream(1, "Motion", "Accelerometer", RATE, 100 + TIMES, eeg(6)),
        stream(2, "Amp", "EEG", RATE, 100 + TIMES, EEG, labels=LABELS),
        stream(3, "Cues", "Markers", 0, cues, ["769", "770"], clock_offset_s=-500),
    )


def plain(folder):
    return table(folder / "a.csv", ["Time,C3,Cz,C4,Marker"], [TIMES, *EEG, codes()])


def openvibe_csv(folder):
    ids = [f"{code:g}" if code else "" for code in codes()]
    dates = [f"{time_s}" if code else "" for time_s, code in zip(TIMES, ids, strict=True)]
    lengths = ["0" if code else "" for code in ids]
    top = "Time:250Hz,Epoch,C3,Cz,C4,Event Id,Event Date,Event Duration"
    return table(folder / "a.csv", [top], [TIMES, np.arange(1000) // 32, *EEG, ids, dates, lengths])


def openvibe_old_csv(folder):
    (folder / "run1-stimulations.csv").write_text(
        "Time (s);Identifier;Duration\n1.0;769;0\n2.5;770;0\n"
    )
    top = ["Time (s);C3;Cz;C4;Sampling Rate"]
    return table(folder / "run1-signal.csv", top, [TIMES, *EEG, ["250"] + [""] * 999], ";")


def bench_csv(folder):
    top = "title:a, recorded:01.01.20 10.00.00, sampling:250, subject:b, "
    top += "labels:COUNTER INTERPOLATED C3 Cz C4 GYROX MARKER , chan:7, units:emotiv"
    count = np.arange(1000)
    return table(folder / "a.csv", [top], [count % 129, count * 0, *EEG, count * 0, codes()])


def neuroscan(folder, labels=LABELS, events=None, **how):
    events = [(*event, 0) for event in EVENTS] if events is None else events
    return sample_files.write_neuroscan(folder / "a.cnt", labels, EEG, RATE, events, **how)


def ant(folder, values=EEG, **how):
    return sample_files.write_ant(folder / "a.cnt", LABELS, values, RATE, EVENTS, **how)


def mat(folder, **variables):
    scipy.io.savemat(folder / "a.mat", variables)
    return folder / "a.mat"


def cells(*items):
    """A MATLAB cell array."""
    array = np.empty(len(items), object)
    array[:] = items
    return array


def bbci(folder):
    marks = {"time": [1000.0, 2500.0], "y": np.eye(2), "className": cells("769", "770")}
    return mat(folder, cnt={"x": EEG.T, "fs": RATE, "clab": cells(*LABELS)}, mrk=marks)


def enobio(folder):
    montage = "".join(f"\tChannel {n}: {label}\n" for n, label in enumerate(LABELS, 1))
    (folder / "a.info").write_text(f"EEG sampling rate: 250 Samples/second\n{montage}")
    columns = [*(EEG * 1000).round(), *eeg(3).round(), codes(), 1.6e12 + TIMES * 1000]
    return table(folder / "a.easy", [], columns, "\t")


def in_rows(folder):
    rows = zip(["time", *LABELS, "marker"], [TIMES, *EEG, codes()], strict=True)
    return table(
        folder / "a.csv", [], list(zip(*([name, *row] for name, row in rows), strict=True))
    )


EVERY_KIND = {
    "neuroscan": neuroscan,
    "neuroscan 32 bit": lambda folder: neuroscan(folder, width=4),
    "ant": ant,
    "bbci": bbci,
    "enobio": enobio,
    "channels in rows": in_rows,
    "edf": edf,
    "bdf": bdf,
    "fif": fif,
    "fif.gz": lambda folder: fif(folder, "a_raw.fif.gz"),
    "brainvision": brainvision,
    "eeglab": eeglab,
    "eeglab with fdt": lambda folder: eeglab(folder, apart=True),
    "eeglab 7.3": eeglab_hdf5,
    "gdf 1": lambda folder: gdf(folder, version=1),
    "gdf 1 with a micro sign": lambda folder: gdf(folder, version=1, unit="µV"),
    "gdf 2 in millivolts": lambda folder: gdf(folder, EEG / 1000, unit="mV"),
    "gdf 2 with tags": lambda folder: gdf(folder, tag_blocks=1),
    "bci2000 stimuli": bci2000,
    "bci2000 cursor task": lambda folder: bci2000(folder, "TargetCode"),
    "ov": ov,
    "xdf": xdf,
    "plain": plain,
    "openvibe csv": openvibe_csv,
    "openvibe old csv": openvibe_old_csv,
    "testbench": bench_csv,
}
