"""A client of the daemon."""

import contextlib
import http.client
import json
import time
import urllib.error
import urllib.request
import uuid
from collections.abc import Iterable, Iterator, Mapping
from typing import Any
from urllib.parse import quote, urlencode

import numpy as np
from numpy.typing import NDArray

from kith._parameters import names_json, texts
from kith._progress import Progress
from kith._tables import file_of
from kith.errors import KithError, warn_of
from kith.model import Model
from kith.views import Labels, Prediction, Views

POLL_SECONDS = 1
FIRST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS = 0.25, 30.0
# The daemon did not take the request, or a proxy could not reach it.
NOT_TAKEN, NOT_REACHED = {429, 503}, {502, 504}


def _labels(labels: list[int | None]) -> Labels:
    return np.array([-1 if label is None else label for label in labels], np.int32)


def _prediction(reply: Mapping[str, Any]) -> Prediction:
    warn_of(reply.get("warnings", []), stacklevel=4)
    confidence = np.array(reply["confidence"], np.float32)
    return Prediction(_labels(reply["labels"]), confidence, reply.get("drift"))


def _problem(reply: urllib.error.HTTPError) -> KithError:
    with reply:
        try:
            problem = json.load(reply)
            return KithError(problem["detail"], problem["code"], reply.code)
        except (ValueError, KeyError, TypeError, OSError, http.client.HTTPException):
            return KithError(f"The server answered {reply.code} {reply.reason}.", "", reply.code)


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Following one would hand the key to whoever it names."""

    def redirect_request(self, *arguments: Any, **options: Any) -> None:
        return None


class Client:
    """Takes the tables that Kith takes, and the parameters of `/v2`.

    A request that the daemon could not take, or whose answer was lost, is sent again up to
    `retries` times. That never makes a second job. `timeout` bounds each silence, in seconds.
    """

    def __init__(
        self,
        url: str = "http://localhost:8080",
        key: str | None = None,
        *,
        retries: int = 6,
        timeout: float = 300,
        verbose: bool | None = None,
    ) -> None:
        self.url, self.key = url.rstrip("/"), key
        self.retries, self.timeout, self.verbose = retries, timeout, verbose

    def request(
        self,
        method: str,
        path: str,
        body: bytes | None = None,
        parameters: Mapping[str, Any] = {},
        headers: Mapping[str, str] = {},
    ) -> bytes:
        """Any route under /v2. A PUT or a DELETE is sent again only if it was refused."""
        url = f"{self.url}/v2{path}?{urlencode(texts(parameters))}".rstrip("?")
        sent = {"Content-Type": "application/octet-stream", **headers}
        if self.key:
            sent["Authorization"] = f"Bearer {self.key}"
        request = urllib.request.Request(url, body, sent, method=method)
        can_repeat = method not in ("PUT", "DELETE")
        opener = urllib.request.build_opener(_NoRedirects)
        attempt = 0
        while True:
            pause = FIRST_PAUSE_SECONDS * 2**attempt
            try:
                with opener.open(request, timeout=self.timeout) as reply:
                    return bytes(reply.read())
            except urllib.error.HTTPError as refusal:
                asked = refusal.headers.get("Retry-After", "")
                pause = max(pause, int(asked)) if asked.isdecimal() else pause
                error = _problem(refusal)
                passes = error.status in NOT_TAKEN or (can_repeat and error.status in NOT_REACHED)
            except (OSError, http.client.HTTPException) as fault:
                error = KithError(f"{self.url} does not answer: {fault}", "unreachable")
                passes = can_repeat
            if not passes or attempt >= self.retries:
                raise error
            time.sleep(min(pause, LONGEST_PAUSE_SECONDS))
            attempt += 1

    def submit(self, data: Any = None, **parameters: Any) -> "Job":
        """Stores a job and does not wait for it. Without data, give `source`."""
        for name in ("source", "previous"):
            if isinstance(parameters.get(name), Job):
                parameters[name] = parameters[name].id
        body = b"" if data is None else file_of(data)
        once = {"Idempotency-Key": uuid.uuid4().hex}
        return Job(self, json.loads(self.request("POST", "/jobs", body, parameters, once)))

    def fit(self, data: Any = None, **parameters: Any) -> "Job":
        """Submits a job and waits for it. Ctrl-C cancels it."""
        job = self.submit(data, **parameters)
        try:
            return job.wait()
        except KeyboardInterrupt:
            with contextlib.suppress(KithError):
                Job(Client(self.url, self.key, retries=0, timeout=5), job.document).cancel()
            raise

    def fit_predict(self, data: Any = None, **parameters: Any) -> Labels:
        return self.fit(data, **parameters).labels_

    def job(self, job_id: str) -> "Job":
        reply = self.request("GET", f"/jobs/{quote(job_id, '')}", parameters={"labels": False})
        return Job(self, json.loads(reply))

    def jobs(self, status: str | None = None) -> Iterator["Job"]:
        """Newest first."""
        query = {"status": status}
        while True:
            page = json.loads(self.request("GET", "/jobs", parameters=query))
            yield from (Job(self, document) for document in page["jobs"])
            if page["next"] is None:
                return
            query["cursor"] = page["next"]

    def put_model(self, name: str, model: "Model | Job") -> dict[str, Any]:
        """Keeps a new version under that name."""
        body = json.dumps({"job": model.id}).encode() if isinstance(model, Job) else model.file
        return dict(json.loads(self.request("PUT", f"/models/{quote(name, '')}", body)))

    def assess(self, name: str, data: Any, **parameters: Any) -> Prediction:
        """Labels, confidence and drift by a named model."""
        path = f"/models/{quote(name, '')}/predict"
        return _prediction(json.loads(self.request("POST", path, file_of(data), parameters)))

    def predict(self, name: str, data: Any, **parameters: Any) -> Labels:
        return self.assess(name, data, **parameters).labels


class Job(Views):
    """A job on a daemon. Once it has succeeded, it offers what a fitted Kith does."""

    def __init__(self, client: Client, document: dict[str, Any]) -> None:
        self.client, self.document = client, document
        self.id: str = document["id"]
        self._answer: Prediction | None = None

    def __repr__(self) -> str:
        return f"<Job {self.id} {self.status}>"

    @property
    def status(self) -> str:
        """As last seen."""
        return str(self.document["status"])

    def _request(
        self, method: str, path: str = "", body: bytes | None = None, **query: Any
    ) -> bytes:
        return self.client.request(method, f"/jobs/{self.id}{path}", body, query)

    def wait(self, timeout: float | None = None) -> "Job":
        """Raises the job's error if it fails. After a TimeoutError the job goes on."""
        deadline = None if timeout is None else time.monotonic() + timeout
        prefer = {"Prefer": f"wait={POLL_SECONDS}"}
        with Progress(self.client.verbose) as progress:
            while self.status in ("queued", "running"):
                if deadline is not None and time.monotonic() >= deadline:
                    raise TimeoutError(f"The job {self.id} is still {self.status}.")
                progress.update(**self.document["progress"])
                reply = self.client.request(
                    "GET", f"/jobs/{self.id}", None, {"labels": False}, prefer
                )
                self.document = json.loads(reply)
        warn_of(self.document["warnings"] if self._result() else [])
        return self

    def _result(self) -> dict[str, Any]:
        if problem := self.document["error"]:
            raise KithError(problem["detail"], problem["code"], problem["status"])
        if self.status != "succeeded":
            code = "job_canceled" if self.status == "canceled" else "job_not_finished"
            raise KithError(f"The job is {self.status}, so it has no result.", code, 409)
        return dict(self.document["result"])

    def cancel(self) -> None:
        self.document = json.loads(self._request("POST", "/cancel", b""))

    def delete(self) -> None:
        self._request("DELETE")

    def _labelled(self) -> Prediction:
        self._answer = self._answer or _prediction(json.loads(self._request("GET", "/labels")))
        return self._answer

    @property
    def labels_(self) -> Labels:
        return self._labelled().labels

    @property
    def confidence_(self) -> NDArray[np.float32]:
        return self._labelled().confidence

    @property
    def n_clusters_(self) -> int:
        return int(self._result()["clusters"])

    @property
    def names_(self) -> list[str | None]:
        return list(self._result().get("names", []))

    @property
    def levels_(self) -> list[dict[str, Any]]:
        return list(self._result().get("levels", []))

    @property
    def structure_(self) -> dict[str, Any] | None:
        return self._result().get("structure")

    @property
    def ids_(self) -> list[str]:
        return list(json.loads(self._request("GET", "/labels")).get("ids", []))

    @property
    def model_(self) -> Model:
        return Model(self._request("GET", "/model"))

    def cut(self, n_clusters: int) -> Labels:
        return _labels(json.loads(self._request("GET", "/labels", clusters=n_clusters))["labels"])

    def assess(self, data: Any, n_clusters: int | None = None, **parameters: Any) -> Prediction:
        reply = self._request("POST", "/predict", file_of(data), clusters=n_clusters, **parameters)
        return _prediction(json.loads(reply))

    def predict(self, data: Any, n_clusters: int | None = None, **parameters: Any) -> Labels:
        return self.assess(data, n_clusters, **parameters).labels

    def rename(
        self,
        names: Mapping[int, str | None] | Iterable[str | None] | None,
        n_clusters: int | None = None,
    ) -> "Job":
        body = json.dumps({"names": names_json(names)}).encode()
        self.document = json.loads(self._request("PATCH", "", body, clusters=n_clusters))
        return self

    def _view(self, view: str, n_clusters: int | None) -> bytes:
        if view == "names":
            reply = self._request("GET", "/labels", clusters=n_clusters or self.n_clusters_)
            return json.dumps(json.loads(reply)["names"]).encode()
        if view == "profile.csv":
            return self._request("GET", "/profile", clusters=n_clusters, format="csv", escape=False)
        return self._request("GET", f"/{view.removesuffix('.html')}", clusters=n_clusters)
