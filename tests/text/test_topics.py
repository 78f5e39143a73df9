"""From a table of texts to named topics, through the daemon and the command line."""

import io
import itertools
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from tests.support.daemon import ROOT, run_kith
from tests.text import encoders
from tests.text.encoders import DEFAULT, make_encoder, needs_default

TICKETS = ROOT / "examples/tickets.csv"
SUBJECTS = {
    "en": ["lost card", "exchange rate", "late parcel"],
    "zh": ["银行", "快递", "密码"],
    "ja": ["パスワード", "配達", "返金"],
    "th": ["ธนาคาร", "พัสดุ", "โรงเรียน"],
}
AROUND = {
    "en": (
        ["the ", "about the ", "my ", "is it the ", "this "],
        [" again", " now", "?", " please"],
    ),
    "zh": (["我的", "请问", "这个", "为什么", "你们的"], ["怎么了", "呢", "吗？", "还是这样"]),
    "ja": (["私の", "この", "その", "あの", "また"], ["です", "について", "ですか", "は？"]),
    "th": (["ฉันและ", "ที่", "ใน", "ของ", "กับ"], ["ครับ", "ค่ะ", "แล้ว", "ของฉัน"]),
}


def table_with_vectors(language):
    """Twenty texts on each of three subjects, with the user's own embeddings."""
    random = np.random.default_rng(0)
    rows = [
        {"text": f"{before}{subject}{after}", "embedding": random.normal(center, 0.1).tolist()}
        for subject, center in zip(SUBJECTS[language], random.normal(size=(3, 48)), strict=True)
        for before, after in itertools.product(*AROUND[language])
    ]
    return "\n".join(map(json.dumps, rows)).encode()


def post(daemon, data, path="/v2/cluster", status=200, **params):
    reply = daemon.post(path, data, params=params)
    assert reply.status_code == status, reply.text
    return reply.json()


def view(daemon, job, name, **params):
    reply = daemon.get(f"/v2/jobs/{job['id']}/{name}", params=params)
    assert reply.status_code == 200, reply.text
    return reply


def warnings_of(job):
    return {warning["code"]: warning["detail"] for warning in job["warnings"]}


