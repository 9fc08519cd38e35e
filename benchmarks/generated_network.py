"""A generated liner network of any size: trunk loops between regions, and feeder loops within them."""

import itertools
import math
import random

import pandas as pd

SHIP_TYPES = pd.DataFrame(
    [
        ("feeder", 1600, 10, 17, 56_000, 70, 4, 14, 24),
        ("panamax", 4800, 12, 22, 147_000, 95, 4, 16, 57),
        ("trunk", 15_000, 12, 22, 385_000, 150, 4, 17, 127),
    ],
    columns=[
        *("ship_type", "capacity_teu", "min_speed_kn", "max_speed_kn", "weekly_cost_usd", "handling_teu_per_hour"),
        *("pilotage_hours", "design_speed_kn", "design_fuel_t_per_day"),
    ],
)
REGIONS = 8
HUBS_PER_REGION = 5


def generated_tables(services: int = 150, pairs: int = 40_000, seed: int = 1) -> dict[str, pd.DataFrame]:
    """The network tables, without container routes. Demand is heavy enough to fill many legs."""
    draw = random.Random(seed)
    ports_per_region = max(math.ceil(1.5 * math.sqrt(pairs) / REGIONS), HUBS_PER_REGION + 6)
    regions = [[f"G{chr(65 + region)}{port:03}" for port in range(ports_per_region)] for region in range(REGIONS)]
    position = {
        port: (3000 * (region % 4) + draw.gauss(0, 450), 3500 * (region // 4) + draw.gauss(0, 450))
        for region, ports in enumerate(regions)
        for port in ports
    }
    size = {
        port: draw.lognormvariate(0, 0.7) * (6 if rank < HUBS_PER_REGION else 1)
        for ports in regions
        for rank, port in enumerate(ports)
    }

    def miles(origin: str, destination: str) -> int:
        return 20 + round(1.15 * math.dist(position[origin], position[destination]))

    def round_the_centre(ports: list[str]) -> list[str]:
        x, y = (sum(axis) / len(ports) for axis in zip(*map(position.__getitem__, ports), strict=True))
        return sorted(ports, key=lambda port: math.atan2(position[port][1] - y, position[port][0] - x))

    outports = [itertools.cycle(ports[HUBS_PER_REGION:]) for ports in regions]
    calls = []
    for number in range(services):
        home = number % REGIONS
        if number < 0.6 * services:
            ship = SHIP_TYPES.iloc[draw.choice([0, 0, 1])]
            loop = draw.sample(regions[home][:HUBS_PER_REGION], 2) + [next(outports[home]) for _ in range(5)]
        else:
            ship = SHIP_TYPES.iloc[draw.choice([1, 2, 2])]
            visited = [home, *draw.sample([region for region in range(REGIONS) if region != home], 2)]
            loop = [port for region in visited for port in draw.sample(regions[region][:HUBS_PER_REGION], 3)]
        loop = round_the_centre(loop)[:: draw.choice([1, -1])]
        for call, (port, following) in enumerate(zip(loop, [*loop[1:], loop[0]], strict=True), 1):
            b = draw.uniform(2.7, 3.3)
            a = draw.uniform(0.9, 1.1) * ship.design_fuel_t_per_day / ship.design_speed_kn**b
            calls.append((f"S{number + 1:03}", call, port, ship.ship_type, miles(port, following), a, b))

    chosen = draw.sample(list(itertools.permutations(position, 2)), pairs)
    weights = [size[origin] * size[destination] * draw.lognormvariate(0, 0.8) for origin, destination in chosen]
    teu_per_weight = 4500 * services / sum(weights)
    return {
        "ports": pd.DataFrame(
            [(port, lift := draw.randint(50, 180), lift, draw.randint(20, 110)) for port in position],
            columns=["port", "load_usd_per_teu", "discharge_usd_per_teu", "transship_usd_per_teu"],
        ),
        "ship_types": SHIP_TYPES,
        "services": pd.DataFrame(
            calls, columns=["service", "call", "port", "ship_type", "distance_nm", "fuel_a", "fuel_b"]
        ),
        "demand": pd.DataFrame(
            [
                (*pair, math.ceil(weight * teu_per_weight), 700 + round(0.08 * miles(*pair)) + draw.randint(0, 300))
                for pair, weight in zip(chosen, weights, strict=True)
            ],
            columns=["origin", "destination", "teu_per_week", "unserved_usd_per_teu"],
        ),
    }
