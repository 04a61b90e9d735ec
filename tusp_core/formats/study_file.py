"""The study file: a capacity study and its outcomes so far, from which it can resume."""

from pydantic import ConfigDict

from tusp_core.capacity.findings import Findings
from tusp_core.capacity.study import Outcome, Study
from tusp_core.formats.fields import Record
from tusp_core.formats.files import PathLike, located, read_json, require_format, validate, write_json
from tusp_core.formats.versions import without_usual_values
from tusp_core.model.errors import require

FORMAT = "tusp-study"
VERSION = 2


class _StudyFile(Record):
    model_config = ConfigDict(extra="forbid")

    format: str
    version: int
    study: Study
    outcomes: tuple[Outcome, ...] = ()


def is_study(path: PathLike) -> bool:
    with located(path):
        return bool(read_json(path).get("format") == FORMAT)


def read_study(path: PathLike) -> Findings:
    with located(path):
        content = read_json(path)
        require("format" in content, f'not a study file: it lacks "format": "{FORMAT}"')
        require_format(content, FORMAT, VERSION)
        file = validate(_StudyFile, content)
        return Findings(file.study, file.outcomes)


def write_study(findings: Findings, path: PathLike) -> None:
    file = _StudyFile(format=FORMAT, version=VERSION, study=findings.study, outcomes=tuple(findings.outcomes.values()))
    write_json(path, without_usual_values(file.model_dump(mode="json")))
