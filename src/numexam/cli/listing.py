"""numexam list"""

from typing import Annotated

import typer

from numexam.cli.terminal import say


def run(topics: Annotated[list[str] | None, typer.Argument(metavar="TOPIC")] = None) -> None:
    """List the topics and their kinds of exercise."""
    from numexam.api import kinds
    from numexam.generator.registry import TOPICS, kind_ids
    from numexam.templates.feedback import topic_title

    titles = {kind.id: kind.title for kind in kinds()}
    width = max(map(len, titles)) + 2
    for topic, ids in [(topic, kind_ids(topic)) for topic in topics or TOPICS]:
        say(f"{topic}: {topic_title(topic)}")
        for kind_id in ids:
            say(f"  {kind_id:<{width}}{titles[kind_id]}")
