"""How an analysis is run. Every analysis takes these as keywords."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Literal

from members.input.errors import InputError
from members.input.parameters import parameter
from members.records.record import Record
from reports.records.message import message

Method = Literal[
    "auto", "form", "sorm", "monte-carlo", "importance", "adaptive", "subset", "directional", "cornell"
]
Sampling = Literal["random", "lhs", "sobol", "antithetic"]
Progress = Callable[[str, int, int | None], None]
"""Called with the name of a stage, the work done and the work in all, if that is known."""

_SAMPLED = ("monte-carlo", "importance", "cornell")
LEAST_SAMPLES = {"subset": 2000, "adaptive": 10_000}
"""Points a level, over the twenty runs of a simulation. Smaller runs stall, or give a biased β."""


class Options(Record):
    """The first four decide the numbers; the rest decide only what is kept, and where it is computed."""

    method: Method = parameter("Reliability method", default="auto")
    sampling: Sampling = parameter("How the points of a simulation are drawn", default="random")
    samples: int | None = parameter("Size of a simulation", default=None, least=100, most=1e10)
    seed: int = parameter("Seed of every random number", default=0, least=0, most=2**32 - 1)
    calculations: list[str] | Literal["all"] = parameter("Members whose calculation is kept", default=[])
    progress: Progress | None = parameter("Told how the work advances", default=None)
    jobs: int = parameter("Local worker processes", default=1, least=1, most=1024)
    scheduler: str | None = parameter("Address of a Dask scheduler", default=None)
    checkpoint: Path | None = parameter("Folder in which finished chunks are kept", default=None)
    resume: bool = parameter("Whether to go on from the checkpoint", default=False)
    compared: bool = parameter("Whether the run is one of several scenarios", default=False)
    rehearsal: bool = parameter("Whether to stop before any work, once the input is accepted", default=False)

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Cornell's index takes Sobol' points by default: moments gain much from them."""
        fields = super().read(given)
        return {"sampling": "sobol"} | fields if fields.get("method") == "cornell" else fields

    def model_post_init(self, _: Any) -> None:
        if self.scheduler and self.jobs > 1:
            raise InputError("jobs", "a scheduler brings its own workers. Give jobs or scheduler.")
        if self.resume and not self.checkpoint:
            raise InputError("resume", "there is nothing to resume from. Give checkpoint too.")

    @property
    def numerical(self) -> "Options":
        """What a worker needs to know."""
        return Options(method=self.method, sampling=self.sampling, samples=self.samples, seed=self.seed)

    def warnings(self) -> Iterator[str]:
        """What to know of the method, and settings that it has no use for."""
        method, least = self.method, LEAST_SAMPLES.get(self.method, 0)
        if method == "cornell":
            yield message(
                "Cornell's index knows only the mean and deviation of g, so the pf beside it can be far from "
                "the true one. Use it to compare with older calibrations, and the method auto to decide."
            )
        if self.sampling != "random" and method not in _SAMPLED:
            yield message(
                "sampling applies to {methods}; it has no effect on {method}.",
                methods=", ".join(_SAMPLED),
                method=method,
            )
        if self.samples and method in ("auto", "form", "sorm"):
            yield message("samples has no effect on the method {method}.", method=method)
        if self.samples and self.samples < least:
            yield message(
                "The method {method} is biased with so few samples, so it took {least:,} a level.",
                method=method,
                least=least,
            )
