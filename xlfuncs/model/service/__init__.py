"""When to order, and how much safety stock to hold.

    normal    the textbook reorder point, from a standard deviation of demand
    history   the reorder point from a forecast, and from how wrong such forecasts have been
    replay    the service that reorder points would have given on a history

history.py measures each item's own errors (spreads.py), pools their shape over the list (forecast_errors.py), and finds
the least point that meets a target (cases.py). windows.py sums demand over spans of time for all of them.
"""
