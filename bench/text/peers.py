"""What Kith's handling of text is compared with."""

import os
import shutil
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import onnxruntime
from onnxruntime.transformers.optimizer import optimize_model
from sklearn.cluster import KMeans
from sklearn.decomposition import TruncatedSVD
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.preprocessing import normalize
from tokenizers import Tokenizer

from bench.common.data import ROOT
from bench.common.page import CORES

ENCODER = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "kith/encoder"
HUB = os.environ.get("HF_ENDPOINT", "https://huggingface.co")
EXPORT = "Xenova/all-MiniLM-L6-v2/resolve/751bff37182d3f1213fa05d7196b954e230abad9/onnx/model.onnx"
TOKEN_LIMIT = 256


def fused_model() -> Path:
    """The model's ONNX export, after ONNX Runtime's optimiser for transformers."""
    plain, fused = ROOT / "build/text/plain.onnx", ROOT / "build/text/fused.onnx"
    if not fused.exists():
        plain.parent.mkdir(parents=True, exist_ok=True)
        with urllib.request.urlopen(f"{HUB}/{EXPORT}") as reply, plain.open("wb") as file:
            shutil.copyfileobj(reply, file)
        optimize_model(str(plain), "bert", opt_level=0).save_model_to_file(str(fused))
    return fused


class OnnxEncoder:
    """Batches by length. `callers` batches run at once, and share the cores."""

    def __init__(self, batch: int, callers: int) -> None:
        self.batch, self.callers = batch, callers
        self.tokenizer = Tokenizer.from_file(str(ENCODER / "tokenizer.json"))
        self.tokenizer.no_padding()
        self.tokenizer.enable_truncation(TOKEN_LIMIT)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = CORES // callers
        self.session = onnxruntime.InferenceSession(fused_model(), options)

    def run_batch(self, tokens: list[list[int]]) -> np.ndarray:
        lengths = np.array([len(ids) for ids in tokens])
        mask = np.arange(lengths.max()) < lengths[:, None]
        ids = np.zeros(mask.shape, np.int64)
        ids[mask] = np.concatenate(tokens)
        inputs = {
            "input_ids": ids,
            "attention_mask": mask.astype(np.int64),
            "token_type_ids": 0 * ids,
        }
        return np.einsum("btw,bt->bw", self.session.run(None, inputs)[0], mask)

    def timed(self, texts: list[str]) -> tuple[np.ndarray, float]:
        """The vectors, and the seconds from texts in memory to them."""
        began = time.perf_counter()
        tokens = [encoding.ids for encoding in self.tokenizer.encode_batch_fast(texts)]
        order = np.argsort([len(ids) for ids in tokens])
        starts = range(0, len(order), self.batch)
        batches = [[tokens[i] for i in order[at : at + self.batch]] for at in starts]
        with ThreadPoolExecutor(self.callers) as pool:
            vectors = np.vstack(list(pool.map(self.run_batch, batches)))
        return normalize(vectors[np.argsort(order)]), time.perf_counter() - began


def fastest_onnx_encoder(sample: list[str]) -> OnnxEncoder:
    def seconds(encoder: OnnxEncoder) -> float:
        encoder.timed(sample[:100])
        return encoder.timed(sample)[1]

    settings = [(batch, callers) for batch in (8, 32, 128) for callers in {1, CORES}]
    return min((OnnxEncoder(*setting) for setting in settings), key=seconds)


def bertopic(texts: list[str], vectors: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """Its labels, those with each outlier given to the nearest topic, and the fit's seconds."""
    from bertopic import BERTopic  # takes many seconds

    model = BERTopic(embedding_model=None, language=None)
    began = time.perf_counter()
    labels, _ = model.fit_transform(texts, vectors)
    seconds = time.perf_counter() - began
    assigned = (
        model.reduce_outliers(texts, labels, strategy="embeddings", embeddings=vectors)
        if -1 in labels
        else labels
    )
    return np.array(labels), np.array(assigned), seconds


def lsa_kmeans(texts: list[str], clusters: int) -> np.ndarray:
    counts = TfidfVectorizer(min_df=2, sublinear_tf=True, stop_words="english").fit_transform(texts)
    points = normalize(TruncatedSVD(100, random_state=0).fit_transform(counts))
    return KMeans(clusters, n_init=10, random_state=0).fit_predict(points)
