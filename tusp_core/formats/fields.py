"""Field types that the file schemas share."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


def _as_text(value: object) -> object:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    return value.strip() if isinstance(value, str) else value


def _not_a_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"should be a number (found {str(value).lower()})")
    return value


Name = Annotated[str, BeforeValidator(_as_text)]
Whole = Annotated[int, BeforeValidator(_not_a_truth_value), Field(ge=-(10**12), le=10**12)]
Number = Annotated[float, BeforeValidator(_not_a_truth_value)]


class Record(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)
