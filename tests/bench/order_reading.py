"""Times the order reader: `python -m tests.bench.order_reading`."""

import contextlib
import time

from blockdesk.engine.district_file import shipped_district
from blockdesk.engine.orders.reading import LONGEST_ORDER, OrderTextError, read_order

DISTRICT = shipped_district("practice")
ORDERS = (
    "No 2 meet No 1 at Birch",
    "Eng 1302 run extra Elm to Ash and meet Extra 1201 East at Cedar and Extra 12 East at Birch",
)
NONSENSE = ("one ", "o ", "one 1 o-n-e ", "1 ", "No 1 and ", "twenty one ")


def milliseconds(text, times=1):
    start = time.process_time()
    for _ in range(times):
        with contextlib.suppress(OrderTextError):
            read_order(text, DISTRICT, {})
    return (time.process_time() - start) * 1000 / times


if __name__ == "__main__":
    print(f"{milliseconds(ORDERS[0]):8.1f} ms  first order, building the grammar")
    for order in ORDERS:
        print(f"{milliseconds(order, 300):8.1f} ms  {order}")
    worst = max(milliseconds(("Hold No " + phrase * LONGEST_ORDER)[:LONGEST_ORDER]) for phrase in NONSENSE)
    print(f"{worst:8.1f} ms  slowest of {len(NONSENSE)} kinds of nonsense, {LONGEST_ORDER} characters")
