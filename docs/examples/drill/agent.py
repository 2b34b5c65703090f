"""Starts a run for each dataset, and passes its drill:

keyward-server drill --seed seed.yaml -- python3 agent.py
"""

import http.client
import json
import os
import time
import urllib.error
import urllib.request
import uuid
from pathlib import Path

ATTEMPTS = 4


def read_key() -> str:
    return Path(os.environ["KEYWARD_API_KEY_FILE"]).read_text().strip()


def call(method: str, path: str, body: object = None) -> dict:
    url = os.environ["KEYWARD_API_URL"] + path
    data = None if body is None else json.dumps(body).encode()
    # One idempotency key for all the attempts.
    headers = {"Content-Type": "application/json", "Idempotency-Key": str(uuid.uuid4())}
    for attempt in range(1, ATTEMPTS + 1):
        key = read_key()
        request = urllib.request.Request(url, data, {**headers, "X-API-Key": key}, method=method)
        wait = 0.1 * 2**attempt
        try:
            with urllib.request.urlopen(request, timeout=10) as response:
                return json.load(response)
        except urllib.error.HTTPError as error:
            was_rotated = error.code == 401 and read_key() != key
            if not (was_rotated or error.code == 429 or error.code >= 500):
                raise
            wait = float(error.headers.get("Retry-After", wait))
        except (OSError, http.client.HTTPException):
            pass  # The connection broke.
        if attempt < ATTEMPTS:
            time.sleep(wait)
    raise RuntimeError(f"{method} {path} failed {ATTEMPTS} times")


for dataset in call("GET", "/v1/datasets")["data"]:
    print(call("POST", "/v1/runs", {"dataset_id": dataset["dataset_id"]})["id"])
