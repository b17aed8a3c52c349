"""Bills of materials: from their sheets to one `Bill` between the list's items.

    finding.py     takes the bills out of the files, before the list is proposed
      columns.py     gives a table's columns their roles, after those that pointing.py finds in the settings
    joining.py     runs the rest, once the list has its items:
      codes.py       matches the bills' codes to the items
      lines.py       reads one table's lines, through cells.py, with their parents.py (and levels.py) and quantities.py
      in_force.py    keeps the lines that count on the plan's day, and one bill for each parent
      links.py       gives each item the bill whose number it has
      doubts.py      raises the faults, and words the warnings, of the bills that the list uses
      units.py       brings each quantity to its item's unit
      structure.py   refuses loops, and takes out phantoms

apply/bills.py then gives the items their costs and their problems.
"""
