"""The scenario as a JSON Schema, for editors to complete and check a TOML file by."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from sizer.scenario.model import Scenario

# What the validator of each name accepts beside the form that it turns it into.
ALSO_WRITTEN_AS: dict[str, JsonSchemaValue] = {
    "_as_name": {"type": "integer"},
    "_split": {"type": "string"},
    "_listed": {"type": ["string", "integer"]},
    "_span_over": {"type": "string"},
    "_respelt": {"const": "center"},
}


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and an editor needs no title that only repeats a key."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        found = super().default_schema(schema)
        return {key: value for key, value in found.items() if value is not None}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        found = super().function_before_schema(schema)
        other = ALSO_WRITTEN_AS.get(schema["function"]["function"].__name__)
        return {"anyOf": [found, other]} if other else found


def json_schema() -> dict[str, Any]:
    schema = Scenario.model_json_schema(schema_generator=_ForToml)
    # A study may give a table the keys that it requires, so they are asked for only where there is none.
    tables = {
        key: schema["$defs"][of["$ref"].rpartition("/")[2]]
        for key, of in schema["properties"].items()
        if "$ref" in of
    }
    required = {
        key: {"required": table.pop("required")} for key, table in tables.items() if "required" in table
    }
    unless_varied = {"if": {"required": ["study"]}, "else": {"properties": required}}
    return {"$schema": _ForToml.schema_dialect, **schema, "title": "sizer scenario", **unless_varied}
