"""Small random encoders in the model hub's layout, a reference for their vectors, and the probe."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.special import erf, softmax
from tokenizers import Tokenizer, models, normalizers, pre_tokenizers, processors

from tests.support.daemon import BINARY, environment

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
DEFAULT = CACHE / "kith/encoder"
needs_default = pytest.mark.skipif(
    not (DEFAULT / "model.safetensors").exists(), reason="`kith fetch-encoder` has not been run"
)

DISTANCES = "encoder.relative_attention_bias.weight"
MPNET_NAMES = {
    **{f"attention.self.{name}": f"attention.attn.{name[0]}" for name in ("query", "key", "value")},
    "attention.output.dense": "attention.attn.o",
    "attention.output.LayerNorm": "attention.LayerNorm",
}

AWKWARD = [
    *("", " ", "\t\n", "a", "x" * 300, "word " * 700),
    "Crème brûlée à São Paulo, İstanbul, STRASSE und Straße; cafe\u0301",
    "👍🏽 great!!! 👨‍👩‍👧 🇳🇴 ❤️",
    "我的卡丢了，怎么办？カードが届きません。카드를 잃어버렸어요",
    "Почему карта не работает? لماذا؟ บัตรหาย क्यों",
    '<p class="x">Tom &amp; Jerry</p><script>alert(1)</script> =SUM(A1) https://a.example/b?c=d',
    "zero\u200bwidth\u00a0space\x00nul\x7f\ufffd ﬁ ① ｆｕｌｌ  two  spaces ",
    "[SEP] [MASK]x <s> </s> ▁ ##ing",
]


def wordpiece():
    letters = "abcdefghijklmnopqrstuvwxyz"
    words = ["card", "word", "great", "##ing", "##ar", "我", "!", ",", *letters]
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", *words, *(f"##{c}" for c in letters)]
    tokenizer = Tokenizer(models.WordPiece({p: i for i, p in enumerate(pieces)}, unk_token="[UNK]"))
    tokenizer.normalizer = normalizers.BertNormalizer()
    tokenizer.pre_tokenizer = pre_tokenizers.BertPreTokenizer()
    tokenizer.post_processor = processors.BertProcessing(("[SEP]", 3), ("[CLS]", 2))
    tokenizer.add_special_tokens(pieces[:4])
    return tokenizer


def unigram():
    words = ["▁", "▁card", "▁word", "▁gre", "at", "reat", "我的", *"abcdefghijklmnopqrstuvwxyz我的"]
    scores = -np.random.default_rng(0).uniform(1, 9, len(words))
    marks = ["<s>", "<pad>", "</s>", "<unk>"]
    pieces = [*((mark, 0.0) for mark in marks), *zip(words, scores, strict=True)]
    tokenizer = Tokenizer(models.Unigram(pieces, unk_id=3))
    tokenizer.pre_tokenizer = pre_tokenizers.Sequence(
        [pre_tokenizers.WhitespaceSplit(), pre_tokenizers.Metaspace()]
    )
    tokenizer.post_processor = processors.TemplateProcessing(
        single="<s> $A </s>", special_tokens=[("<s>", 0), ("</s>", 2)]
    )
    tokenizer.add_special_tokens(marks)
    return tokenizer


def shapes_of(config):
    width, inner = config["hidden_size"], config["intermediate_size"]
    yield "embeddings.word_embeddings.weight", (config["vocab_size"], width)
    yield "embeddings.position_embeddings.weight", (config["max_position_embeddings"], width)
    yield "embeddings.token_type_embeddings.weight", (1, width)
    parts = {
        **{f"attention.self.{name}": (width, width) for name in ("query", "key", "value")},
        "attention.output.dense": (width, width),
        "attention.output.LayerNorm": (width,),
        "intermediate.dense": (inner, width),
        "output.dense": (width, inner),
        "output.LayerNorm": (width,),
    }
    layers = range(config["num_hidden_layers"])
    named = {f"encoder.layer.{i}.{part}": shape for i in layers for part, shape in parts.items()}
    for name, shape in (named | {"embeddings.LayerNorm": (width,)}).items():
        yield f"{name}.weight", shape
        yield f"{name}.bias", shape[:1]


def as_mpnet(tensors):
    """MPNet has other names, no types of token, and a bias for the distance between two tokens."""
    del tensors["embeddings.token_type_embeddings.weight"]
    for old, new in MPNET_NAMES.items():
        tensors = {name.replace(old, new): tensor for name, tensor in tensors.items()}
    return tensors | {DISTANCES: np.random.default_rng(0).normal(size=(32, 3)).astype("<f4")}


def distance_bias(table, count):
    ahead = np.arange(count) - np.arange(count)[:, None]
    far = 8 + (2 * np.log2(np.maximum(abs(ahead), 8) / 8)).astype(int)
    buckets = 16 * (ahead > 0) + np.where(abs(ahead) < 8, abs(ahead), np.minimum(far, 15))
    return table[buckets].transpose(2, 0, 1)


def write_weights(path, tensors, dtype="F32"):
    header, data = {}, b""
    for name, single in tensors.items():
        halves = {"F16": single.astype("<f2"), "BF16": single.view("<u2")[..., 1::2]}
        tensor = halves.get(dtype, single)
        span = [len(data), len(data) + tensor.nbytes]
        header[name] = {"dtype": dtype, "shape": tensor.shape, "data_offsets": span}
        data += tensor.tobytes()
    text = json.dumps(header, separators=(",", ":")).encode()
    path.write_bytes(len(text).to_bytes(8, "little") + text + data)


def read_weights(path):
    raw = np.memmap(path, mode="r")
    start = 8 + int.from_bytes(raw[:8], "little")
    return {
        name: raw[start:][slice(*entry["data_offsets"])].view("<f4").reshape(entry["shape"])
        for name, entry in json.loads(raw[8:start].tobytes()).items()
        if entry.get("dtype") == "F32"
    }


def make_encoder(folder, tokenizer=None, seed=0, **settings):
    """Its sizes are no multiples of the vector code's, so that every remainder is met."""
    tokenizer = tokenizer or wordpiece()
    config = {
        "model_type": "bert",
        "vocab_size": tokenizer.get_vocab_size(),
        "hidden_size": 42,
        "intermediate_size": 75,
        "num_attention_heads": 3,
        "num_hidden_layers": 2,
        "max_position_embeddings": 48,
        "type_vocab_size": 1,
        "pad_token_id": 1,
    } | settings
    random = np.random.default_rng(seed)
    tensors = {
        name: random.normal(0, 0.3, shape).astype("<f4") for name, shape in shapes_of(config)
    }
    if config["model_type"] == "mpnet":
        tensors = as_mpnet(tensors)
    folder.mkdir()
    (folder / "config.json").write_text(json.dumps(config))
    (folder / "sentence_bert_config.json").write_text('{"max_seq_length": 40}')
    (folder / "tokenizer.json").write_text(tokenizer.to_str())
    write_weights(folder / "model.safetensors", tensors)
    return folder


