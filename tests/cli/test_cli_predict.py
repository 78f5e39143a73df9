"""`kith fit --model` and `kith predict`: the file, confidence, drift and long input."""

import csv
import gzip
import io
import json
import os
from pathlib import Path

import numpy as np
import pytest

from tests.cli.command import CUSTOMERS, ROOT, as_csv, blobs, fit, kith, strict_json

DATA = Path(os.environ.get("KITH_DATASETS", ROOT.parent / "shared/data"))
NUMERIC = sorted(DATA.glob("numeric/*.csv"))
SHOP = ["recency", "visits", "money", "plan"]


@pytest.fixture
def model(tmp_path):
    return tmp_path / "model.kith"


def predict(model, table, *flags):
    done = kith("predict", model, "-", *flags, stdin=table)
    assert (done.returncode, done.stderr) == (0, b"")
    return strict_json(done.stdout)


def refusal(model, table, *flags, status=1):
    done = kith("predict", model, "-", *flags, stdin=table)
    assert (done.returncode, done.stdout) == (status, b""), done.stderr
    return done.stderr.decode()


def shop(seed, rows=600):
    """Three kinds of customer, with numbers of unlike units and a category."""
    random = np.random.default_rng(seed)
    kind = np.arange(rows) % 3
    table = np.empty((rows, 4), object)
    table[:, 0] = (random.normal(60 + 90 * kind, 12)).round(2)
    table[:, 1] = (random.normal(40 - 12 * kind, 2)).round(2)
    table[:, 2] = (random.lognormal(7 - kind, 0.2)).round(2)
    table[:, 3] = np.array(["gold", "plus", "free"])[(kind + (random.random(rows) < 0.1)) % 3]
    return table


@pytest.fixture(scope="module")
def shop_model(tmp_path_factory):
    path = tmp_path_factory.mktemp("shop") / "model.kith"
    return path, fit(as_csv(shop(0), SHOP), "--clusters", 3, "--model", path)["result"]


@pytest.mark.parametrize("method", ["auto", "paper", "asc", "spectralnet"])
def test_a_model_gives_the_fitted_rows_their_labels(model, method):
    table = as_csv(blobs()[0])
    result = fit(table, "--method", method, "--clusters", 3, "--model", model)["result"]
    answer = predict(model, table)
    assert (answer["labels"], answer["names"]) == (result["labels"], result["names"])
    assert answer["drift"] == {"verdict": "none", "outside": 0, "columns": [], "shifts": []}


def fitted_confidence(table, *flags):
    done = kith("fit", "-", "--format", "csv", *flags, stdin=table)
    assert done.returncode == 0, done.stderr
    return [float(row["confidence"]) for row in csv.DictReader(io.StringIO(done.stdout.decode()))]


@pytest.mark.parametrize("rows", [1500, 60_000])
def test_confidence_means_the_same_for_new_rows_and_falls_with_distance(model, rows):
    points = np.random.default_rng(1).normal(size=(rows, 3)) + 3 * (np.arange(rows) % 3)[:, None]
    fitted = np.mean(fitted_confidence(as_csv(points), "--clusters", 3, "--model", model))
    for hair in (0, 1e-4):
        moved = predict(model, as_csv(points + hair))["confidence"]
        assert np.mean(moved) == pytest.approx(fitted, abs=0.02)
    away = predict(model, as_csv([[-step, -step, -step] for step in (0, 5, 10, 100)]))["confidence"]
    assert away == sorted(away, reverse=True) and away[0] > 0.7 and away[2] < 0.1


def test_rows_may_lack_a_column_or_hold_a_new_category(shop_model):
    model, result = shop_model
    rows = shop(0)
    whole = predict(model, as_csv(rows, SHOP))
    lacking = predict(model, as_csv(rows[:, [0, 2, 3]], ["recency", "money", "plan"]))
    assert np.mean(np.equal(lacking["labels"], result["labels"])) > 0.9
    assert np.mean(lacking["confidence"]) < np.mean(whole["confidence"])
    assert lacking["drift"]["columns"][0] == "visits"
    rows[:, 3] = "trial"
    assert np.mean(np.equal(predict(model, as_csv(rows, SHOP))["labels"], result["labels"])) > 0.9


def in_pence(rows):
    rows[:, 2] *= 100


def swap_columns(rows):
    rows[:, [0, 1]] = rows[:, [1, 0]]


