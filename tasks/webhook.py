"""Notifying a Prefect block."""

import asyncio
from typing import Any

import httpx
from prefect import task
from prefect.blocks.abstract import NotificationBlock
from prefect.blocks.core import Block
from prefect.blocks.webhook import Webhook
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State

from slowsteam.errors import SlowsteamError


class PassingWebhookError(SlowsteamError):
    """The receiver is busy or away, which may be over by the next try."""


def call_block(name: str, message: dict[str, Any]) -> None:
    """A Webhook block gets the message as JSON; Slack's, Teams' and the like get its `text`."""
    import prefect.blocks.notifications  # noqa: F401  Registers their classes.

    slug = name if "/" in name else f"webhook/{name}"
    try:
        block = Block.load(slug)
    except ValueError as error:
        raise SlowsteamError(f"the server has no block {slug}") from error
    if isinstance(block, NotificationBlock):
        block.notify(message["text"], subject=message["event"])  # type: ignore[unused-coroutine]
    elif isinstance(block, Webhook):
        _post(block, message)
    else:
        raise SlowsteamError(f"the block {slug} is not one that sends messages")


def _post(webhook: Webhook, message: dict[str, Any]) -> None:
    # httpx's own messages hold the address, which is a secret.
    try:
        response = asyncio.run(webhook.call(message))
    except httpx.TransportError as error:
        raise PassingWebhookError(f"its receiver cannot be reached ({type(error).__name__})") from None
    if not response.is_success:
        passing = response.is_server_error or response.status_code == httpx.codes.TOO_MANY_REQUESTS
        raise (PassingWebhookError if passing else SlowsteamError)(f"its receiver answered {response.status_code}")


def _may_pass(_task: object, _task_run: object, state: State[Any]) -> bool:
    return isinstance(state.result(raise_on_failure=False), PassingWebhookError)


notify = task(
    name="notify",
    task_run_name="notify",
    cache_policy=NO_CACHE,
    persist_result=False,
    retries=2,
    retry_delay_seconds=[1, 5],
    retry_condition_fn=_may_pass,
)(call_block)
