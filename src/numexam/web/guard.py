"""What every request passes before a route sees it, and the headers of every response."""

import asyncio

from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from numexam.web.limits import Limits, Refusal
from numexam.web.pages import render

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_SAFETY = {
    "content-security-policy": POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cross-origin-opener-policy": "same-origin",
}
_RAW_SAFETY = [(name.encode(), value.encode()) for name, value in _SAFETY.items()]
_MOST_DISCARDED = 50_000_000  # bytes


class Guard:
    """Takes in the whole body first, so that a slow client costs a socket and nothing else."""

    def __init__(self, app: ASGIApp, limits: Limits) -> None:
        self.app, self.limits = app, limits

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_RAW_SAFETY]
            await send(message)

        try:
            unread: list[Message] = [{"type": "http.request", "body": await self._body(scope, receive)}]
        except ClientDisconnect:
            return None
        except Refusal as refusal:
            response = refused(scope, refusal)
            response.headers["connection"] = "close"
            return await response(scope, receive, send_safely)

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        return await self.app(scope, replay, send_safely)

    async def _body(self, scope: Scope, receive: Receive) -> bytes:
        limits = self.limits
        if len(scope["raw_path"]) + len(scope["query_string"]) > limits.address_bytes:
            raise Refusal(414, "long-address")
        too_much = Refusal(413, "long-body", {"kilobytes": limits.body_bytes // 1000})
        declared = int(Headers(scope=scope).get("content-length", 0))
        if declared > _MOST_DISCARDED:
            raise too_much
        body, size = bytearray(), 0
        try:
            async with asyncio.timeout(limits.sending_seconds):
                # A client that is cut off while it sends would see a broken connection, not our answer.
                async for chunk in Request(scope, receive).stream():
                    if (size := size + len(chunk)) <= limits.body_bytes:
                        body += chunk
                    elif size > _MOST_DISCARDED:
                        break
        except TimeoutError:
            if max(size, declared) <= limits.body_bytes:
                raise Refusal(408, "slow-client", {"seconds": f"{limits.sending_seconds:g}"}) from None
        if max(size, declared) > limits.body_bytes:
            raise too_much
        return bytes(body)


def refused(scope: Scope, refusal: Refusal) -> Response:
    """A page for a browser, and JSON for a script."""
    text = str(refusal)
    headers = {"retry-after": "5"} if refusal.status == 429 else {}
    if "text/html" not in Headers(scope=scope).get("accept", ""):
        return JSONResponse({"error": text}, refusal.status, headers)
    page = render("refusal", scope["raw_path"].decode("latin-1"), text=text, status=refusal.status)
    return HTMLResponse(page, refusal.status, headers)
