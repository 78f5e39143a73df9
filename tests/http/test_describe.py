"""Names, profiles, rows, the map and the report, held against pandas and the table itself."""

import io
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pandas
import pytest

from tests.support.daemon import ROOT, run_kith

SIZES = [150, 100, 60]
GROUPS = np.repeat(np.arange(3), SIZES)
MARKUP = "<img src=x>&amp;"


def shoppers():
    random = np.random.default_rng(0)
    table = pandas.DataFrame(
        {
            "customer": [f"C-{number:04}" for number in range(len(GROUPS))],
            "plan": np.array(["Basic", "Plus", "Gold"])[GROUPS],
            "tenure": random.normal(np.array([10, 40, 70])[GROUPS], 2).round().astype(int),
            "spend": random.normal(np.array([2000, 9000, 5000])[GROUPS], 150).round(2),
            "churned": np.where(random.random(len(GROUPS)) < 0.5 - 0.2 * GROUPS, "yes", "no"),
            "joined": pandas.Timestamp("2020-01-01") + pandas.to_timedelta(GROUPS * 366, "D"),
        }
    )
    table.loc[::25, "spend"] = np.nan
    return table


def run(daemon, table, **params):
    reply = daemon.post("/v2/cluster", table.to_csv(index=False).encode(), params=params)
    assert reply.status_code == 200, reply.text
    return reply.json()


def view(daemon, job, part, **params):
    reply = daemon.get(f"/v2/jobs/{job['id']}/{part}", params=params)
    assert reply.status_code == 200, reply.text
    return reply


def points_of(daemon, job, **params):
    content = view(daemon, job, "points", **params).content
    length = int.from_bytes(content[4:8], "little")
    header = json.loads(content[8 : 8 + length])
    places = np.frombuffer(content, "<f4", 2 * header["count"], 8 + length).reshape(2, -1).T
    return header, places


@pytest.fixture(scope="module")
def job(daemon):
    found = run(daemon, shoppers(), clusters=3, id="customer", ignore="churned")
    assert found["result"]["labels"] == GROUPS.tolist()
    return found


def test_profiles_have_the_medians_and_shares_of_every_column(daemon, job):
    profiles = pandas.read_csv(io.StringIO(view(daemon, job, "profile", format="csv").text))
    table = shoppers()
    assert profiles["name"].tolist() == [*job["result"]["names"], "All rows"]
    parts = [*(table[cluster == GROUPS] for cluster in range(3)), table]
    for (_, line), rows in zip(profiles.iterrows(), parts, strict=True):
        assert line["size"] == len(rows)
        assert line["churned=yes"] == pytest.approx((rows.churned == "yes").mean(), abs=1e-4)
        assert line["plan=Plus"] == pytest.approx((rows.plan == "Plus").mean(), abs=1e-4)
        assert line["spend (missing)"] == pytest.approx(rows.spend.isna().mean(), abs=1e-4)
        assert line["spend (mean)"] == pytest.approx(rows.spend.mean(), rel=1e-5)
        assert line["spend (median)"] == pytest.approx(rows.spend.median())
        assert line["tenure (median)"] == rows.tenure.median()
    assert profiles["joined (median)"][1] == "2021-01-01"


def test_a_profile_says_what_was_clustered_and_how_much_it_explains(daemon, job):
    columns = {
        one["column"]: one for one in view(daemon, job, "profile").json()["overall"]["summary"]
    }
    clustered = [name for name, column in columns.items() if column["clustered"]]
    assert clustered == ["plan", "tenure", "spend"]
    assert (columns["joined"]["kind"], "customer" in columns) == ("time", False)
    churn = (shoppers().churned == "yes").astype(float)
    explained = churn.groupby(GROUPS).transform("mean").var() / churn.var()
    assert columns["churned"]["explained"] == pytest.approx(explained, abs=1e-4)


def test_weighted_rows_count_in_full(daemon):
    table = shoppers().assign(times=np.arange(len(GROUPS)) % 4 + 1)
    job = run(daemon, table, clusters=3, weight="times", ignore="churned")
    overall = pandas.read_csv(io.StringIO(view(daemon, job, "profile", format="csv").text)).iloc[-1]
    repeated = table.loc[table.index.repeat(table.times)]
    assert overall["tenure (median)"] == repeated.tenure.median()
    assert overall["churned=yes"] == pytest.approx((repeated.churned == "yes").mean(), abs=1e-4)


def meets(table, phrase):
    if level := re.fullmatch(r"(\w+) plan", phrase):
        return table.plan == level[1]
    column, *words = phrase.lower().replace(",", "").split()
    cells = table[column]
    match words:
        case ["under", high]:
            return cells < float(high)
        case ["over", low]:
            return cells >= float(low)
        case [low, "to", high]:
            return cells.between(float(low), float(high))
    return cells >= float(words[0].removesuffix("+"))


def test_a_name_holds_for_its_cluster_and_not_for_the_others(job):
    table = shoppers()
    for cluster, name in enumerate(job["result"]["names"]):
        met = np.all([meets(table, phrase) for phrase in name.split(", ")], axis=0)
        assert met[cluster == GROUPS].mean() > 0.85, name
        assert met[cluster != GROUPS].mean() < 0.02, name


