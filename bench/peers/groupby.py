"""How far Partita's totals lie from those of pandas' groupby."""

import io

import pandas as pd
from harness import serve


def compare(text, **ours):
    lines = pd.read_csv(io.BytesIO(text.tobytes()), parse_dates=["date"], float_precision="round_trip")
    groups = lines.groupby("customer_id", sort=False)
    day = pd.Timedelta(days=1)
    totals = {
        "count": groups.size(),
        "order_id_count": groups["order_id"].nunique(),
        "amount_sum": groups["amount"].sum(),
        "amount_mean": groups["amount"].mean(),
        "date_days_since": (lines["date"].max() - groups["date"].max()) / day,
        "date_days_span": (groups["date"].max() - groups["date"].min()) / day,
    }
    return max(float(abs(values.to_numpy() - ours[name]).max()) for name, values in totals.items())


serve(compare)
