"""Tokens and vectors against references. KITH_TEST_ENCODER names one more folder to check."""

import json
import os
import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.support.daemon import run_kith
from tests.text import encoders
from tests.text.encoders import AWKWARD, DEFAULT, make_encoder, needs_default

SETS = Path(os.environ.get("KITH_DATASETS", "../shared/data")) / "text"
OTHER = [Path(folder) for folder in [os.environ.get("KITH_TEST_ENCODER")] if folder]
needs_sets = pytest.mark.skipif(not SETS.is_dir(), reason=f"{SETS} is missing")


@pytest.fixture(
    params=[
        encoders.wordpiece,
        encoders.unigram,
        pytest.param(DEFAULT, marks=needs_default),
        *OTHER,
    ]
)
def folder(request, tmp_path):
    if isinstance(request.param, Path):
        return request.param
    return make_encoder(tmp_path / "model", request.param())


def texts_of(path):
    return pd.read_csv(path, keep_default_na=False)["text"].tolist()


def shuffled_scraps(count):
    rng = random.Random(1)
    scraps = [text[at : at + 3] for text in AWKWARD[6:] for at in range(len(text))]
    return ["".join(rng.choices(scraps, k=rng.randint(1, 12))) for _ in range(count)]


def largest_difference(folder):
    ours = encoders.kith_vectors(folder, AWKWARD)
    return np.abs(ours - encoders.reference_vectors(folder, AWKWARD)).max()


def test_awkward_texts_have_the_tokens_of_the_tokenizers_package(folder):
    texts = AWKWARD + shuffled_scraps(2000)
    assert encoders.kith_tokens(folder, texts) == encoders.reference_tokens(folder, texts)


@needs_sets
@pytest.mark.parametrize("real", [pytest.param(DEFAULT, marks=needs_default), *OTHER])
def test_published_texts_have_them_too(real):
    texts = [text for path in SETS.glob("*.csv") for text in texts_of(path)]
    assert encoders.kith_tokens(real, texts) == encoders.reference_tokens(real, texts)


def test_vectors_are_those_of_the_reference(folder):
    assert largest_difference(folder) < 1e-4


@pytest.mark.parametrize("family", ["xlm-roberta", "mpnet"])
def test_other_families_give_those_too(tmp_path, family):
    assert largest_difference(make_encoder(tmp_path / "model", model_type=family)) < 1e-4


@pytest.mark.parametrize("dtype", ["F16", "BF16"])
def test_weights_in_half_precision_give_nearly_the_same(tmp_path, dtype):
    single, half = make_encoder(tmp_path / "single"), make_encoder(tmp_path / "half")
    weights = encoders.read_weights(single / "model.safetensors")
    encoders.write_weights(half / "model.safetensors", weights, dtype)
    cosines = encoders.kith_vectors(half, AWKWARD) * encoders.reference_vectors(single, AWKWARD)
    assert cosines.sum(axis=1).min() > 0.999


@needs_sets
@needs_default
def test_vectors_are_the_published_embeddings():
    paths = sorted(SETS.glob("*.csv"))
    texts = [text for path in paths for text in texts_of(path)[::100]]
    published = np.vstack([np.load(path.with_suffix(".npy"))[::100] for path in paths])
    assert (encoders.kith_vectors(DEFAULT, texts, 2) * published).sum(axis=1).min() > 0.999


@pytest.mark.parametrize("kernels", ["portable", "avx2", "avx512"])
def test_a_vector_depends_on_neither_threads_nor_other_texts(tmp_path, kernels):
    model, texts = make_encoder(tmp_path / "model"), shuffled_scraps(300)
    env = {"KITH_ENCODER_KERNELS": kernels}
    vectors = encoders.kith_vectors(model, texts, 1, env)
    assert (vectors == encoders.kith_vectors(model, texts[::-1], 3, env)[::-1]).all()
    assert np.abs(vectors[:20] - encoders.reference_vectors(model, texts[:20])).max() < 1e-4


def configure(**settings):
    return lambda old: json.dumps(json.loads(old) | settings).encode()


@pytest.mark.parametrize(
    ("file", "damage", "words"),
    [
        ("model.safetensors", None, "model.safetensors is missing"),
        ("model.safetensors", lambda old: old[:-100], "model.safetensors"),
        ("model.safetensors", lambda old: b"PK\3\4" + old, "model.safetensors"),
        ("model.safetensors", lambda old: b"version https://git-lfs.example", "git lfs pull"),
        ("model.safetensors", lambda old: old[:-400] + b"\xff" * 400, "damaged"),
        ("tokenizer.json", lambda old: old[:200], "tokenizer.json is damaged"),
        ("tokenizer.json", configure(model={"type": "BPE", "merges": []}), "neither a WordPiece"),
        ("config.json", configure(model_type="gpt2"), 'of type "gpt2"'),
        ("config.json", configure(hidden_size=48), "model.safetensors"),
        ("config.json", configure(num_attention_heads=0), "num_attention_heads"),
    ],
)
def test_a_damaged_or_foreign_file_is_named(tmp_path, file, damage, words):
    path = make_encoder(tmp_path / "model") / file
    if damage:
        path.write_bytes(damage(path.read_bytes()))
    else:
        path.unlink()
    done = run_kith(
        "fit", "-", "--text", "t", "--encoder", path.parent, input="n,t\n1,a card\n2,a word\n"
    )
    assert done.returncode == 1 and words in done.stderr, done.stderr
