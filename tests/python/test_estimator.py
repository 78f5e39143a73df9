"""kith.Kith as scikit-learn's users, and those of data frames, expect it."""

import html
import json
import pickle
import tracemalloc

import joblib
import kith
import numpy as np
import pandas
import polars
import pytest
import scipy.sparse
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.metrics import adjusted_rand_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

from tests.cli import command
from tests.support.tables import SMALL_LABELS, as_npy, blobs

X = blobs()


def shoppers():
    """The groups are in the categories and in one number, which has gaps."""
    random = np.random.default_rng(0)
    group = np.arange(240) % 3
    spend = 100.0 * group + random.normal(size=240)
    spend[4::39] = np.nan
    frame = pandas.DataFrame(
        {
            "customer_id": np.arange(1, 241),
            "plan": pandas.Categorical(np.array(["basic", "plus", "größer"])[group]),
            "channel": np.array(["web", "shop", "phone"])[group],
            "member": group == 1,
            "spend": spend,
        }
    )
    return frame, group


@pytest.mark.filterwarnings("ignore")
def test_scikit_learns_checks_pass():
    check_estimator(kith.Kith())


def test_it_works_in_a_pipeline_under_clone_and_under_joblib():
    pipeline = make_pipeline(StandardScaler(), kith.Kith(3))
    assert clone(pipeline).fit_predict(X).tolist() == SMALL_LABELS
    fitted = joblib.Parallel(2)(joblib.delayed(clone(pipeline).fit)(X) for _ in range(2))
    assert [each.predict(X[:4]).tolist() for each in fitted] == [[0, 1, 2, 0]] * 2


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_an_array_is_not_copied(dtype):
    values = blobs(3000, 40).astype(dtype)
    estimator = kith.Kith(3)
    tracemalloc.start()
    estimator.fit(values)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 3
    before = estimator.profile()["1 (mean)"]
    values[:, 0] += 1000
    assert np.allclose(estimator.profile()["1 (mean)"], before + 1000, atol=0.01)


def test_an_array_gives_the_labels_of_kith_fit(tmp_path):
    values = np.random.default_rng(1).normal(size=(400, 3))
    (tmp_path / "x.npy").write_bytes(as_npy(values))
    expected = command.fit(tmp_path / "x.npy", "--clusters=5")["result"]["labels"]
    for same in (values, np.asfortranarray(values), values.tolist(), tmp_path / "x.npy"):
        assert kith.Kith(5).fit_predict(same).tolist() == expected


@pytest.mark.parametrize("convert", [lambda frame: frame, polars.from_pandas])
def test_a_frame_brings_its_categories(convert):
    frame, group = shoppers()
    estimator = kith.Kith(3).fit(convert(frame))
    assert estimator.job_["input"]["format"] == "arrow"
    assert estimator.job_["input"]["columns"] == ["plan", "channel", "member", "spend"]
    assert estimator.labels_.tolist() == group.tolist()
    assert (
        estimator.labels_.tolist()
        == command.fit(frame.to_csv(index=False), "--clusters=3")["result"]["labels"]
    )
    assert estimator.feature_names_in_.tolist() == list(frame)
    assert estimator.predict(convert(frame[["spend", "plan"]][1:4])).tolist() == [1, 2, 0]
    profile = estimator.profile()
    assert profile["name"].tolist()[:3] == estimator.names_
    assert profile["plan=größer"].tolist()[:3] == [0, 0, 1]


@pytest.mark.filterwarnings("ignore::kith.KithWarning")
def test_texts_are_clustered_by_their_words():
    random = np.random.default_rng(0)
    topics = ["card payment declined bank refund charge", "parcel late courier address lost box"]
    texts = [" ".join(random.choice(topics[row % 2].split(), 6)) for row in range(120)]
    for table in (texts, pandas.DataFrame({"ticket": texts})):
        estimator = kith.Kith(2).fit(table)
        assert estimator.labels_.tolist() == [0, 1] * 60


@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_a_sparse_matrix(kind):
    random = np.random.default_rng(0)
    group = np.arange(300) % 3
    counts = (random.random((300, 900)) < 0.1) & (np.arange(900) % 3 == group[:, None])
    estimator = kith.Kith(3).fit(kind(counts.astype(float)))
    assert estimator.labels_.tolist() == group.tolist()
    assert estimator.predict(kind(counts[:3].astype(float))).tolist() == [0, 1, 2]


