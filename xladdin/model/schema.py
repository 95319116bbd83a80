"""The JSON Schema of a design, from the declarations of its inputs."""

from typing import Any

from .columns import Column, fields_of
from .design import FORMAT, Design

_TYPES: dict[str, Any] = {"number": ["number", "string"], "flag": "boolean", "text": "string"}


def _single(column: Column) -> dict[str, Any]:
    if column.record:
        return _record(column.record)
    if column.choices:
        return {"enum": list(column.choices)}
    return {"type": _TYPES.get(column.kind, ["string", "number"])}


def _record(cls: type) -> dict[str, Any]:
    properties = {}
    for key, (_, column, _, default) in fields_of(cls).items():
        entry = _single(column)
        if column.shape == "list":
            entry = {"type": "array", "items": entry}
        elif column.shape == "mapping":
            entry = {"type": "object", "additionalProperties": entry}
        elif default not in (None, "") and not column.record:
            entry["default"] = default
        about = [column.label, column.help, f"Must {column.rule.demand}" if column.rule else ""]
        properties[key] = {"description": ". ".join(text.rstrip(".") for text in about if text), **entry}
    required = [key for key, field in fields_of(cls).items() if field.required]
    return {"type": "object", "properties": properties, "required": required, "additionalProperties": False}


def json_schema() -> dict[str, Any]:
    schema = _record(Design)
    schema["required"] = ["format"]
    schema["properties"] = {
        "$schema": {"type": "string"},
        "format": {"description": "The version of this format", "const": FORMAT},
        "sunring": {"description": "The version of Sunring that made the results", "type": "string"},
        **schema["properties"],
        "results": {"description": "Written by Sunring, and worked out afresh on loading", "type": "object"},
    }
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "Sunring design", **schema}