def add_category(rows):
    rows[np.random.default_rng(0).permutation(len(rows))[: len(rows) // 3], 3] = "trial"


@pytest.mark.parametrize(
    ("spoil", "columns"),
    [(in_pence, {"money"}), (swap_columns, {"recency", "visits"}), (add_category, {"plan"})],
)
def test_spoilt_columns_are_strong_drift_and_are_named(shop_model, spoil, columns):
    rows = shop(1)
    assert predict(shop_model[0], as_csv(rows, SHOP))["drift"]["verdict"] == "none"
    spoil(rows)
    answer = predict(shop_model[0], as_csv(rows, SHOP))
    assert (answer["drift"]["verdict"], set(answer["drift"]["columns"])) == ("strong", columns)
    warning = next(w["detail"] for w in answer["warnings"] if w["code"] == "strong_drift")
    assert all(f'"{column}"' in warning for column in columns)


def test_a_few_rows_have_no_drift(shop_model):
    assert predict(shop_model[0], as_csv(shop(1, 29), SHOP))["drift"] is None


@pytest.mark.skipif(not NUMERIC, reason="needs the tables of ../shared/data/numeric")
@pytest.mark.parametrize("path", NUMERIC, ids=lambda path: path.stem)
def test_a_random_half_has_not_drifted_from_the_other(model, path):
    """KITH_DRIFT_DRAWS=20 gives the whole measure, on the large tables too."""
    draws = int(os.environ.get("KITH_DRIFT_DRAWS", "1"))
    if draws == 1 and path.stat().st_size > 500_000:
        pytest.skip("a large table, for KITH_DRIFT_DRAWS=20")
    header, *lines = path.read_text().splitlines()
    verdicts = []
    for seed in range(draws):
        order = np.random.default_rng(seed).permutation(len(lines))
        halves = ["\n".join([header, *(lines[i] for i in order[s::2]), ""]) for s in (0, 1)]
        fit(halves[0], "--truth", "label", "--clusters", 2, "--model", model)
        verdicts.append(predict(model, halves[1])["drift"]["verdict"])
    assert verdicts.count("none") >= draws - draws // 20


def test_another_cut_lies_within_the_coarser_one(model):
    table = as_csv(blobs((50, 40, 30, 20))[0])
    fine = fit(table, "--clusters", 4, "--model", model)["result"]["labels"]
    coarse = predict(model, table, "--clusters", 2)
    assert set(coarse["labels"]) == {0, 1} and len(coarse["names"]) == 2
    assert len(set(zip(fine, coarse["labels"], strict=True))) == 4
    assert "cannot be cut into 999" in refusal(model, table, "--clusters", 999)


def test_the_id_is_inherited_and_the_file_holds_no_ids(model):
    result = fit(CUSTOMERS, "--id", "customer_id", "--model", model)["result"]
    assert predict(model, CUSTOMERS.read_bytes())["ids"] == result["ids"]
    assert not any(name.encode() in model.read_bytes() for name in result["ids"])


def test_csv_is_the_users_table_with_its_clusters(shop_model):
    model, result = shop_model
    rows = [[*row, "=1+1"] for row in shop(0)[:5]]
    for flags, note in [((), "'=1+1"), (("--escape", "false"), "=1+1")]:
        table = as_csv(rows, [*SHOP, "note"])
        done = kith("predict", model, "-", "--format", "csv", *flags, stdin=table)
        labelled = list(csv.DictReader(io.StringIO(done.stdout.decode())))
        assert [int(row["cluster"]) for row in labelled] == result["labels"][:5]
        assert (labelled[0]["plan"], labelled[0]["note"]) == (rows[0][3], note)


@pytest.mark.parametrize("form", ["csv", "jsonl.gz"])
def test_a_file_past_the_limit_is_read_in_pieces(model, tmp_path, form):
    points, truth = blobs()
    fit(as_csv(points), "--clusters", 3, "--model", model)
    note, copies = 'a "long",\nnote ' + "x" * 1000, 250
    if form == "csv":
        quoted = '"' + note.replace('"', '""') + '"'
        header, body = as_csv([[*point, quoted] for point in points], ["x1", "x2", "note"]).split(
            "\n", 1
        )
        data = f"{header}\n{body * copies}".encode()
    else:
        lines = "".join(json.dumps({"x1": x, "x2": y, "note": note}) + "\n" for x, y in points)
        data = gzip.compress(lines.encode() * copies, 1)
    (path := tmp_path / f"long.{form}").write_bytes(data)
    done = kith("predict", model, path, "--max-bytes", "20M")
    assert strict_json(done.stdout)["labels"] == truth * copies, done.stderr


@pytest.mark.parametrize("reduce", ["none", "auto"])
def test_the_file_stops_growing_with_the_rows(model, reduce):
    points, truth = blobs((30_000, 20_000, 10_000))
    fit(as_csv(points), "--clusters", 3, "--reduce", reduce, "--model", model)
    assert model.stat().st_size < 32_768 * (2 * 8 + 97) + 100_000
    assert predict(model, as_csv(points[::50]))["labels"] == truth[::50]


def test_a_damaged_file_is_refused(shop_model, model):
    whole = shop_model[0].read_bytes()
    table = as_csv(shop(1, 3), SHOP)
    for place in np.random.default_rng(0).integers(8, len(whole), 12):
        model.write_bytes(whole[:place] + bytes([whole[place] ^ 4]) + whole[place + 1 :])
        assert "damaged" in refusal(model, table)
    model.write_bytes(whole[:-8])
    assert "cut short" in refusal(model, table)
    assert "not a model file" in refusal(CUSTOMERS, table)


def test_flags_of_a_fit_are_refused(shop_model):
    assert "no flag --scale" in refusal(shop_model[0], "", "--scale", "log", status=2)
