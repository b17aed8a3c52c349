"""What may go wrong when the copy is loaded, as far as the file shows it."""

from collections.abc import Callable, Iterator

from ..lists.headers.row_kinds import names_a_place
from ..lists.phrasing import counted
from ..lists.settings import SHEET_NAME
from ..planning.plan import Plan
from . import headers, systems
from .edits import TableEdits
from .export import Export
from .ignored import of_ignored_cells
from .policy_columns import Role


def traps_in(changes: list[TableEdits], plan: Plan, export: Export) -> list[str]:
    """A warning for each table's system, and then those about the plan and the file. None if nothing changes."""
    changed = [each for each in changes if each.edits]
    if not changed:
        return []
    found = [" ".join(sentence for traps in _SYSTEMS for sentence in traps(each)) for each in changed]
    found += [_of_one_site(each, plan) for each in changed]
    found += [*_of_levels_without_margin(changed, plan), *_of_shared_plans(plan), *_of_the_workbook(export)]
    return list(dict.fromkeys(filter(None, found)))


def _keys(changes: TableEdits) -> Iterator[str]:
    for system in systems.SYSTEMS:
        if system.keys and system.exported(changes.policy.table):
            yield from of_ignored_cells(changes, system)


def _business_central(changes: TableEdits) -> Iterator[str]:
    if systems.BUSINESS_CENTRAL.exported(changes.policy.table):
        yield "Load the copy as it is: Business Central refuses a package whose columns are moved, changed or deleted."


def _odoo(changes: TableEdits) -> Iterator[str]:
    table = changes.policy.table
    if not systems.ODOO.exported(table):
        return
    if Role.MAXIMUM in changes.policy.columns:
        yield "Odoo has no fixed lot. It orders up to the maximum, which is the reorder point plus the lot."
    else:
        yield "Odoo has no fixed lot. It orders up to the maximum, so export that too, or the lot will not reach it."
    position = systems.position_of(table, headers.ODOO_ID)
    rule = "Odoo makes a second rule of a row that has no id"
    if position is None:
        yield f"{rule}, and this file has no such column. Export it again with the id, for updating, before you load."
    elif count := int(changes.policy.source.proposal.rows.every_row.columns[position].blank.sum()):
        yield f"{rule}, and {table.header_label(position)} is blank in {counted(count, 'row')}."


def _erpnext(changes: TableEdits) -> Iterator[str]:
    if systems.ERPNEXT.exported(changes.policy.table):
        yield (
            "ERPNext deletes any of an item's reorder rows that the file leaves out. The copy keeps every row: see "
            "that the export had them all, and delete none."
        )


def _netsuite(changes: TableEdits) -> Iterator[str]:
    table, column = changes.policy.table, changes.policy.columns.get(Role.MAXIMUM)
    if column and table.plain_headers[column.position] in headers.NETSUITE_MAXIMUM:
        yield (
            f"NetSuite orders up to {table.header_label(column.position)}, so that is the reorder point plus the lot, "
            "and not the stock to expect."
        )


_SYSTEMS: tuple[Callable[[TableEdits], Iterator[str]], ...] = (_keys, _business_central, _odoo, _erpnext, _netsuite)


def _of_one_site(changes: TableEdits, plan: Plan) -> str:
    """A history that is cut down to one site, beside a master whose rows are for every site."""
    if changes.policy.source.proposal.rows.asked_at or changes.policy.source.proposal.sites_at:
        return ""
    for source in plan.items.sources:
        for position in source.proposal.rows.asked_at:
            if names_a_place(source.table.headers[position]):
                return (
                    f"The plan is for only some of {source.table.header_label(position)}, but the rows of the copy "
                    "do not "
                    "say which. Load it only for those."
                )
    return ""


def _of_levels_without_margin(changes: list[TableEdits], plan: Plan) -> Iterator[str]:
    if found := sorted({item for each in changes for item in each.without_margin}):
        how = plan.items.options.how_to_fill("service_level", "95%")
        yield (
            f"{plan.items.names_in_words(found)}: The stock levels in the copy allow for only the average demand of "
            "the lead "
            f"time. For a safety stock, give {how}, with a history or a deviation of demand."
        )


def _of_shared_plans(plan: Plan) -> Iterator[str]:
    if plan.together.wheels or plan.together.suppliers:
        yield (
            "The lots in the copy are those of a wheel or a joint order. An ERP orders each item on its own, so keep "
            "to the plan's timing by hand."
        )


def _of_the_workbook(export: Export) -> Iterator[str]:
    if export.has_stale_formulas:
        yield (
            "A formula may use a changed cell, and holds its old result until Excel opens the copy. If the ERP loads "
            "that result, open the copy, enable editing and save it first."
        )
    if not export.is_text and any(sheet.name.strip().casefold() == SHEET_NAME.casefold() for sheet in export.sheets):
        yield f"The copy has the sheet {SHEET_NAME} too. Delete it there if the ERP would try to load it."
