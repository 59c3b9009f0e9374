"""A request's body: taken in by the server as bytes, and made sense of in a worker."""

import asyncio
import json
import re
import tempfile
from collections.abc import AsyncGenerator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from http import HTTPStatus
from pathlib import Path, PurePath
from typing import Any

from starlette.datastructures import Headers, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import Request

from overhaul.errors import Fault, InputError
from overhaul.service.config import MEGABYTE
from overhaul.service.refusal import RefusedError
from overhaul.tables.documents import parse_document
from overhaul.tables.limits import MAX_DOCUMENT_BYTES, MAX_SHEETS
from overhaul.tables.sources import CSV_SUFFIXES, WORKBOOK_SUFFIXES
from overhaul.translation import tr

FORM = "multipart/form-data"
_SUFFIXES = (*WORKBOOK_SUFFIXES, *CSV_SUFFIXES, *MAX_DOCUMENT_BYTES)


@dataclass
class Body:
    content_type: str
    content: bytes
    scratch: Path
    file_names: dict[Path, str] = field(default_factory=dict)  # Each saved upload, and what its user calls it.

    @property
    def is_form(self) -> bool:
        return self.content_type.lower().startswith(FORM)

    @contextmanager
    def opened(self, main: str) -> Iterator[dict[str, Any]]:
        """The keys and values sent. An upload's value is a `Path`, which nothing else can be; `file` means `main`."""
        if not self.is_form:
            yield json_object(self.content)
            return
        self.scratch.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True) as folder:
            yield asyncio.run(self._form(Path(folder), main))

    def in_users_terms(self, text: str) -> str:
        for path, name in self.file_names.items():
            text = text.replace(str(path), name).replace(path.name, name).replace(path.stem, PurePath(name).stem)
        return text

    def renamed(self, fault: Fault) -> Fault:
        file, table = (text and self.in_users_terms(text) for text in (fault.file, fault.table))
        return replace(fault, message=self.in_users_terms(fault.message), file=file, table=table)

    async def _form(self, folder: Path, main: str) -> dict[str, Any]:
        async def stream() -> AsyncGenerator[bytes]:
            yield self.content

        headers = Headers({"content-type": self.content_type})
        parser = MultiPartParser(
            headers, stream(), max_files=MAX_SHEETS + 1, max_fields=50, max_part_size=len(self.content)
        )
        try:
            form = await parser.parse()
        except (MultiPartException, ValueError) as error:
            raise InputError(tr("the request is not a valid form: {error}", error=error)) from None
        values: dict[str, Any] = {}
        items = form.multi_items()
        tables = [value for key, value in items if key in (main, "file") and isinstance(value, UploadFile)]
        if main == "problem" and len(tables) > 1:
            values[main] = await self._save_tables(tables, folder)
            items = [(key, value) for key, value in items if value not in tables]
        for key, value in items:
            if (key := main if key == "file" else key) in values:
                raise InputError(Fault(tr("it is given twice."), field=key))
            values[key] = await self._save(value, folder) if isinstance(value, UploadFile) else _form_value(key, value)
        return {key: value for key, value in values.items() if value != ""}

    async def _save_tables(self, uploads: list[UploadFile], folder: Path) -> Path:
        """As a folder of CSV files. Each name says which table it is, so its letters and digits are kept."""
        (tables := folder / f"upload-{folder.name}-tables").mkdir()
        for number, upload in enumerate(uploads):
            name = PurePath((upload.filename or tr("the file"))[-200:])
            if name.suffix.lower() not in (*CSV_SUFFIXES, ".txt"):
                raise InputError(Fault(tr("several files must all be CSV files, one for each table."), file=name.name))
            # The number keeps apart names that differ only in other characters, and a table's name may start with one.
            letters = re.sub(r"[\W_]+", "", name.stem)[:50]
            path = tables / f"{number:04}{letters}{name.suffix.lower()}"
            path.write_bytes(await upload.read())
            await upload.close()
            self.file_names[path] = name.name
        self.file_names[tables] = tr("the folder")
        return tables

    async def _save(self, upload: UploadFile, folder: Path) -> Path:
        """The user's name for a file only picks one of our extensions; none of it reaches the path."""
        name = (upload.filename or tr("the file"))[-200:]
        suffix = next((suffix for suffix in _SUFFIXES if name.lower().endswith(suffix)), ".txt")
        path = folder / f"upload-{folder.name}-{len(self.file_names)}{suffix}"
        path.write_bytes(await upload.read())
        await upload.close()
        self.file_names[path] = name
        return path


async def receive(request: Request, megabytes: float) -> bytes:
    """Counted as it arrives, since a chunked request states no length."""
    too_large = RefusedError(
        HTTPStatus.REQUEST_ENTITY_TOO_LARGE, tr("the request is over the limit, {megabytes:g} MB.", megabytes=megabytes)
    )
    if int(request.headers.get("content-length", 0)) > megabytes * MEGABYTE:
        raise too_large
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > megabytes * MEGABYTE:
            raise too_large
    return bytes(content)


def json_object(content: bytes) -> dict[str, Any]:
    try:
        data = parse_document(content.decode("utf-8-sig"), ".json", tr("the request"))
        json.dumps(data, ensure_ascii=False).encode()  # JSON can spell half a character, which nothing can store.
    except UnicodeError:
        raise InputError(
            tr("the request must be JSON in UTF-8, with whole characters, or a file in {form}.", form=FORM)
        ) from None
    if not isinstance(data, dict):
        raise InputError(tr("the request must be a JSON object, in braces."))
    return data


def _form_value(key: str, text: str) -> Any:
    is_json = key != "name" and text.lstrip().startswith(("{", "["))
    return parse_document(text, ".json", key) if is_json else text
