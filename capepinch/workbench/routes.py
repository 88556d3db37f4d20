"""What each address gives. A page is made of regions, and is sent again only those that have changed."""

from collections.abc import Awaitable, Callable
from functools import partial
from urllib.parse import parse_qsl, quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from ..analysis import study_file
from ..analysis.findings import Findings
from ..model.errors import CapePinchError
from ..report.characters import printable
from . import downloads, work
from .bench import Bench
from .desk import Desk
from .edits import EDITS, Form
from .page import home, plant
from .page.document import ASSETS, View, asset, document
from .saved import Saved

LARGEST_FILE, LARGEST_FORM = 64 << 20, 1 << 20  # bytes
JOBS = "design", "least-cost", "retrofit", "apply", "apply-in-simulator"

Handler = Callable[[Desk, Request, bytes], Response]


def application(desk: Desk) -> Starlette:
    def route(method: str, path: str, handler: Handler, limit: int = LARGEST_FORM) -> Route:
        return Route(path, _endpoint(partial(handler, desk), limit), methods=[method])

    return Starlette(
        routes=[
            route("GET", "/", _page),
            route("GET", "/state", _state),
            route("POST", "/drop", _drop, LARGEST_FILE),
            route("POST", "/{action}", _act_on_folder),
            route("GET", "/static/{name}", _static),
            route("GET", "/plants/{key}", _page),
            route("GET", "/plants/{key}/state", _state),
            route("GET", "/plants/{key}/files/{name}", _download),
            route("POST", "/plants/{key}/study", _load_study),
            route("POST", "/plants/{key}/{action}", _act),
        ]
    )


def _endpoint(
    handler: Callable[[Request, bytes], Response], limit: int
) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        too_large = HTTPException(413, f"That is larger than the limit of {limit >> 20} MB.")
        if int(request.headers.get("content-length", 0)) > limit:
            raise too_large
        body = bytearray()
        async for chunk in request.stream():
            body += chunk
            if len(body) > limit:
                raise too_large
        try:
            return await run_in_threadpool(handler, request, bytes(body))
        except CapePinchError as error:
            return PlainTextResponse("\n".join(map(printable, str(error).splitlines())), 422)

    return endpoint


def _bench(desk: Desk, request: Request) -> Bench:
    if not desk.has(key := request.path_params["key"]):
        raise HTTPException(404, "This workbench has no such plant.")
    return desk.bench(key)


def _view(desk: Desk, request: Request) -> View:
    if desk.only:
        request.path_params.setdefault("key", desk.only)
    if "key" not in request.path_params:
        return home.view(desk)
    bench = _bench(desk, request)
    if "sweep" in request.query_params:
        bench.sweep()
    return plant.view(desk, bench, f"/plants/{request.path_params['key']}")


def _page(desk: Desk, request: Request, body: bytes) -> Response:
    return HTMLResponse(document(_view(desk, request)))


def _state(desk: Desk, request: Request, body: bytes) -> Response:
    return JSONResponse(_view(desk, request).update(request.query_params.get("seen", "").split()))


def _act(desk: Desk, request: Request, body: bytes) -> Response:
    bench, action = _bench(desk, request), request.path_params["action"]
    form: Form = dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))
    task = desk.tasks.get(bench)
    if action in EDITS:
        bench.change(lambda now: EDITS[action](now, form))
    elif action in JOBS:
        desk.start(bench, action, form)
    elif action == "reset":
        bench.change(lambda _: bench.opening_study)
    elif action == "insist":
        bench.insist()
    elif action == "dismiss":
        desk.dismiss(bench)
    elif action not in ("cancel", "return"):
        raise HTTPException(404)
    elif task and action == "cancel":
        task.job.cancel()
    elif task:
        bench.change(lambda _: task.answer.study)
    return _state(desk, request, body)


def _act_on_folder(desk: Desk, request: Request, body: bytes) -> Response:
    match request.path_params["action"]:
        case "rank" if desk.folder:
            desk.give_folder(desk.folder)
        case "cancel" if desk.ranking:
            desk.ranking.cancel()
        case _:
            raise HTTPException(404)
    return _state(desk, request, body)


def _drop(desk: Desk, request: Request, body: bytes) -> Response:
    if not desk.examples:
        raise HTTPException(404)
    return JSONResponse({"go": f"/plants/{desk.drop(request.query_params.get('name', ''), body)}"})


def _load_study(desk: Desk, request: Request, body: bytes) -> Response:
    with Saved("study.toml", body).copy() as path:
        study = study_file.read(path)
    _bench(desk, request).change(lambda _: study)
    return _state(desk, request, body)


def _download(desk: Desk, request: Request, body: bytes) -> Response:
    bench, name = _bench(desk, request), request.path_params["name"]
    task, answer = desk.tasks.get(bench), bench.state.answer
    made = task.job.result if task else None
    if name == "copy" and task and isinstance(made, work.Copy):
        content, name = made.content, f"copy{task.answer.saved.suffix}"
    elif name == "earlier-report.html" and isinstance(made, Findings):
        content = downloads.content(made, name)
    elif name in downloads.TITLES and answer:
        content = downloads.content(plant.shown(answer, task), name)
    else:
        raise HTTPException(404, "There is no such file.")
    called = quote(downloads.file_name(bench.name, name), safe="", errors="replace")
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{called}"}
    return Response(content, headers=headers, media_type="application/octet-stream")


def _static(desk: Desk, request: Request, body: bytes) -> Response:
    if (name := request.path_params["name"]) not in ASSETS:
        raise HTTPException(404)
    kind = "text/css" if name.endswith(".css") else "text/javascript"
    return Response(asset(name), headers={"Cache-Control": "private, max-age=600"}, media_type=kind)
