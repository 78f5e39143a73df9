"""openapi.yaml says all that the daemon does. (That it says nothing false is checked on every reply
in every test, by tests/support/contract.py.)"""

import os
import re
import subprocess
import sys

import pytest

from tests.support import contract
from tests.support.daemon import ROOT, run_kith
from tests.support.tables import SMALL

# `make test-schemathesis` asks for many more.
EXAMPLES = os.environ.get("KITH_SCHEMATHESIS_EXAMPLES", "3")

SPEC = contract.spec()
OPERATIONS = {operation["operationId"]: operation for _, _, operation in contract.operations()}


def query_names(operation):
    parameters = map(contract.resolve, operation.get("parameters", []))
    return {parameter["name"] for parameter in parameters if parameter["in"] == "query"}


def test_the_daemon_serves_the_spec_of_its_own_version(daemon):
    assert daemon.get("/openapi.yaml").content == contract.SPEC_FILE.read_bytes()
    assert daemon.get("/healthz").json()["version"] == SPEC["info"]["version"]


def test_the_spec_has_every_route_with_its_parameters():
    table = (ROOT / "server/http/routes.c").read_text()
    routes = re.findall(r'\{"([A-Z]+)", "(/[^"]*)",([^}]*)', table)
    routes += [
        (m, path.replace("/v1/", "/v2/"), rest) for m, path, rest in routes if "/v1/" in path
    ]
    described = {(method.upper(), path): item for method, path, item in contract.operations()}
    static = {("GET", path) for path in ("/", "/docs", "/openapi.yaml")}
    assert described.keys() - static == {(method, path) for method, path, _ in routes}
    for method, path, rest in routes:
        if "takes_table" not in rest:
            assert query_names(described[method, path]) == set(re.findall(r'"(\w+)"', rest)), path


def test_the_spec_has_every_parameter_of_a_job():
    table = (ROOT / "api/param_table.c").read_text()
    names = set(re.findall(r"\{(?:CLUSTERING|READING|EARLIER|JOB)\((\w+)", table))
    assert query_names(OPERATIONS["cluster"]) == query_names(OPERATIONS["createJob"]) == names
    assert SPEC["components"]["schemas"]["Params"]["properties"].keys() == names - {"name"}
    help_text = run_kith("cluster", "--help").stdout
    for name in names:
        choices = SPEC["components"]["parameters"][name]["schema"].get("enum")
        assert not choices or f"--{name} {'|'.join(choices)}" in help_text


@pytest.mark.parametrize("method", ["auto", "paper", "asc"])
def test_replies_have_no_member_that_the_spec_lacks(daemon, method):
    header, *rows = SMALL.decode().splitlines()
    lines = [f"{header},name,kind,city", ",,skipped,a,Oslo"]
    lines += [f"{row},r{number},{'abc'[number % 3]},Oslo" for number, row in enumerate(rows)]
    table, columns = "\n".join(lines), {"id": "name", "truth": "kind"}
    made = daemon.post("/v1/cluster", table, params=columns | {"method": method})
    path = made.headers["Location"]
    views = ["labels", "profile", "rows?rows=1,2", "embedding?format=json"]
    if method == "auto":
        views += ["tree", "labels?clusters=2"]
    if method != "asc":
        views.append("pairs?format=json")
    replies = [made, daemon.post(f"{path}/predict", table, params=columns), daemon.get("/v1/jobs")]
    for reply in replies + [daemon.get(f"{path}/{view}") for view in views]:
        assert reply.status_code == 200, reply.text
        contract.check(reply, strict=True)


def test_the_examples_are_true_to_their_schemas_and_work(daemon):
    for name, schema in SPEC["components"]["schemas"].items():
        for example in schema.get("examples", []):
            contract.validator(f"#/components/schemas/{name}", strict=True).validate(example)
    bodies = SPEC["components"]["requestBodies"]["Table"]["content"]
    as_json = daemon.post("/v1/cluster", json=bodies["application/json"]["example"]).json()
    as_text = daemon.cluster(bodies["text/csv"]["example"])
    assert as_json["result"]["labels"] == as_text["result"]["labels"] == [0, 0, 0, 0, 1, 1, 1, 1]


def test_schemathesis_finds_no_5xx_and_no_reply_outside_the_spec(start_daemon, tmp_path):
    kith = start_daemon(env={"KITH_API_KEYS": "key"}, key="key")
    # Made-up ids would only ever meet 404, so all but DELETE get a real one.
    (tmp_path / "schemathesis.toml").write_text(
        f"""
        [[operations]]
        include-path-regex = "id"
        exclude-method = "DELETE"
        parameters = {{ "path.id" = "{kith.cluster(SMALL)["id"]}" }}
        """
    )
    checks = (
        "not_a_server_error,status_code_conformance,content_type_conformance,"
        "response_headers_conformance,response_schema_conformance"
    )
    phases = "examples,fuzzing" if int(EXAMPLES) < 50 else "examples,coverage,fuzzing,stateful"
    arguments = (
        f"run {contract.SPEC_FILE} --url {kith.url} --checks {checks} --phases {phases} --seed 1"
        # The rest of /v1 has the same handlers and the same description as /v2.
        " --exclude-path-regex ^/v1/(jobs/|models)"
        f" --max-examples {EXAMPLES} --suppress-health-check all --request-timeout 120 --no-color"
    )
    command = [sys.executable, "-m", "schemathesis.cli", *arguments.split()]
    run = subprocess.run(
        [*command, "--header", "Authorization: Bearer key"],
        cwd=tmp_path,
        env=os.environ | {"NO_PROXY": "127.0.0.1"},
        capture_output=True,
        text=True,
    )
    print(run.stdout)
    assert run.returncode == 0, run.stderr
    assert kith.metrics()[
        'kith_http_requests_total{method="GET",route="/v2/jobs/{id}/profile",status="200"}'
    ]
