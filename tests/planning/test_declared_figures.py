"""Every key of Plan.figures is declared, so that a reader can find it."""

from xlfuncs.formulas.plan_table import range_as_book
from xlfuncs.lists.reader import read_list
from xlfuncs.options import Options
from xlfuncs.planning.plan_columns import COLUMNS, WORKING_FIGURES
from xlfuncs.planning.planner import plan_of


def test_a_plan_has_the_declared_figures_and_no_others():
    table = [["Item", "Demand", "Set-up cost", "Holding cost"], ["Pallet", 1200.0, 75.0, 2.0]]
    plan = plan_of(read_list([range_as_book("table", table)], Options()))
    assert sorted(plan.figures) == sorted([*COLUMNS, *WORKING_FIGURES])
