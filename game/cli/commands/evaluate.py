"""`intenta evaluate`: compares decoders on a researcher's own recordings."""

import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from bci.errors import BciError, StorageError
from game.cli.options import Classes, JsonFlag, Reading, parse_classes, with_groups
from game.cli.printing import print_json, progress_bar, warn

if TYPE_CHECKING:
    from bci.analysis.evaluation import Evaluation
    from bci.signal.recording import Recording

_PICTURES = (".png", ".svg", ".pdf")


_Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE...", help="Recordings, oldest first, or a BIDS folder."),
]
_Decoders = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="A decoder or learner, several with commas, or all."),
]
_Focuses = Annotated[
    str | None,
    typer.Option(metavar="LIST", help="The learner's focus: any, motor, muscle, both or all."),
]
_Hand = Annotated[
    Literal["left", "right"], typer.Option(help="The hand that close, open and wrist mean.")
]
_Luck = Annotated[
    float | None,
    typer.Option(metavar="SHARE", help="The learner's limit on luck; 0.12 by default."),
]
_Attention = Annotated[
    bool, typer.Option("--attention", help="Score again with only attention following the cues.")
]
_Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The attention test's seed.")]
_Channels = Annotated[
    str | None,
    typer.Option(metavar="LIST", help="Electrodes with commas, or epoc-14, epoc-12 or epoc-8."),
]
_Split = Annotated[
    Literal["trial", "run"] | None,
    typer.Option(help="Hold out whole trials (the default), or one file at a time."),
]
_Folds = Annotated[int | None, typer.Option(metavar="K", help="Folds by trial; 5 by default.")]
_Tests = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="Test on this file, and train on the others. Repeatable."),
]
_Length = Annotated[float, typer.Option("--trial-s", metavar="S", help="A trial's length.")]
_Paced = Annotated[
    bool, typer.Option(help="Score commands too, where there is rest. Several times slower.")
]
_Strictness = Annotated[
    float | None, typer.Option(metavar="N", help="The false commands a minute to aim at.")
]
_Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Processes; one a core.")]
_Csv = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the table as CSV.")]
_Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Write a PNG, SVG or PDF plot.")]
_Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Write evaluation.json, .csv and .png into this folder."),
]


@with_groups
def evaluate(
    files: _Files,
    classes: Classes = None,
    decoder: _Decoders = None,
    focus: _Focuses = None,
    side: _Hand = "right",
    luck: _Luck = None,
    attention: _Attention = False,
    seed: _Seed = 0,
    channels: _Channels = None,
    by: _Split = None,
    folds: _Folds = None,
    test: _Tests = None,
    trial_s: _Length = 4.0,
    self_paced: _Paced = True,
    false_per_min: _Strictness = None,
    *,
    reading: Reading,
    jobs: _Jobs = None,
    csv: _Csv = None,
    plot: _Plot = None,
    out: _Out = None,
    as_json: JsonFlag = False,
) -> None:
    """Score decoders and the learner on recordings: accuracy, control and the attention test."""
    if (test and (by or folds is not None)) or (by == "run" and folds is not None):
        raise BciError("--folds, --by run and --test are three ways to split. Choose one.")
    outputs = _outputs(csv, plot, out, inputs=[*files, *(test or [])])

    from bci.analysis import evaluation
    from bci.decoding.commands import FALSE_PER_MIN
    from bci.decoding.learning.learner import LUCK
    from bci.inputs.formats import recordings_in

    training = [reading.read(path) for path in recordings_in(files)]
    with _progress() as progress:
        found = evaluation.evaluate(
            training,
            classes=_classes(classes, training[0]),
            decoders=decoder or ("learner" if focus else "default"),
            focus=focus,
            side=side,
            luck=LUCK if luck is None else luck,
            attention=attention,
            seed=seed,
            by=by or "trial",
            folds=5 if folds is None else folds,
            test=[reading.read(path) for path in recordings_in(test or [])],
            channels=channels,
            trial_s=trial_s,
            self_paced=self_paced,
            false_per_min=FALSE_PER_MIN if false_per_min is None else false_per_min,
            jobs=jobs,
            progress=progress,
        )
    # Printed first, so that a full disk does not cost the result.
    if as_json:
        print_json(found.as_json())
    else:
        print(found.as_text())
    for warning in found.warnings:
        warn(warning)
    if found.left_out:
        warn(f"Trials left out as cut short or marked bad: {found.left_out}.")
    for path, kind in outputs:
        _write(found, path, kind)


def _classes(text: str | None, recording: "Recording") -> dict[str, str]:
    if text:
        return parse_classes(text)
    from bci.decoding.live.electrodes import listed
    from bci.signal.trials import check_markers

    check_markers([recording], {})
    markers = listed(sorted({marker.label for marker in recording.markers}))
    raise BciError(
        "Say which marker cues each class, as in --classes left=T1,right=T2,rest=T0. "
        f"The first file's markers: {markers}."
    )


def _outputs(
    csv: Path | None, plot: Path | None, out: Path | None, *, inputs: Sequence[Path]
) -> list[tuple[Path, str]]:
    """List each file to write with its kind, and check it now, as the work may take minutes."""
    if plot and plot.suffix.lower() not in _PICTURES:
        raise BciError(f"--plot cannot write {plot.name}. End the name in {', '.join(_PICTURES)}.")
    outputs = [(path, kind) for path, kind in ((csv, "csv"), (plot, "plot")) if path]
    if out:
        endings = {"json": "json", "csv": "csv", "png": "plot"}
        outputs += [(out / f"evaluation.{ending}", kind) for ending, kind in endings.items()]
    for path, kind in outputs:
        # os.path answers False where pathlib raises, as for a name that is too long.
        there = next(p for p in (path, *path.absolute().parents) if os.path.exists(p))  # noqa: PTH110
        if there.is_dir() == (there == path) or not os.access(there, os.W_OK):
            raise BciError(f"{path} cannot be written. Choose a file in a folder of your own.")
        if there == path and (
            any(given.exists() and path.samefile(given) for given in inputs)
            or (kind == "csv" and not _is_table(path))
        ):
            raise BciError(f"{path} is not an earlier result, so it is kept. Choose another name.")
    return outputs


def _is_table(path: Path) -> bool:
    """Say whether a CSV file is an earlier result, and not a recording that must be kept."""
    if not path.is_file() or not os.access(path, os.R_OK):
        return True
    with path.open("rb") as file:
        start = file.read(32)
    return not start or b"decoder" in start


def _write(found: "Evaluation", path: Path, kind: str) -> None:
    from bci.analysis.evaluation import plot

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if kind == "plot":
            plot(found).savefig(path)
        else:
            text = found.as_csv() if kind == "csv" else json.dumps(found.as_json(), indent=2)
            path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise StorageError(
            f"{path} cannot be written: {error.strerror}. Choose another place."
        ) from error
    warn(f"Wrote {path}")


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """Show progress: a bar on a terminal, or in a log a line for each tenth of the work."""

    def line(done: int, total: int) -> None:
        if 10 * done // total > 10 * (done - 1) // total:
            warn(f"Folds done: {done} of {total}")

    with progress_bar("Evaluating") as bar:
        yield (lambda done, total: bar(done / total)) if sys.stderr.isatty() else line
