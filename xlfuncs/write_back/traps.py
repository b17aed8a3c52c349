"""What may go wrong when the copy is loaded, as far as the file shows it."""

from collections.abc import Callable, Iterator

from ..cellvalues import quote
from ..lists.files.sheets import text_of
from ..lists.headers.row_kinds import names_a_place
from ..lists.headers.words import Phrases, words_of
from ..lists.phrasing import counted
from ..lists.propose.table import Table
from ..lists.settings import SHEET_NAME
from ..planning.plan import Plan
from . import headers
from .edits import TableEdits
from .export import Export
from .policy_columns import Role


def traps_in(changes: list[TableEdits], plan: Plan, export: Export) -> list[str]:
    """A warning for each table's system, and then those about the plan and the file. None if nothing changes."""
    changed = [each for each in changes if each.edits]
    if not changed:
        return []
    found = [" ".join(system(each)) for each in changed for system in _SYSTEMS]
    found += [_of_one_site(each, plan) for each in changed]
    found += [*_of_levels_without_margin(changed, plan), *_of_shared_plans(plan), *_of_the_workbook(export)]
    return list(dict.fromkeys(filter(None, found)))


def _sap(changes: TableEdits) -> Iterator[str]:
    table = changes.policy.table
    if _position(table, headers.SAP) is None:
        return
    if changes.counts[Role.LOT]:
        rule = "SAP uses a fixed lot only with the lot size FX (DISLS)"
        yield from _unless_all_are(changes, headers.SAP_LOT_SIZING, "FX", rule)
    rule = "SAP orders by a reorder point only with the MRP type VB (DISMM)"
    yield from _unless_all_are(changes, headers.SAP_PLANNING_TYPE, "VB", rule)


def _business_central(changes: TableEdits) -> Iterator[str]:
    if _shows(changes.policy.table, headers.BUSINESS_CENTRAL, headers.BUSINESS_CENTRAL_PAIR):
        rule = "Business Central uses these figures only with the reordering policy Fixed Reorder Qty."
        yield from _unless_all_are(changes, headers.REORDERING_POLICY, "Fixed Reorder Qty.", rule)
        yield "Load the copy as it is: Business Central refuses a package whose columns are moved, changed or deleted."


def _odoo(changes: TableEdits) -> Iterator[str]:
    table = changes.policy.table
    if not _shows(table, headers.ODOO, headers.ODOO_PAIR):
        return
    if Role.MAXIMUM in changes.policy.columns:
        yield "Odoo has no fixed lot. It orders up to the maximum, which is the reorder point plus the lot."
    else:
        yield "Odoo has no fixed lot. It orders up to the maximum, so export that too, or the lot will not reach it."
    position = _position(table, headers.ODOO_ID)
    rule = "Odoo makes a second rule of a row that has no id"
    if position is None:
        yield f"{rule}, and this file has no such column. Export it again with the id, for updating, before you load."
    elif count := int(changes.policy.source.proposal.rows.every_row.columns[position].blank.sum()):
        yield f"{rule}, and {table.header_label(position)} is blank in {counted(count, 'row')}."


def _erpnext(changes: TableEdits) -> Iterator[str]:
    table = changes.policy.table
    has_child_table = any("based on warehouse" in header.lower() for header in table.headers)
    if has_child_table or _shows(table, headers.ERPNEXT, headers.ERPNEXT_PAIR):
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


_SYSTEMS: tuple[Callable[[TableEdits], Iterator[str]], ...] = (_sap, _business_central, _odoo, _erpnext, _netsuite)


def _position(table: Table, phrases: Phrases) -> int | None:
    return next((position for position, header in enumerate(table.plain_headers) if header in phrases), None)


def _shows(table: Table, alone: Phrases, pair: tuple[Phrases, Phrases]) -> bool:
    """Whether the table has one header that tells a system, or two that do so together."""
    return _position(table, alone) is not None or all(_position(table, each) is not None for each in pair)


def _unless_all_are(changes: TableEdits, header: Phrases, needed: str, rule: str) -> Iterator[str]:
    """The rule, unless the file shows that every changed row has the key that it needs."""
    table = changes.policy.table
    written = {column.position for column in changes.policy.columns.values()}
    found = [at for at, each in enumerate(table.plain_headers) if each in header and at not in written]
    if not found:
        yield f"{rule.rstrip('.')}. The file does not show that, so check it."
        return
    keys = table.records.columns[found[0]]
    others = [record for record in sorted(changes.records) if words_of(text_of(keys[record])) != words_of(needed)]
    if others:
        first = f"{quote(keys[others[0]])} in {table.address(table.records[others[0]], found[0])}"
        yield (
            f"{rule}, but {table.header_label(found[0])} differs in {counted(len(others), 'changed row')}, such as "
            f"{first}. The copy does not change that."
        )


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
