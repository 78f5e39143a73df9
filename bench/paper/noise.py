"""The paper's noise experiment: lines and rings with 0 to 50% of added noise."""

import matplotlib
from matplotlib.figure import Figure

from bench.common import data
from bench.common.page import figure, table
from bench.common.scores import ari
from bench.paper.common import ASC_VARIANTS, Outcome, mean, over_seeds

SHAPES = ("lines", "rings")
PERCENTS = (0, 10, 20, 30, 40, 50)
ASC_SEEDS = 5
PLOT = data.ROOT / "docs" / "images" / "noise.svg"

METHODS: dict[str, dict[str, str]] = {"auto": {"method": "auto"}, "paper": {"method": "paper"}} | {
    "asc, " + " + ".join(variant.values()): {"method": "asc", **variant} for variant in ASC_VARIANTS
}


def curve(shape: str, params: dict[str, str]) -> list[float]:
    seeds = ASC_SEEDS if params["method"] == "asc" else 1
    points = []
    for percent in PERCENTS:
        dataset = data.load(f"noise/{shape}_{percent:02}")
        [runs] = over_seeds(dataset, seeds, [{**params, "clusters": dataset.classes}])
        points.append(mean(ari(dataset.truth, run.labels) for run in runs))
    return points


def draw(curves: dict[str, dict[str, list[float]]]) -> None:
    plot = Figure(figsize=(8.5, 3.4), layout="constrained")
    for axes, shape in zip(plot.subplots(ncols=len(SHAPES), sharey=True), SHAPES, strict=True):
        for label, points in curves[shape].items():
            baseline = label.startswith("asc")
            axes.plot(PERCENTS, points, "--" if baseline else "o-", lw=2 - baseline, label=label)
        axes.set(title=shape, xlabel="added noise, %", ylim=(-0.03, 1.03))
        axes.grid(alpha=0.3)
    plot.axes[0].set_ylabel("ARI")
    plot.legend(*plot.axes[0].get_legend_handles_labels(), loc="outside right center")
    PLOT.parent.mkdir(exist_ok=True)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "kith"}):
        plot.savefig(PLOT, metadata={"Date": None})


def run() -> Outcome:
    curves = {
        shape: {label: curve(shape, params) for label, params in METHODS.items()}
        for shape in SHAPES
    }
    draw(curves)
    rows = ([label, *(figure(mean(curves[shape][label])) for shape in SHAPES)] for label in METHODS)
    return Outcome({"noise": table(["mean ARI over the six levels", *SHAPES], rows)})
