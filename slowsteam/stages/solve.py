"""The solve stage: a plan for each scenario, the regret table, and the record of both."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

from slowsteam.plan.batch import Batch, group_cases
from slowsteam.plan.obstacles import Obstacle
from slowsteam.plan.outcome import Outcome
from slowsteam.plan.regret import Costs, CrossPricing, cross_price, regret_table
from slowsteam.plan.solve import solve_batch
from slowsteam.plan.tables import Row, tables_of
from slowsteam.settings.planning import Scenario
from slowsteam.stages.breakpoints import find_breakpoints
from slowsteam.stages.cases import Cases, load_cases
from slowsteam.stages.cuts import batches_with_cuts
from slowsteam.stages.failures import describe
from slowsteam.stages.jobs import MapJobs, in_this_process
from slowsteam.stages.plan_notices import STAGE, notify_of_plans
from slowsteam.stages.run import Run


def solve(run: Run, scenarios: Sequence[Scenario], map_jobs: MapJobs = in_this_process) -> None:
    """A scenario that is infeasible, runs out of time or fails is recorded as such, and the others go on."""
    cases, settings = load_cases(run, scenarios), run.settings.solve
    batches = batches_with_cuts(run, group_cases(cases.solvable, settings), settings)
    outcomes = {
        name: Outcome("infeasible", obstacles=(Obstacle(1, "closed", "", None, reason),))
        for name, reason in cases.unreachable.items()
    }
    for batch, result in zip(batches, map_jobs(solve_batch, batches), strict=True):
        if isinstance(result, Exception):
            result = [Outcome("failed", remarks=tuple(describe(result)[1]))] * len(batch.cases)
        for case, outcome in zip(batch.cases, result, strict=True):
            outcomes[case.scenario.name] = outcome
            run.progress(f"{case.scenario.name}: {outcome.status}")

    tables = _tables(run, cases, batches, outcomes)
    if settings.regret:
        in_order = {scenario.name: outcomes[scenario.name] for scenario in scenarios}
        tables["regret"] = _regret(run, batches, in_order, map_jobs)
    with run.store.transaction():
        for table, rows in tables.items():
            run.store.insert(table, [{"run_id": run.run_id} | row for row in rows])
    notify_of_plans(run, cases, tables)

    wanted = run.settings.breakpoints
    if wanted.nightly and any(outcome.priced for outcome in outcomes.values()):
        find_breakpoints(run, wanted.from_usd_per_t, wanted.to_usd_per_t)


def _tables(run: Run, cases: Cases, batches: Sequence[Batch], outcomes: Mapping[str, Outcome]) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = defaultdict(list)
    for position, case in enumerate(cases.every, 1):
        own = tables_of(case, outcomes[case.scenario.name], run.started_at.year)
        own["scenarios"][0] |= {"position": position, "method": run.settings.solve.method}
        for table, rows in own.items():
            tables[table] += rows
    tables["plan_cut_sets"] = [
        {"scenario": case.scenario.name, "cut_set_id": cut_set_id}
        for batch in batches
        for cut_set_id in sorted({key.cut_set_id for key in batch.cut_set_keys})
        for case in batch.cases
    ]
    for port in cases.network.ports.values():
        longitude, latitude = port.lon_lat or (None, None)
        tables["plan_ports"].append(
            {"port": port.code, "name": port.name, "longitude": longitude, "latitude": latitude}
        )
    return tables


def _regret(run: Run, batches: Sequence[Batch], outcomes: Mapping[str, Outcome], map_jobs: MapJobs) -> list[Row]:
    plans = {name: outcome.priced for name, outcome in outcomes.items() if outcome.priced}
    if len(plans) < 2:
        return []
    run.progress("Pricing each deployment under the other scenarios")
    deployments = {name: priced.plan.ships for name, priced in plans.items()}
    own_usd = {name: priced.total_usd for name, priced in plans.items()}
    jobs = []
    for batch in batches:
        if cases := [case for case in batch.cases if case.scenario.name in plans]:
            network = cases[0].network
            if (generated := outcomes[cases[0].scenario.name].generated_routes) is not None:
                # Each deployment brings along the routes that were found for it.
                used = (route for priced in plans.values() for route, _ in priced.plan.flows)
                network = replace(network, routes=tuple(dict.fromkeys([*generated, *used])))
            routed = replace(batch, cases=tuple(replace(case, network=network) for case in cases))
            jobs.append(CrossPricing(routed, deployments, own_usd))
    costs = Costs()
    for result in map_jobs(cross_price, jobs):
        if isinstance(result, Exception):
            run.notify(STAGE, "warning", f"There is no regret table: {' '.join(describe(result)[1])}")
            return []
        costs |= result
    return list(map(asdict, regret_table({(ships, name): costs[ships, name] for ships in plans for name in plans})))
