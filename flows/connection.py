"""Reaching a Prefect server, and tidying the history of the workspace's own."""

import time

import httpx
from prefect.client.orchestration import SyncPrefectClient, get_client
from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterState, FlowRunFilterStateType
from prefect.client.schemas.objects import FlowRun, State, StateType
from prefect.states import Crashed

from slowsteam.errors import SlowsteamError
from slowsteam.flows.server import AUTH_VARIABLE, Server


def connect(server: Server) -> SyncPrefectClient:
    """A server that is starting holds the request until it is ready."""
    client = get_client(sync_client=True, httpx_settings={"timeout": httpx.Timeout(120, connect=10)})
    try:
        flow_runs_in(client, StateType.CANCELLING)
    except (httpx.HTTPError, httpx.InvalidURL, ValueError) as error:
        time.sleep(0.5)  # A dying server closes its socket before it exits.
        server.require_alive()
        if isinstance(error, httpx.HTTPStatusError) and error.response.status_code in (401, 403):
            remedy = f"Set PREFECT_API_AUTH_STRING or PREFECT_API_KEY; for the workspace's `serve`, {AUTH_VARIABLE}."
            raise SlowsteamError(f"Prefect's server at {server.api_url} refuses this client. {remedy}") from error
        why = str(error).splitlines()[0] if str(error) else type(error).__name__
        remedy = "Check PREFECT_API_URL, which ends in /api, or unset it. `run --direct` needs no server."
        raise SlowsteamError(f"Prefect's server at {server.api_url} cannot be reached ({why}). {remedy}") from error
    if server.process:
        _mark_crashed(client)
    return client


def flow_runs_in(client: SyncPrefectClient, *states: StateType) -> list[FlowRun]:
    in_states = FlowRunFilterState(type=FlowRunFilterStateType(any_=list(states)))
    return client.read_flow_runs(flow_run_filter=FlowRunFilter(state=in_states))


def _mark_crashed(client: SyncPrefectClient) -> None:
    """What a server that has just started holds to be running went down with the last one."""
    for flow_run in flow_runs_in(client, StateType.RUNNING, StateType.PENDING, StateType.CANCELLING):
        state: State[None] = Crashed(message="The run was interrupted. The next one finishes its work.")
        client.set_flow_run_state(flow_run.id, state, force=True)