def reference_tokens(folder, texts):
    tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
    tokenizer.no_padding()
    settings = json.loads((folder / "sentence_bert_config.json").read_text())
    tokenizer.enable_truncation(settings["max_seq_length"])
    return [tokenizer.encode(text).ids for text in texts]


def reference_vectors(folder, texts):
    """BERT as Devlin et al. (2019) give it, with the mean of the tokens at unit length."""
    config = json.loads((folder / "config.json").read_text())
    weights = read_weights(folder / "model.safetensors")
    for old, new in MPNET_NAMES.items():
        weights = {name.replace(new, old): tensor for name, tensor in weights.items()}
    first_position = 0 if config["model_type"] == "bert" else config["pad_token_id"] + 1

    def linear(x, name):
        return x @ weights[f"{name}.weight"].T + weights[f"{name}.bias"]

    def normalize(x, name):
        x = (x - x.mean(1, keepdims=True)) / x.std(1, keepdims=True)
        return x * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def attend(x, name):
        query, key, value = (
            linear(x, f"{name}.{part}")
            .reshape(len(x), config["num_attention_heads"], -1)
            .swapaxes(0, 1)
            for part in ("query", "key", "value")
        )
        bias = distance_bias(weights[DISTANCES], len(x)) if DISTANCES in weights else 0
        shares = softmax(query @ key.swapaxes(1, 2) / key.shape[2] ** 0.5 + bias, axis=2)
        return (shares @ value).swapaxes(0, 1).reshape(x.shape)

    def vector(ids):
        x = weights["embeddings.word_embeddings.weight"][ids]
        x = x + weights["embeddings.position_embeddings.weight"][first_position:][: len(ids)]
        x = x + weights.get("embeddings.token_type_embeddings.weight", [0])[0]
        x = normalize(x, "embeddings.LayerNorm")
        for layer in (f"encoder.layer.{i}" for i in range(config["num_hidden_layers"])):
            mixed = linear(attend(x, f"{layer}.attention.self"), f"{layer}.attention.output.dense")
            x = normalize(x + mixed, f"{layer}.attention.output.LayerNorm")
            wide = linear(x, f"{layer}.intermediate.dense")
            narrow = linear(wide * (1 + erf(wide / 2**0.5)) / 2, f"{layer}.output.dense")
            x = normalize(x + narrow, f"{layer}.output.LayerNorm")
        return x.mean(0) / np.linalg.norm(x.mean(0))

    return np.array([vector(ids) for ids in reference_tokens(folder, texts)])


def probe(folder, texts, *arguments, env=None):
    return subprocess.run(
        [Path(BINARY).with_name("text-probe"), *arguments],
        input=b"".join(text.encode() + b"\xff" for text in texts),
        env=environment({"KITH_ENCODER": str(folder)} | (env or {})),
        stdout=subprocess.PIPE,
        check=True,
    ).stdout


def kith_tokens(folder, texts):
    return [list(map(int, line.split())) for line in probe(folder, texts, "tokens").splitlines()]


def kith_vectors(folder, texts, threads=1, env=None):
    output = probe(folder, texts, "vectors", str(threads), env=env)
    return np.frombuffer(output, np.float32).reshape(len(texts), -1)
