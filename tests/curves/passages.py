"""Generated passages."""

import numpy as np
import pandas as pd


def passages(
    n=30, *, ship_type="Large", leg=("SGSIN", "NLRTM"), a=0.012, b=3.0, noise=0.02, seed=1, start="2024-01-01"
):
    random = np.random.default_rng(seed)
    speed_kn = random.permutation(np.linspace(14, 22, n))
    return pd.DataFrame(
        {
            "ship_type": ship_type,
            "origin": leg[0],
            "destination": leg[1],
            "speed_kn": speed_kn,
            "fuel_t_per_day": a * speed_kn**b * np.exp(random.normal(0, noise, n)),
            "departed_at": pd.Timestamp(start) + pd.to_timedelta(np.arange(n), "D"),
        }
    )
