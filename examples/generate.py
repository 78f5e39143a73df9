"""Writes the example tables beside this file. All their data is made up, from a fixed seed."""

import csv
import math
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

Row = list[object]


def rings(rng: random.Random) -> Iterator[Row]:
    """A blob inside two rings, which no method based on centres can separate."""
    yield ["x", "y"]
    points = [(rng.gauss(0, 0.22), rng.gauss(0, 0.22)) for _ in range(150)]
    for radius, count in ((1.6, 350), (3.0, 600)):
        for i in range(count):
            angle = 2 * math.pi * (i + rng.uniform(-2, 2)) / count
            distance = rng.gauss(radius, 0.11)
            points.append((distance * math.cos(angle), distance * math.sin(angle)))
    rng.shuffle(points)
    for x, y in points:
        yield [f"{x:.3f}", f"{y:.3f}"]


class Shopper(NamedTuple):
    rows: int
    age: float
    orders: float
    basket: float
    discount: float
    plans: tuple[float, ...]  # the odds of each of PLANS
    channels: tuple[float, ...]
    churn: float


PLANS = ("Free", "Plus", "Premium")
CHANNELS = ("App", "Web", "Store")
SHOPPERS = (
    Shopper(260, 24, 8, 24, 31, (92, 8, 0), (88, 11, 1), 0.42),
    Shopper(220, 40, 42, 86, 14, (4, 90, 6), (14, 84, 2), 0.08),
    Shopper(180, 69, 20, 38, 8, (88, 12, 0), (1, 7, 92), 0.17),
    Shopper(120, 49, 11, 240, 3, (0, 6, 94), (12, 80, 8), 0.04),
)


def customers(rng: random.Random) -> Iterator[Row]:
    """Four kinds of shopper: an id, a date, categories, skewed amounts, gaps, an outcome."""
    yield [
        *("customer_id", "city", "joined", "plan", "channel", "age"),
        *("orders_per_year", "basket_eur", "discount_percent", "churned"),
    ]
    cities = ["Lisbon", "Kraków", "Malmö", "Lyon", "Turin", "Ghent"]
    people = [kind for kind in SHOPPERS for _ in range(kind.rows)]
    rng.shuffle(people)
    for number, kind in enumerate(people, 1001):
        joined = f"{rng.randint(2018, 2025)}-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"
        yield [
            *(f"C{number}", rng.choice(cities), joined),
            *rng.choices(PLANS, kind.plans),
            *rng.choices(CHANNELS, kind.channels),
            max(18, round(rng.gauss(kind.age, 4.5))) if rng.random() > 0.04 else "",
            max(1, round(kind.orders * rng.lognormvariate(0, 0.25))),
            f"{kind.basket * rng.lognormvariate(0, 0.25):.2f}",
            f"{abs(rng.gauss(kind.discount, 1 + kind.discount / 9)):.1f}",
            "yes" if rng.random() < kind.churn else "no",
        ]


def deliveries(rng: random.Random) -> Iterator[Row]:
    """Stops in five neighbourhoods and along a road, and a few far out of town."""
    yield ["stop_id", "latitude", "longitude", "parcels", "late"]
    # A neighbourhood is its stops, its centre, its radius in degrees and its share of late stops.
    areas = [
        (260, 52.372, 4.895, 0.0045, 0.24),
        (180, 52.352, 4.820, 0.0040, 0.08),
        (140, 52.312, 4.965, 0.0040, 0.11),
        (110, 52.405, 4.935, 0.0030, 0.31),
        (90, 52.305, 4.860, 0.0035, 0.05),
    ]
    stops = [
        (rng.gauss(north, radius), rng.gauss(east, 1.6 * radius), late)
        for count, north, east, radius, late in areas
        for _ in range(count)
    ]
    for _ in range(120):
        along = rng.random()
        stops.append((rng.gauss(52.392 + 0.02 * along**2, 0.0008), 4.85 - 0.08 * along, 0.03))
    stops += [(52.09, 5.12, 0.5), (52.63, 4.75, 0.5)]
    rng.shuffle(stops)
    for number, (north, east, late) in enumerate(stops, 1):
        is_late = "yes" if rng.random() < late else "no"
        yield [f"S{number}", f"{north:.5f}", f"{east:.5f}", 1 + int(rng.expovariate(0.5)), is_late]


def sensors(rng: random.Random) -> Iterator[Row]:
    """Vibration in 20 frequency bands, of a machine in six states and under a varying load."""
    bands = 20
    yield [f"db_{50 * (band + 1)}hz" for band in range(bands)]
    states = [(190, [2]), (160, [2, 7]), (130, [5, 15]), (110, [10]), (90, [12, 18]), (70, [0, 16])]
    readings = [peaks for size, peaks in states for _ in range(size)]
    rng.shuffle(readings)
    for peaks in readings:
        load = rng.uniform(10, 18)
        levels = (
            48 - 0.6 * band + sum(load * math.exp(-((band - peak) ** 2) / 3) for peak in peaks)
            for band in range(bands)
        )
        yield [f"{rng.gauss(level, 1.5):.1f}" for level in levels]


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for table in (rings, customers, deliveries, sensors):
        with (folder / f"{table.__name__}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(table(random.Random(1)))


if __name__ == "__main__":
    main()