def test_no_two_nodes_of_the_tree_have_one_name(daemon, job):
    names = [node["name"] for node in view(daemon, job, "tree").json()["nodes"]]
    assert len(set(names)) == len(names) > 3


def test_rows_have_every_cell_as_it_was_sent(daemon, job):
    table = shoppers().astype({"joined": str}).replace({np.nan: None})
    page = view(daemon, job, "rows", cluster=1, limit=1000).json()
    assert page["columns"] == list(table)
    assert [row["values"] for row in page["rows"]] == table[GROUPS == 1].to_numpy().tolist()
    listed = view(daemon, job, "rows", rows="201,1,201", columns="all").json()["rows"]
    assert [row["values"] for row in listed] == table.iloc[[0, 200]].to_numpy().tolist()


def test_slices_of_one_blob_touch_on_the_map_and_true_groups_do_not(daemon, job):
    def share_at_a_border(places, labels):
        distances = np.linalg.norm(places[:, None] - places, axis=2)
        nearest = np.argsort(distances, axis=1)[:, 1:6]
        return (labels[nearest] != labels[:, None]).any(axis=1).mean()

    blob = pandas.DataFrame(np.random.default_rng(0).normal(size=(400, 4)), columns=list("abcd"))
    sliced = run(daemon, blob, clusters=5)
    _, places = points_of(daemon, sliced)
    assert share_at_a_border(places, np.array(sliced["result"]["labels"])) > 0.1
    assert np.array_equal(points_of(daemon, sliced, clusters=2)[1], places)
    assert share_at_a_border(points_of(daemon, job)[1], GROUPS) < 0.02


def test_places_keep_their_proportions_across_180_and_beside_far_rows(daemon):
    random = np.random.default_rng(0)
    east = random.uniform(179, 181, 400)
    town = pandas.DataFrame(
        {"lat": random.uniform(59.5, 60.5, 400), "lon": (east + 180) % 360 - 180}
    )
    header, places = points_of(daemon, run(daemon, town))
    assert (header["x"]["name"], header["y"]["name"], header["clipped"]) == ("lon", "lat", 0)
    assert header["aspect"] == pytest.approx(1, abs=0.03)
    assert np.corrcoef(places[:, 0], east)[0, 1] > 0.999

    town.loc[0] = [20, 150]
    header, places = points_of(daemon, run(daemon, town))
    assert header["clipped"] == 1
    assert np.ptp(places[1:], axis=0).min() > 0.6


def test_each_number_of_the_picture_sits_on_its_own_cluster(daemon):
    job = run(daemon, pandas.read_csv(ROOT / "examples/rings.csv"), clusters=3)
    picture = ElementTree.fromstring(view(daemon, job, "plot.svg").text)
    groups = picture.findall("{*}g[@fill-opacity]")[1:]
    dots = [np.array([[float(dot.get("cx")), float(dot.get("cy"))] for dot in g]) for g in groups]
    numbers = picture.find("{*}g[@font-weight='700']")
    assert {number.text for number in numbers} == {"0", "1", "2"}
    for number in numbers:
        at = [float(number.get("x")), float(number.get("y"))]
        gaps = [np.linalg.norm(own - at, axis=1).min() for own in dots]
        assert np.argmin(gaps) == int(number.text)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.addresses, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.addresses |= {value for name, value in attrs if name in ("src", "href")}

    def handle_data(self, data):
        self.text += data


def test_the_report_stands_alone_and_keeps_markup_as_text(daemon):
    table = shoppers().replace({"Gold": f"{MARKUP}1"}).rename(columns={"churned": f"{MARKUP}2"})
    job = run(daemon, table, clusters=3, ignore="5", name=f"{MARKUP}3")
    daemon.request("PATCH", f"/v2/jobs/{job['id']}", json={"names": {"0": f"{MARKUP}4"}})
    page = Page(view(daemon, job, "report").text)
    assert all(f"{MARKUP}{number}" in page.text for number in range(1, 5))
    assert "svg" in page.tags and not page.tags & {"img", "script"}
    assert page.addresses == {"data:,"}
    assert "Clear groups" in page.text
    assert f"yes{(shoppers().churned[GROUPS == 0] == 'yes').mean():.0%}" in page.text


def test_the_command_line_writes_the_same_report(daemon, tmp_path):
    shoppers().to_csv(tmp_path / "table.csv", index=False)
    flags = ["--ignore", "churned", "--name", "May", "--report", tmp_path / "report.html"]
    assert run_kith("fit", tmp_path / "table.csv", *flags).returncode == 0
    served = view(daemon, run(daemon, shoppers(), ignore="churned", name="May"), "report")
    assert (tmp_path / "report.html").read_bytes() == served.content


def test_formulas_in_a_profile_stay_text_unless_asked(daemon):
    job = run(daemon, shoppers().rename(columns={"tenure": "=tenure()"}), clusters=3)
    assert ",'=tenure() (median)," in view(daemon, job, "profile", format="csv").text
    assert ",=tenure() (median)," in view(daemon, job, "profile", format="csv", escape="false").text
