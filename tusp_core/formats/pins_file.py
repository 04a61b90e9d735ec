"""The pins file."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from tusp_core.formats.fields import Name, Record, Whole
from tusp_core.formats.files import Json, PathLike, located, read_json, require_format, validate, write_json
from tusp_core.model import DriverPin, MatchPin, ParkPin, Pin, Purpose, Scenario, TimePin
from tusp_core.model.pins import require_known_names

FORMAT = "tusp-pins"
VERSION = 2
_KINDS = {MatchPin: "match", TimePin: "time", DriverPin: "driver"}


class _Match(Record):
    kind: Literal["match"]
    unit: Name
    departure: Name
    position: Whole | None = None

    def build(self) -> Pin:
        return MatchPin(self.unit, self.departure, self.position)


class _Park(Record):
    kind: Literal["park"]
    unit: Name
    track: Name
    start: Whole = Field(alias="from")
    until: Whole

    def build(self) -> Pin:
        return ParkPin(self.unit, self.track, self.start, self.until)


class _Time(Record):
    kind: Literal["time"]
    unit: Name
    track: Name
    start: Whole
    task: Name | None = None

    def build(self) -> Pin:
        return TimePin(self.unit, self.track, self.start, self.task)


class _Driver(Record):
    kind: Literal["driver"]
    unit: Name
    track: Name
    start: Whole
    driver: Whole
    purpose: Purpose = Purpose.SHUNT

    def build(self) -> Pin:
        return DriverPin(self.unit, self.track, self.start, self.driver, self.purpose)


PinRecord = Annotated[_Match | _Park | _Time | _Driver, Field(discriminator="kind")]


class _PinsFile(Record):
    pins: list[PinRecord]


def build_pins(records: Iterable[PinRecord], scenario: Scenario) -> tuple[Pin, ...]:
    pins = []
    for index, record in enumerate(records):
        with located(f"pins[{index}]"):
            pins.append(record.build())
            require_known_names(scenario, pins[-1])
    return tuple(dict.fromkeys(pins))


def pin_to_json(pin: Pin) -> Json:
    if isinstance(pin, ParkPin):
        return {"kind": "park", "unit": pin.unit, "track": pin.track, "from": pin.start, "until": pin.end}
    given = {key: value for key, value in vars(pin).items() if value is not None}
    return {"kind": _KINDS[type(pin)], **given}


def read_pins(path: PathLike, scenario: Scenario) -> tuple[Pin, ...]:
    with located(path):
        content = read_json(path)
        require_format(content, FORMAT, VERSION)
        return build_pins(validate(_PinsFile, content).pins, scenario)


def write_pins(pins: Iterable[Pin], path: PathLike) -> None:
    write_json(path, {"format": FORMAT, "version": VERSION, "pins": [pin_to_json(pin) for pin in pins]})
