"""What a Python user would deploy instead: scikit-learn behind FastAPI. It stores nothing."""

import io
import os
import warnings

import numpy as np
from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse
from sklearn.cluster import SpectralClustering

SOLVERS = ("arpack", "lobpcg")
ASSIGNMENTS = ("kmeans", "discretize", "cluster_qr")

warnings.filterwarnings("ignore", module="sklearn")
app = FastAPI()


def spectral(points: np.ndarray, clusters: int, solver: str, assign: str) -> np.ndarray:
    model = SpectralClustering(
        clusters,
        affinity="nearest_neighbors",
        n_neighbors=10,
        eigen_solver=solver,
        assign_labels=assign,
        random_state=0,
    )
    return model.fit_predict(points)


# With one process a core, clustering on the event loop beats handing it to a thread.
@app.post("/v1/cluster")
async def cluster(request: Request, clusters: int) -> JSONResponse:
    points = np.loadtxt(io.BytesIO(await request.body()), delimiter=",", skiprows=1)[:, :-1]
    labels = spectral(points, clusters, os.environ["PEER_SOLVER"], os.environ["PEER_ASSIGN"])
    return JSONResponse({"labels": labels.tolist()})