def fit(*arguments, **options):
    done = run_kith("fit", *arguments, **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def tickets(daemon):
    return post(daemon, TICKETS.read_bytes(), clusters=8)


def test_the_example_is_what_its_generator_writes(tmp_path):
    subprocess.run([sys.executable, ROOT / "examples/generate_tickets.py", tmp_path], check=True)
    assert (tmp_path / "tickets.csv").read_bytes() == TICKETS.read_bytes()


@needs_default
def test_each_kind_of_ticket_is_named_by_its_subject():
    job = fit(TICKETS, "--clusters", 8, "--encoder", DEFAULT)
    assert "no_encoder" not in warnings_of(job) and job["input"]["columns"] == ["message"]
    assert job["result"]["encoder"]["name"] == "sentence-transformers/all-MiniLM-L6-v2"
    for word in ("parcel", "password", "charged", "size", "app", "subscription", "code"):
        assert sum(word in name.lower() for name in job["result"]["names"]) == 1, word


@needs_default
def test_the_english_encoder_warns_of_another_script():
    job = fit("-", "--encoder", DEFAULT, input="Почему карта не работает?\nГде моя посылка?\n")
    assert "multilingual" in warnings_of(job)["encoder_language"]


def test_without_an_encoder_a_warning_names_the_command(daemon):
    tickets = post(daemon, TICKETS.read_bytes())
    assert "`kith fetch-encoder`" in warnings_of(tickets)["no_encoder"]
    assert tickets["result"]["encoder"]["name"] == "tf-idf"
    assert any("password" in name.lower() for name in tickets["result"]["names"])


def test_every_node_has_its_own_name_and_texts_of_its_own(daemon, tickets):
    texts = pd.read_csv(TICKETS)["message"]
    nodes = view(daemon, tickets, "tree").json()["nodes"]
    assert len({node["name"] for node in nodes}) == len(nodes)
    assert all(node["keywords"] and node["typical_texts"] for node in nodes)
    for cluster in view(daemon, tickets, "profile").json()["clusters"]:
        own = texts[np.array(tickets["result"]["labels"]) == cluster["cluster"]]
        assert all(own[text["row"] - 1] == text["text"] for text in cluster["typical_texts"])
        assert all(keyword in " ".join(own) for keyword in cluster["keywords"])


def test_word_statistics_predict_from_the_stored_result(daemon, tickets):
    predicted = post(daemon, TICKETS.read_bytes(), f"/v2/jobs/{tickets['id']}/predict")
    assert np.mean(np.equal(predicted["labels"], tickets["result"]["labels"])) > 0.98


def test_neither_threads_nor_the_order_of_rows_changes_a_topic():
    header, *rows = TICKETS.read_text().splitlines()
    one = fit(TICKETS, "--threads", 1, "--clusters", 8)["result"]
    other = fit("-", "--threads", 3, "--clusters", 8, input="\n".join([header, *rows[::-1]]))[
        "result"
    ]
    assert [one["names"][label] for label in one["labels"]] == [
        other["names"][label] for label in other["labels"][::-1]
    ]


@pytest.mark.parametrize("language", SUBJECTS)
def test_a_users_embeddings_are_named_by_the_text_beside_them(daemon, language):
    job = post(daemon, table_with_vectors(language), clusters=3)
    assert "encoder" not in job["result"]
    names, labels = job["result"]["names"], job["result"]["labels"]
    assert [names[label].lower() for label in labels[::20]] == SUBJECTS[language]
    refusal = daemon.get(f"/v2/jobs/{job['id']}/embedding?of=text")
    assert (refusal.status_code, refusal.json()["code"]) == (409, "no_text")


def test_a_file_of_one_text_a_line_keeps_its_commas(daemon):
    lines = pd.read_csv(TICKETS)["message"][:200].tolist()
    job = post(daemon, "\n".join(lines).encode())
    assert job["input"]["rows"] == 200
    texts = view(daemon, job, "tree").json()["nodes"][0]["typical_texts"]
    assert all(lines[text["row"] - 1] == text["text"] for text in texts)


def test_importance_decides_between_text_and_other_columns(daemon):
    random = np.random.default_rng(0)
    texts = [json.loads(line)["text"] for line in table_with_vectors("en").splitlines()]
    spend = random.normal(100 + 900 * (np.arange(60) % 2), 5)
    data = pd.DataFrame({"spend": spend, "text": texts}).to_csv(index=False)
    by_text = post(daemon, data, text="text", importance="text:20", clusters=3)
    by_spend = post(daemon, data, text="text", importance="spend:20", clusters=2)
    assert by_text["input"]["columns"] == ["spend", "text"]
    assert by_text["result"]["labels"] == [0] * 20 + [1] * 20 + [2] * 20
    assert by_spend["result"]["labels"] == [0, 1] * 30


def test_vectors_are_served_and_long_texts_are_counted(start_daemon, tmp_path):
    model = make_encoder(tmp_path / "tiny")
    daemon = start_daemon("--encoder", model)
    texts = ["a card", "", "word " * 99, "a card", "great word", "word " * 99]
    data = pd.DataFrame({"size": [3, 1, 4, 1, 5, 9], "text": texts}).to_csv(index=False)
    job = post(daemon, data, text="text")
    assert warnings_of(job)["texts_cut"].startswith(
        "2 of 6 texts were cut after the first 40 tokens"
    )
    vectors = view(daemon, job, "embedding", of="text", format="json").json()["embedding"]
    assert vectors.pop(1) is None
    assert np.allclose(vectors, encoders.reference_vectors(model, filter(None, texts)), atol=1e-4)
    as_csv = pd.read_csv(io.StringIO(view(daemon, job, "embedding", of="text").text))
    assert np.allclose(as_csv.dropna().drop(columns="row"), vectors)


def test_a_model_refuses_another_encoder(tmp_path):
    first, second = (make_encoder(tmp_path / f"encoder{seed}", seed=seed) for seed in (0, 1))
    model = tmp_path / "model"
    job = fit(TICKETS, "--encoder", first, "--clusters", 4, "--model", model)
    assert job["result"]["encoder"]["name"] == "encoder0"
    moved = first.rename(tmp_path / "moved")
    labels = json.loads(run_kith("predict", model, TICKETS, "--encoder", moved).stdout)["labels"]
    assert np.mean(np.equal(labels, job["result"]["labels"])) > 0.95
    for other in (second, "none"):
        done = run_kith("predict", model, TICKETS, "--encoder", other)
        assert done.returncode == 1 and '"encoder0"' in done.stderr


@pytest.mark.parametrize(
    "texts", [["only one"], ["same words"] * 9, ["aa bb", "cc dd"], ["👍", "😡"]]
)
def test_texts_that_leave_nothing_to_compare_are_one_topic(daemon, texts):
    job = post(daemon, json.dumps({"text": texts}), text="text")
    assert job["result"]["labels"] == [0] * len(texts)


def test_text_stays_text_in_every_output(daemon):
    hostile = ['<script>alert("x")</script> & <img src=x onerror=boom>', "=cmd|' /C calc'!A0 @SUM"]
    texts = [f"{text} {word}" for text in hostile for word in "abcdefghijkl"]
    job = post(
        daemon,
        pd.DataFrame({"id": texts, "text": texts}).to_csv(index=False),
        text="text",
        id="id",
        clusters=2,
    )
    typical = view(daemon, job, "profile").json()["clusters"][0]["typical_texts"][0]
    assert typical["text"] == texts[typical["row"] - 1]
    for page in ("plot.svg", "report"):
        assert "<script>alert" not in view(daemon, job, page).text
        assert "<img src=x" not in view(daemon, job, page).text
    for table in ("labels", "profile"):
        cells = pd.read_csv(io.StringIO(view(daemon, job, table, format="csv").text), dtype=str)
        assert not any(cell.startswith(("=", "@")) for cell in cells.stack().dropna())
