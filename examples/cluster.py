"""Prints the cluster of each row of a table: python3 cluster.py rings.csv

KITH_URL names the daemon, and KITH_KEY is its key if it needs one.
"""

import json
import os
import sys
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

URL = os.environ.get("KITH_URL", "http://localhost:8080")
KEY = os.environ.get("KITH_KEY")


def call(path: str, body: bytes | None = None) -> Any:
    headers = {"Prefer": "wait=60"} | ({"Authorization": f"Bearer {KEY}"} if KEY else {})
    try:
        with urlopen(Request(URL + path, body, headers)) as reply:
            return json.load(reply)
    except HTTPError as refusal:
        sys.exit(json.load(refusal)["detail"])


job = call("/v2/cluster", Path(sys.argv[1]).read_bytes())
while job["status"] in ("queued", "running"):
    job = call(f"/v2/jobs/{job['id']}")
if job["status"] != "succeeded":
    sys.exit(job["error"]["detail"] if job["error"] else "The job was canceled.")

print(f"{job['result']['clusters']} clusters", file=sys.stderr)
print(json.dumps(job["result"]["labels"]))
