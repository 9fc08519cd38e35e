"""A run's scenarios as cases: its network, with each scenario's closures, and the curves in use."""

from collections.abc import Sequence
from dataclasses import dataclass

from slowsteam.network.closures import UnreachableError, close_passages
from slowsteam.network.load import load_network
from slowsteam.network.model import Network
from slowsteam.plan.case import Case
from slowsteam.settings.planning import Scenario
from slowsteam.stages.calibrate import curves_in_use
from slowsteam.stages.run import Run


@dataclass(frozen=True)
class Cases:
    network: Network
    every: list[Case]
    unreachable: dict[str, str]
    """The scenarios whose closures cut a port off, each with the reason. Their cases have the open network."""

    @property
    def solvable(self) -> list[Case]:
        return [case for case in self.every if case.scenario.name not in self.unreachable]


def load_cases(run: Run, scenarios: Sequence[Scenario]) -> Cases:
    network = load_network(run.workspace.network, run.settings)
    run.record_inputs(network.file_sha256)
    for warning in network.warnings:
        run.notify("network", "warning", str(warning))
    curves = curves_in_use(run, network)
    networks = {frozenset[str](): network}
    cases, unreachable = [], {}
    for scenario in scenarios:
        closed = frozenset[str](scenario.closed)
        try:
            if closed not in networks:
                networks[closed] = close_passages(network, scenario.closed)
        except UnreachableError as error:
            unreachable[scenario.name] = str(error)
        cases.append(Case(networks.get(closed, network), curves, scenario, run.settings.fuels))
    return Cases(network, cases, unreachable)