def test_a_graph_names_its_nodes():
    pairs = [(f"{k}{i}", f"{k}{j}") for k in "ab" for i in range(6) for j in range(i)]
    edges = pandas.DataFrame([*pairs, ("a0", "b0")], columns=["source", "target"])
    estimator = kith.Kith(2, input="edges").fit(edges)
    assert adjusted_rand_score([node[0] for node in estimator.ids_], estimator.labels_) == 1


@pytest.mark.filterwarnings("ignore::kith.KithWarning")
def test_sample_weight_is_a_column_of_weights():
    weights = np.random.default_rng(0).integers(0, 5, len(X))
    frame = pandas.DataFrame(X, columns=["x", "y"]).assign(times=weights)
    labels = kith.Kith(4).fit_predict(X, sample_weight=weights)
    assert labels.tolist() == kith.Kith(4, weight="times").fit_predict(frame).tolist()
    assert ((labels == -1) == (weights == 0)).all()
    with pytest.raises(ValueError, match="weight"):
        kith.Kith().fit(X, sample_weight=weights[1:])


def test_the_tree_other_cuts_names_and_pictures(tmp_path):
    estimator = kith.Kith(3).fit(X)
    assert estimator.tree()[0]["size"] == len(X)
    coarse = estimator.cut(2)
    assert len(set(zip(coarse, estimator.labels_, strict=True))) == 3 and set(coarse) == {0, 1}
    assert estimator.predict(X, n_clusters=2).tolist() == coarse.tolist()
    assert len(estimator.names(2)) == 2

    found = estimator.names_
    assert estimator.rename({1: "<Middle>"}).names_ == [found[0], "<Middle>", found[2]]
    assert "<Middle>" in html.unescape(estimator.plot()._repr_svg_())
    estimator.save_report(tmp_path / "report.html")
    assert "<Middle>" in html.unescape((tmp_path / "report.html").read_text())
    assert estimator.rename(None).names_ == found


def test_a_pickle_outlives_its_data():
    values = X.copy()
    estimator = kith.Kith(3).fit(values).rename(["A", "B", "C"])
    stored, tree = pickle.dumps(estimator), estimator.tree()
    values[:] = 0
    del estimator
    loaded = pickle.loads(stored)
    assert (loaded.names(), loaded.tree()) == (["A", "B", "C"], tree)
    assert loaded.predict(X).tolist() == loaded.labels_.tolist() == SMALL_LABELS
    assert loaded.profile()["size"].tolist() == [30, 30, 30, 90]


def test_its_model_is_that_of_the_command_line(tmp_path):
    (tmp_path / "x.npy").write_bytes(as_npy(X))
    kith.Kith().fit(X).model_.save(tmp_path / "ours")
    printed = command.kith("predict", tmp_path / "ours", tmp_path / "x.npy")
    assert json.loads(printed.stdout)["labels"] == SMALL_LABELS
    command.fit(tmp_path / "x.npy", "--model", tmp_path / "theirs")
    assert (tmp_path / "theirs").read_bytes() == (tmp_path / "ours").read_bytes()
    with pytest.warns(kith.KithWarning, match="differ strongly"):
        assert kith.Model.load(tmp_path / "theirs").assess(X * 100).drift["verdict"] == "strong"


def test_a_refit_keeps_the_numbers_and_names():
    first = kith.Kith().fit(X).rename(["A", "B", "C"])
    later = blobs(seed=1)[np.r_[2:90:3, 2:90:3, 1:90:3, 0:90:3]] + np.linspace(0, 0.1, 120)[:, None]
    again = kith.Kith(previous=first.model_).fit(later)
    assert again.labels_.tolist() == [2] * 60 + [1] * 30 + [0] * 30
    assert again.names_ == ["A", "B", "C"]


def test_mistakes_are_named():
    with pytest.raises(kith.KithError, match="Did you mean `clusters`") as caught:
        kith.Kith(options={"cluster": 2}).fit(X)
    assert (caught.value.code, caught.value.status) == ("unknown_parameter", 400)
    with pytest.raises(kith.KithError, match="91 clusters cannot be made from 90"):
        kith.Kith(91).fit(X)
    with pytest.raises(kith.KithError, match="model"):
        kith.Model(b"not one")
    with pytest.raises(NotFittedError):
        kith.Kith().tree()
