"""Requests about a maintenance log: its preview, its laws, and the problem that it gives."""

import json
from dataclasses import replace

from overhaul.importing.importer import import_log
from overhaul.logs.options import log_options
from overhaul.logs.preview import preview
from overhaul.problems.files.as_tables import problem_document
from overhaul.service.body import Body
from overhaul.service.requests import AnswerFormat, FitRequest, ImportFormat, ImportRequest, LogRequest
from overhaul.service.tasks.questions import reading
from overhaul.service.tasks.replies import answer_bytes
from overhaul.studies.answer import Answer
from overhaul.studies.fit import fit as fit_records
from overhaul.tables.validation import validate
from overhaul.translation import tr


def show(body: Body) -> bytes:
    with reading(body, "records") as (sent, _):
        request = validate(LogRequest, sent)
        return json.dumps(preview(request.records, log_options(**request.log_reading))).encode()


def fit(form: AnswerFormat, body: Body) -> bytes:
    with reading(body, "records") as (sent, noted):
        request = validate(FitRequest, sent)
        answer = fit_records(request.records, law=request.law, fix=request.fix, **request.log_reading)
    return answer_bytes(replace(answer, values={"fits": answer.values}), noted, form)


def import_problem(form: ImportFormat, body: Body) -> bytes:
    with reading(body, "records") as (sent, noted):
        request = validate(ImportRequest, sent)
        imported = import_log(request.records, unit=request.unit, into=request.into, **request.log_reading)
        if form != "json" and form != "display":
            return imported.to_bytes(f".{form}")
    notes = [dict(zip(("about", "figure", "basis"), row, strict=True)) for row in imported.notes.rows]
    values = {"problem": problem_document(imported.problem), "notes": notes}
    shown = replace(
        imported.notes, title=tr("What each figure rests on"), rows=[r for r in imported.notes.rows if r[1]]
    )
    return answer_bytes(
        Answer("import", tr("The problem from the log"), imported.sentences, values, [shown]), noted, form
    )
