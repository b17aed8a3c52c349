"""What a bill of materials does to a report. `planning/dependent.py` is the way in.

periods.py     a component's history and forecast, from its parents'
drivers.py     which products each component's demand comes from, and how much it varies
as_listed.py   what the list's own figures must decide
notes.py       what is said of components
"""
