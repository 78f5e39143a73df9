"""Holds replies to openapi.yaml."""

import functools
import re
from pathlib import Path
from urllib.parse import urlsplit

import jsonschema_rs
import yaml

SPEC_FILE = Path(__file__).resolve().parents[2] / "openapi.yaml"


@functools.cache
def spec():
    return yaml.load(SPEC_FILE.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def resolve(node):
    """Follows a $ref."""
    if "$ref" not in node:
        return node
    return functools.reduce(dict.__getitem__, node["$ref"].split("/")[1:], spec())


def operations():
    for path, item in spec()["paths"].items():
        for method in ("get", "post", "put", "patch", "delete"):
            if method in item:
                yield method, path, item[method]


def closed(node):
    """The same schemas, but refusing the members that they do not list."""
    if isinstance(node, list):
        return [closed(item) for item in node]
    if not isinstance(node, dict):
        return node
    extra = {"additionalProperties": False} if "properties" in node else {}
    return extra | {name: closed(value) for name, value in node.items()}


@functools.cache
def validator(reference, strict=False):
    schema = {"$ref": reference, "components": {"schemas": spec()["components"]["schemas"]}}
    return jsonschema_rs.Draft202012Validator(
        closed(schema) if strict else schema, validate_formats=True
    )


def operation_of(request):
    asked = urlsplit(request.url).path
    for method, path, operation in operations():
        if method == request.method.lower() and re.fullmatch(
            re.sub(r"{\w+}", "[^/]+", path), asked
        ):
            return operation
    return None


def check(reply, strict=False):
    """Fails unless the spec has this status, these headers and this body for the operation."""
    operation = operation_of(reply.request)
    if operation is None:
        return
    place = f"{operation['operationId']} {reply.status_code}"
    assert str(reply.status_code) in operation["responses"], f"{place} is not in the spec"
    described = resolve(operation["responses"][str(reply.status_code)])
    for name, header in described.get("headers", {}).items():
        assert name in reply.headers or not resolve(header).get("required"), f"{place}: no {name}"
    if "content" not in described:
        assert not reply.content, f"{place} should have no body"
        return
    media_type = reply.headers["Content-Type"].split(";")[0]
    assert media_type in described["content"], f"{place}: {media_type} is not in the spec"
    if media_type.endswith("json"):
        validator(described["content"][media_type]["schema"]["$ref"], strict).validate(reply.json())
