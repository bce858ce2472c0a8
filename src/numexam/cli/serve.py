"""numexam serve"""

from typing import Annotated

import typer


def run(
    port: Annotated[int, typer.Option(metavar="P", help="0 takes any free port.")] = 8000,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="0.0.0.0 opens the site to your network.")
    ] = "127.0.0.1",
    workers: Annotated[int, typer.Option(metavar="N", help="Processes that mark answers.")] = 2,
) -> None:
    """Start the practice site, with instant marking in the browser.

    Example: numexam serve --port 8080
    """
    from numexam.web.server import serve

    serve(host, port, workers, lambda url: print(f"Practice site: {url} (Ctrl-C stops it)", flush=True))
