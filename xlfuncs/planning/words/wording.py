"""A plan in words, for the Summary and the terminal alike."""

from ...cellvalues import shorten
from ...lists.apply.item_list import ItemList
from ...lists.phrasing import counted
from ...model.figures import CALENDAR_DAYS
from ..plan import MOST_CREDIBLE_SAVING, Plan
from ..sharing.budget import Budget
from ..sharing.lines import LineWheel
from ..sharing.suppliers import SupplierOrders

_GROUPS_SHOWN = 4


def amount(money: float, items: ItemList) -> str:
    """Money without its sign, in the list's currency: such as $1,250, or EUR 12.50 below 100."""
    sign = items.currency or ""
    return f"{sign}{' ' if sign.isalpha() else ''}{abs(money):,.{0 if abs(money) >= 100 else 2}f}"


def verdict(plan: Plan) -> str:
    """The plan in a sentence or two."""
    planned, compared, doubted = int(plan.planned.sum()), int(plan.compared.sum()), int(plan.doubted.sum())
    if not planned:
        return "No item could be planned."
    if not compared and doubted:
        return (
            f"The plan covers {counted(planned)}. No saving is given, because the current lots look misread: "
            f"each would save over {MOST_CREDIBLE_SAVING} times its item's whole cost."
        )
    if not compared and plan.stopped_with_a_saving.any():
        return f"The plan covers {counted(planned)}. No saving is given: those with a current lot have stopped selling."
    if not compared:
        return f"The plan covers {counted(planned)}. Add a current_lot column to see what it saves."
    if doubted:
        return f"{_of_the_saving(plan)} That leaves out {counted(doubted)} whose current lot looks misread."
    return _of_the_saving(plan)


def _of_the_saving(plan: Plan) -> str:
    saving, stock = plan.compared_total("annual_saving"), plan.compared_total("stock_value_change")
    sentence = (
        f"Moving {counted(int(plan.compared.sum()))} from the current lot to the planned one "
        f"{'saves' if saving >= 0 else 'costs'} {amount(saving, plan.items)} a year"
    )
    if not (plan.priced & plan.compared).any():
        return f"{sentence}."
    if stock > 0:
        return f"{sentence} and ties up {amount(stock, plan.items)} more in stock."
    return f"{sentence} and frees {amount(stock, plan.items)} from stock."


def material(plan: Plan) -> str:
    """Words on how far the totals include material, such as "with material"."""
    is_bought = plan.selling & ~plan.items.bill.is_parent
    unpriced = int((is_bought & ~plan.priced).sum())
    if not (is_bought & plan.priced).any():
        return "without material"
    return f"with material, except for {counted(unpriced)} with no price" if unpriced else "with material"


def shared_plans(plan: Plan, most: int = _GROUPS_SHOWN) -> list[str]:
    """What a budget, the wheels and the joint orders come to. The first few of each."""
    wheels, suppliers = plan.together
    lines = [_of_budget(plan.budget, plan.items)] if plan.budget else []
    lines += [of_wheel(wheel, plan.items) for wheel in wheels[:most]]
    lines += [_of_supplier(joint, plan.items) for joint in suppliers[:most]]
    if lines and plan.stopped.any():
        lines.append(
            f"Those figures still count {counted(int(plan.stopped.sum()), 'stopped item')}, unlike the totals."
        )
    left = max(len(wheels) - most, 0) + max(len(suppliers) - most, 0)
    if left:
        lines.append(f"The workbook has {left:,} more lines and suppliers.")
    if plan.loads and not wheels:
        busiest = sorted(plan.loads, key=lambda load: -load.running - load.setting_up)[:_GROUPS_SHOWN]
        listed = ", ".join(f"{shorten(load.line, 30)} {load.running + load.setting_up:.0%}" for load in busiest)
        if len(plan.loads) > _GROUPS_SHOWN:
            listed += ", …"
        lines.append(f"Line loads, with set-ups: {listed}.")
    return lines


def days_of_a_line(items: ItemList) -> tuple[float, str]:
    """How many days a line runs in a year, and what to call them."""
    working = items.options.days_per_year
    return (working, "working days") if working and working != CALENDAR_DAYS else (CALENDAR_DAYS, "days")


def of_wheel(line: LineWheel, items: ItemList) -> str:
    """A line's wheel in a few sentences: its period, its idle time, its cost, and how near the best that is."""
    count, days = days_of_a_line(items)
    common = f"; one common cycle would cost {amount(line.common[1], items)}" if line.common else ""
    return (
        f"Line {shorten(line.line, 30)}: {counted(len(line.rows))} on a wheel with a period of "
        f"{line.wheel.base * count:,.1f} {days}, idle {line.idle_share:.0%} of the time. "
        f"It costs {amount(line.cost, items)} a year, against a lower bound of {amount(line.bound, items)}{common}. "
        f"{_how_near(line.cost - line.bound, line.cost - line.material)}"
    )


def _of_budget(budget: Budget, items: ItemList) -> str:
    if budget.setting == "stock_budget":
        name, given, alone = "stock budget", amount(budget.amount, items), amount(budget.used_alone, items)
    else:
        name, given, alone = "space", _space(budget.amount), _space(budget.used_alone)
    if not budget.worth:
        return f"The {name} of {given} costs nothing: the best lots take only {alone}."
    return (
        f"The {name} of {given} costs {amount(budget.cost, items)} a year; without it the lots would take {alone}. "
        f"One more unit of it is worth about {budget.worth:.3g} a year. {_how_near(budget.gap, budget.variable_cost)}"
    )


def _space(size: float) -> str:
    return f"{size:,.2f}" if size < 1000 else f"{size:,.0f}"


def _of_supplier(joint: SupplierOrders, items: ItemList) -> str:
    saving = joint.cost_alone - joint.cost
    return (
        f"Supplier {shorten(joint.supplier, 30)}: an order every {joint.orders.base * CALENDAR_DAYS:,.1f} "
        f"days, for {counted(len(joint.rows))}. That {'saves' if saving > -1e-9 * joint.cost else 'costs'} "
        f"{amount(saving, items)} a year against ordering each alone. "
        f"{_how_near(joint.orders.gap, joint.cost - joint.material)}"
    )


def _how_near(above_bound: float, variable_cost: float) -> str:
    if variable_cost <= 0:
        return "Material costs so much more than the rest that its gap to the best cannot be told."
    gap = above_bound / variable_cost
    if gap < 1e-9:
        return "It is proved best."
    return (
        "It is not proved best, but its gap to the bound is "
        f"{max(gap, 1e-5):.{3 if gap < 1e-3 else 2}%} of the cost less material."
    )
