"""The site's addresses. A route only reads the request, and hands the work to a lane."""

import asyncio
import secrets
from collections.abc import Awaitable
from functools import partial
from typing import TypeVar
from urllib.parse import parse_qsl

from fastapi import FastAPI, Request
from fastapi.responses import HTMLResponse, JSONResponse, RedirectResponse, Response
from pydantic import BaseModel, ValidationError
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from numexam.generator.registry import kind_ids
from numexam.web import exercises, marking, mock_exams, own_problems, pages
from numexam.web.addresses import (
    USUAL_LEVEL,
    USUAL_MINUTES,
    MockExam,
    Variant,
    fresh_seed,
    known_kind,
    known_level,
    known_topic,
)
from numexam.web.guard import Guard, refused
from numexam.web.lanes import Lanes
from numexam.web.limits import Limits, Refusal

Result = TypeVar("Result")

_EXERCISE = "/practice/{kind}/{level}/{seed}"
_MOST_FIELDS = 50


class Sheet(BaseModel):
    answers: dict[str, str]


def create_app(lanes: Lanes, limits: Limits) -> ASGIApp:
    quick, papers, problems = lanes.quick, lanes.papers, lanes.problems
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    for fault in (Refusal, HTTPException, Exception):
        app.add_exception_handler(fault, _explain)
    get = partial(app.api_route, methods=["GET", "HEAD"])

    @get("/")
    async def start() -> Response:
        return HTMLResponse(pages.fixed("start", "/"))

    @get("/assets/{name}")
    async def asset(name: str, request: Request) -> Response:
        if (found := pages.assets().get(name)) is None:
            raise Refusal(404, "no-page")
        headers = {"etag": found.tag, "cache-control": "no-cache"}
        if request.headers.get("if-none-match") == found.tag:
            return Response(status_code=304, headers=headers)
        return Response(found.content, headers=headers, media_type=found.media_type)

    @get("/practice")
    async def fresh_exercise(kind: str = "", topic: str = "", level: str = USUAL_LEVEL) -> Response:
        kind = kind or secrets.choice(kind_ids(known_topic(topic) if topic else None))
        return RedirectResponse(Variant(kind, level, fresh_seed()).path, 303)

    @get(_EXERCISE)
    async def exercise(kind: str, level: str, seed: str) -> Response:
        return HTMLResponse(await quick.run(exercises.page, Variant(kind, level, seed)))

    @get(_EXERCISE + "/solution")
    async def solution(kind: str, level: str, seed: str) -> Response:
        return HTMLResponse(await quick.run(exercises.solution_page, Variant(kind, level, seed)))

    @app.post(_EXERCISE + "/read")
    async def read(kind: str, level: str, seed: str, request: Request) -> Response:
        variant = Variant(kind, level, seed)
        return JSONResponse(await quick.run(marking.read, variant, await _answers(request)))

    @app.post(_EXERCISE + "/check")
    async def check(kind: str, level: str, seed: str, request: Request) -> Response:
        variant = Variant(kind, level, seed)
        return JSONResponse(await quick.run(marking.check, variant, await _answers(request)))

    @get("/exam")
    async def exam_form(request: Request) -> Response:
        if "minutes" in request.query_params:
            return RedirectResponse(_mock_exam(fresh_seed(), request).address(), 303)
        return HTMLResponse(pages.fixed("exam-form", "/exam"))

    @get("/exam/{seed}")
    async def exam(seed: str, request: Request) -> Response:
        work = papers.run(mock_exams.page, _mock_exam(seed, request))
        return HTMLResponse(await _while_wanted(work, request))

    @get("/exam/{seed}/{name}.pdf")
    async def exam_pdf(seed: str, name: str, request: Request) -> Response:
        if name not in mock_exams.DOCUMENTS:
            raise Refusal(404, "no-page")
        work = papers.run(mock_exams.pdf, _mock_exam(seed, request), name)
        return _download(await _while_wanted(work, request), f"{name}-{seed}")

    @get("/solve")
    async def solve_list() -> Response:
        return HTMLResponse(pages.fixed("solve-list", "/solve"))

    @get("/solve/{kind}")
    async def solve_form(kind: str, level: str = "easy") -> Response:
        return HTMLResponse(await quick.run(own_problems.example_page, known_kind(kind), known_level(level)))

    @app.post("/solve/{kind}")
    async def solve(kind: str, request: Request, format: str = "html") -> Response:
        typed = await _fields(request)
        work = problems.run(own_problems.solve, known_kind(kind), typed, format == "pdf")
        try:
            status, content = await _while_wanted(work, request)
        except Refusal as refusal:
            if refusal.status != 422:
                raise
            status, content = 422, await quick.run(own_problems.stopped_page, kind, typed, str(refusal))
        return _download(content, kind) if isinstance(content, bytes) else HTMLResponse(content, status)

    return Guard(app, limits)


async def _explain(request: Request, fault: Exception) -> Response:
    if isinstance(fault, HTTPException):
        refusal = Refusal(fault.status_code, "method" if fault.status_code == 405 else "no-page")
        response = refused(request.scope, refusal)
        response.headers.update(fault.headers or {})
        return response
    return refused(request.scope, fault if isinstance(fault, Refusal) else Refusal(500, "fault"))


async def _answers(request: Request) -> dict[str, str]:
    try:
        return Sheet.model_validate_json(await request.body()).answers
    except ValidationError:
        raise Refusal(400, "not-answers") from None


async def _fields(request: Request) -> dict[str, str]:
    try:
        return dict(parse_qsl((await request.body()).decode(), max_num_fields=_MOST_FIELDS))
    except ValueError:
        raise Refusal(400, "not-a-form") from None


def _mock_exam(seed: str, request: Request) -> MockExam:
    query = request.query_params
    minutes, level = query.get("minutes", str(USUAL_MINUTES)), query.get("level", USUAL_LEVEL)
    return MockExam.read(seed, query.getlist("topic"), minutes, level)


async def _while_wanted(work: Awaitable[Result], request: Request) -> Result:
    """Stops the work if the client hangs up."""
    await request.body()
    working, hung_up = asyncio.ensure_future(work), asyncio.ensure_future(request.receive())
    try:
        await asyncio.wait([working, hung_up], return_when=asyncio.FIRST_COMPLETED)
        if not working.done():
            raise Refusal(400, "hung-up")
        return working.result()
    finally:
        working.cancel()
        hung_up.cancel()


def _download(pdf: bytes, stem: str) -> Response:
    headers = {"content-disposition": f'attachment; filename="{stem}.pdf"'}
    return Response(pdf, headers=headers, media_type="application/pdf")
