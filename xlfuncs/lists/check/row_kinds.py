"""Doubts about rows that may be no demand: receipts, a budget, prices, or what a filter hides."""

from collections.abc import Iterator
from itertools import combinations, pairwise, permutations

import numpy as np

from ...cellvalues import quote
from ...messages import reading, routine, warning
from ...model.fields import Mask, Numbers
from ...remedies import Remedy
from ..headers import row_kinds, states
from ..headers.row_kinds import Movement
from ..phrasing import counted, how_many_to_show, listed
from ..propose.join import items_named, names_with_no_row_left
from ..propose.money import is_product
from ..propose.proposal import JoinedTable, Proposal
from ..propose.row_choice import hidden_by_filter
from ..propose.selection import rows_with
from ..propose.splits import splitting_columns
from ..questions import Doubt, Question
from ..values.records import Cells, paired, varies_within

_MOST_VALUES_SHOWN = 10
# Past these shares of the demand's rows or units, rows with the other sign are not just returns.
_MOST_RETURNED_ROWS, _MOST_RETURNED_UNITS = 0.3, 0.25
# Rows that are marked as usage are returns up to this share of its units.
_MOST_UNDONE = 0.5
# A running balance is looked for only in this many rows.
_ROWS_FOLLOWED = 5000
# A column is a running balance if it moves by the row's quantity in this share of the steps, and in this many.
_BALANCE_SHARE, _FEWEST_BALANCE_STEPS = 0.8, 4
# Receipts match issues if they total between these multiples of them, for this share of the items.
_LEAST_RECEIVED, _MOST_RECEIVED, _MATCHING_SHARE = 0.7, 1.5, 0.75
# A ledger has at least this many issues to a receipt, this many rows to an item, and at most this many kinds of row.
_ISSUES_A_RECEIPT, _ROWS_AN_ITEM, _MOST_KINDS = 1.8, 8, 4
# This many rows with the other sign count as few, however short the list.
_ALWAYS_FEW_ROWS = 2
# A column tells two sets of rows apart if no more than one row in this many has a label of the other set.
_ROWS_TO_A_STRAY = 10
# Rows are searched for prices or money only if an item has at most this many, over at least this many periods.
_MOST_MEASURES, _FEWEST_PERIODS = 6, 4
# A label's rows look like prices if, for this share of the items, they have cents or never change.
_PRICE_LIKE_SHARE = 0.75
# Factors between two rows are prices only if they differ among the items by more than this share of the largest.
_LEAST_PRICE_SPREAD = 0.05


def _which_rows(source: JoinedTable, proposal: Proposal, position: int, finding: str) -> Question:
    """The question that states a finding, and asks which values of this column mark the rows that are demand."""
    header, values = (
        source.table.way_to_select(position),
        source.proposal.rows.every_row.columns[position].labels.values,
    )
    # A column of kinds has few values, and each one's units show which it is.
    labels = source.proposal.rows.every_row.columns[position].labels
    quantities = [source.proposal.rows.every_row.columns[each].numbers for each in source.proposal.quantities_at]
    units = np.bincount(labels.codes, np.nansum(quantities, axis=0)) if quantities else np.zeros(len(values))
    shown = how_many_to_show(len(values), _MOST_VALUES_SHOWN)
    held = [
        quote(value) + (f" ({total:,.0f} units)" if total else "") for value, total in zip(values, units, strict=True)
    ]
    more = f", and {len(values) - shown} more" if len(values) > shown else ""
    return Question(
        f"{finding} It holds {', '.join(held[:shown])}{more}. Name the rows that are demand with "
        f"{proposal.options.how_to_select('only', header)}, once for each value.",
        Remedy("only", header, "VALUE"),
    )


def _labels(source: JoinedTable) -> dict[int, Cells]:
    """The columns that split an item's rows, but for those that the user or a known kind of movement has settled."""
    movements = source.proposal.rows.movements
    settled = {*source.proposal.rows.asked_at, movements.position if movements else None}
    return {position: cells for position, cells in splitting_columns(source).items() if position not in settled}


def _amounts(source: JoinedTable) -> Numbers:
    """The quantities, with a row for each record and a column for each column of them. Demand is positive."""
    columns = [source.proposal.cells(position).numbers for position in source.proposal.quantities_at]
    return np.nan_to_num(np.column_stack(columns)) * source.proposal.rows.sign


def unknown_movements(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if a ledger has a kind of movement that is not known.

    It asks only if the column also has receipts or transfers, or has a header such as "Movement type".
    """
    movements = source.proposal.rows.movements
    if movements is None or movements.position in source.proposal.rows.asked_at:
        return
    values = source.proposal.cells(movements.position).labels.values
    unknown = [value for value in values if value and movements.kinds[value] is None]
    is_ledger = not {Movement.RECEIPT, Movement.OTHER}.isdisjoint(movements.kinds.values())
    is_headed_so = row_kinds.names_movements(source.table.plain_headers[movements.position])
    if unknown and (is_ledger or (is_headed_so and len(values) > 1)):
        header_label = source.table.header_label(movements.position)
        finding = (
            f"{header_label} names kinds of movement, and it is not known whether {listed(unknown, 'or')} is usage."
        )
        yield _which_rows(source, proposal, movements.position, finding)


def issues_to_other_plants(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if most of what leaves the stock goes to other plants, and so does not count."""
    rows = source.proposal.rows
    if rows.movements is None or rows.movements.position in rows.asked_at or not source.proposal.is_history:
        return
    position = rows.movements.position
    is_sent = rows.every_row.columns[position].labels.each(lambda text: bool(row_kinds.TO_OTHER_PLANTS.match(text)))
    # A transfer is posted out of one plant and into transit, so only the rows with the sign of demand are summed.
    amounts = np.nan_to_num(rows.every_row.columns[source.proposal.quantities_at[0]].numbers) * rows.sign
    if np.maximum(amounts, 0)[is_sent & ~rows.asked_out].sum() > _amounts(source).sum():
        finding = (
            f"Under {source.table.header_label(position)}, more goes to other plants than is sold or used. For a "
            "plant that supplies them, that is demand."
        )
        yield _which_rows(source, proposal, position, finding)


def moves_between_places(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if two columns say where each row comes from and goes to, so that receipts are among them.

    The sign of it, in any language, is that they share values, and yet never hold the same one in a row.
    """
    if not _is_unsettled_ledger(source):
        return
    texts = {
        position: cells
        for position, cells in _labels(source).items()
        if source.table.holds_text(position) and not row_kinds.names_a_person(source.table.plain_headers[position])
    }
    for (first_at, first), (second_at, second) in combinations(texts.items(), 2):
        code_in_second = {value: code for code, value in enumerate(second.values) if value}
        same_codes = np.array([code_in_second.get(value, -1) for value in first.values])
        are_ticks = states.are_ticks([*first.values, *second.values])
        if (same_codes >= 0).any() and not are_ticks and not (same_codes[first.codes] == second.codes).any():
            to_at = first_at if row_kinds.names_a_destination(source.table.headers[first_at]) else second_at
            finding = (
                f"{source.table.header_label(first_at)} and {source.table.header_label(second_at)} say where stock "
                "comes from and goes to, so the rows mix receipts, transfers and issues. The demand is what goes to "
                f"some places under {source.table.header_label(to_at)}."
            )
            yield _which_rows(source, proposal, to_at, finding)
            return


def abbreviated_directions(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a doubt for each column of a ledger whose codes may tell receipts from issues."""
    if not _is_unsettled_ledger(source):
        return
    for position, cells in _labels(source).items():
        header = source.table.plain_headers[position]
        if row_kinds.may_be_directions(cells.values, header) and not row_kinds.names_a_place(header):
            finding = f"{source.table.header_label(position)} may tell receipts from issues."
            yield _which_rows(source, proposal, position, finding)


def values_in_no_row(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message for a value that is selected but is in no row.

    A value that --only or --except names may be mistyped, or only absent from this month's file.
    """
    for position, values in source.proposal.rows.asked_at.items():
        cells = source.proposal.rows.every_row.columns[position]
        if absent := [value for value in values if not rows_with(cells, [value]).any()]:
            header_label, held = source.table.header_label(position), cells.labels.values
            text = f"No row has {counted(len(absent), 'value')} that a setting names under {header_label}."
            if row_kinds.may_be_quoted(source.table.plain_headers[position], [*absent, *held]):
                text = f"No row has {listed(absent, 'or')} under {header_label}, which holds {listed(held, most=10)}."
            yield warning("value_in_no_row", f"{text} Check its spelling.")


def mixed_signs(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message or a question if the quantities are negative, or of both signs.

    Rows with the other sign are returns if they are few and small. Otherwise they are likely to be receipts.
    """
    rows, table = source.proposal.rows, source.table
    if not source.proposal.gathers or not source.proposal.quantities_at:
        return
    header_label, amounts = table.header_label(source.proposal.quantities_at[0]), _amounts(source).sum(axis=1)
    if rows.sign < 0:
        yield routine("sign_turned", f"{header_label} is negative, as stock issues are, so its sign is turned.")
    opposite, usual = (amounts < 0) & ~rows.returns, (amounts > 0) & ~rows.returns
    if opposite.any():
        yield from _doubt_of_opposite_rows(source, proposal, amounts, opposite, usual)


def _doubt_of_opposite_rows(
    source: JoinedTable, proposal: Proposal, amounts: Numbers, opposite: Mask, usual: Mask
) -> Iterator[Doubt]:
    """Yields a question if the rows with the opposite sign may be receipts, or else a message that they are returns."""
    rows, table = source.proposal.rows, source.table
    header_label = table.header_label(source.proposal.quantities_at[0])
    sign = "positive" if rows.sign < 0 else "negative"
    is_small = -amounts[opposite].sum() <= _MOST_RETURNED_UNITS * amounts[usual].sum()
    is_rare = opposite.sum() <= max(_ALWAYS_FEW_ROWS, _MOST_RETURNED_ROWS * (opposite | usual).sum())
    # A sale with the other sign is a return, whatever else tells the two apart.
    is_settled = _are_all_usage(source, opposite) and -amounts[opposite].sum() < _MOST_UNDONE * amounts[usual].sum()
    split_at = None if is_settled else _column_that_splits(source, opposite, usual)
    is_one_return = rows.sign > 0 and opposite.sum() == 1
    may_be_returns = is_settled or (is_rare and (is_small or rows.movements or rows.asked_at or is_one_return))
    if split_at is not None and not (rows.sign > 0 and is_small and is_rare):
        finding = (
            f"{table.header_label(split_at)} splits {header_label} into positive and negative rows, as receipts and "
            "issues do."
        )
        yield _which_rows(source, proposal, split_at, finding)
    elif not may_be_returns:
        header = table.way_to_select(source.proposal.quantities_at[0])
        yield Question(
            f"{header_label} is {sign} in {opposite.sum():,} of {(opposite | usual).sum():,} rows, with "
            f"{-amounts[opposite].sum():,.6g} units against {amounts[usual].sum():,.6g}, so it seems to mix receipts "
            f"with issues. Name the rows that are demand: the negative ones with "
            f'{proposal.options.how_to_select("only", header, "<0")}, the positive ones with ">0", or both, to net '
            "them.",
            Remedy("only", header, "VALUE"),
        )
    else:
        those = "" if split_at is None else f" Those are the rows of {_values_in(source, split_at, opposite)}."
        yield reading(
            "returns",
            f"{header_label} is {sign} in {counted(int(opposite.sum()), 'row')}, taken off demand as returns.{those}",
        )


def _are_all_usage(source: JoinedTable, rows: Mask) -> bool:
    """Whether a column of movements says of these rows that they are usage, and of some others that they are not."""
    movements = source.proposal.rows.movements
    if movements is None or Movement.RECEIPT not in movements.kinds.values():
        return False
    values = source.proposal.cells(movements.position).labels.take(rows).values
    return all(movements.kinds.get(value) is Movement.USAGE for value in values)


def _column_that_splits(source: JoinedTable, one: Mask, other: Mask) -> int | None:
    """The position of the first column whose labels tell these two sets of rows apart, or None."""
    return next((position for position, cells in _labels(source).items() if _splits(cells, one, other)), None)


def _splits(labels: Cells, one: Mask, other: Mask) -> bool:
    """Whether nearly every row of each of these two sets has a label that is rare in the other."""
    counts = np.array([np.bincount(labels.codes[rows], minlength=len(labels.values)) for rows in (one, other)])
    return _ROWS_TO_A_STRAY * counts.min(axis=0).sum() <= min(one.sum(), other.sum())


def _values_in(source: JoinedTable, position: int, rows: Mask) -> str:
    values = source.proposal.cells(position).labels.take(rows).values
    may_be_quoted = row_kinds.may_be_quoted(source.table.plain_headers[position], values)
    named = listed(values) if may_be_quoted else counted(len(values), "value")
    return f"{named} under {source.table.header_label(position)}"


def _is_unsettled_ledger(source: JoinedTable) -> bool:
    """Whether this is a history with quantities of one sign, in which nothing has yet said which rows are demand."""
    rows = source.proposal.rows
    return source.proposal.is_history and not rows.movements and not rows.asked_at and not (_amounts(source) < 0).any()


def running_balance(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if a balance column shows that the rows mix receipts with issues.

    A stock card's balance goes up by some quantities and down by others, in any language.
    """
    if not _is_unsettled_ledger(source):
        return
    order = np.argsort(source.group_of_record[:_ROWS_FOLLOWED], kind="stable")
    follows = np.diff(source.group_of_record[order]) == 0
    quantities, table = _amounts(source)[order, 0], source.table
    stock = [each.position for each in source.proposal.columns if each.target == "on_hand"]
    for position in filter(table.holds_numbers, [*stock, *source.proposal.unknown_positions]):
        change = np.diff(source.proposal.cells(position).take(order).numbers)
        for moved, rows in ((quantities[1:], order[1:]), (-quantities[:-1], order[:-1])):  # oldest or newest first
            up, down = (follows & (moved != 0) & np.isclose(change, each) for each in (moved, -moved))
            if (
                up.any()
                and down.any()
                and up.sum() + down.sum() >= max(_FEWEST_BALANCE_STEPS, _BALANCE_SHARE * follows.sum())
            ):
                yield _receipts_and_issues(source, proposal, position, rows[up], rows[down])
                return


def _receipts_and_issues(
    source: JoinedTable, proposal: Proposal, balance_at: int, up: Numbers, down: Numbers
) -> Question:
    table = source.table
    finding = (
        f"{table.header_label(balance_at)} goes up by some rows and down by others, so they mix receipts with issues."
    )
    one, other = (np.isin(np.arange(len(source.group_of_record)), rows) for rows in (up, down))
    if (position := _column_that_splits(source, one, other)) is not None:
        return _which_rows(source, proposal, position, f"{finding} {table.header_label(position)} tells them apart.")
    return Question(f"{finding} Export only the issues, or a column that says which rows they are.")


def receipts_that_match_issues(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if the rows of one label look like the receipts for all the others.

    Over time an item's receipts equal its issues. So the sign is that, for most items, a few large rows add up to
    about as much as many small ones.
    """
    if (
        not _is_unsettled_ledger(source)
        or not 2 <= len(source.first_record_of_group) <= len(source.group_of_record) / _ROWS_AN_ITEM
    ):
        return
    amounts = _amounts(source)[:, 0]
    for position, cells in _labels(source).items():
        if len(cells.values) > _MOST_KINDS or row_kinds.names_a_place(source.table.headers[position]):
            continue
        sizes = np.bincount(cells.codes, amounts) / np.bincount(cells.codes)
        is_large = cells.codes == sizes.argmax()
        large, small = (np.bincount(source.group_of_record, amounts * rows) for rows in (is_large, ~is_large))
        balances = (large > _LEAST_RECEIVED * small) & (large < _MOST_RECEIVED * small)
        if _ISSUES_A_RECEIPT * is_large.sum() <= (~is_large).sum() and balances.mean() >= _MATCHING_SHARE:
            finding = (
                f"Under {source.table.header_label(position)}, the few large rows of "
                f"{quote(cells.values[sizes.argmax()])} "
                "come to about as much as all the others, item by item, as receipts do beside issues."
            )
            yield _which_rows(source, proposal, position, finding)
            return


def actual_beside_budget(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if the same periods are given both as actual and as planned.

    Actuals and then a forecast are one series. Both for the same period would count it twice.
    """
    for position, cells in _labels(source).items():
        plans = [value for value in cells.values if row_kinds.is_planned(value)]
        others = [value for value in cells.values if row_kinds.is_actual(value) or row_kinds.names_a_quantity(value)]
        if plans and len({*plans, *others}) > 1 and _share_a_period(source, cells):
            finding = (
                f"{source.table.header_label(position)} gives the same periods more than once, as actual and as "
                "planned."
            )
            yield _which_rows(source, proposal, position, finding)


def _share_a_period(source: JoinedTable, labels: Cells) -> bool:
    """Whether the periods of one label reach in among those of another."""
    if source.proposal.period_of is None:
        return False
    amounts = _amounts(source)
    periods = np.broadcast_to(source.proposal.period_of, amounts.shape)
    periods_by_label = (
        periods[(amounts != 0) & (labels.codes == code)[:, None] & (periods >= 0)] for code in range(len(labels.values))
    )
    spans = sorted((each.min(), each.max()) for each in periods_by_label if each.size)
    return any(later[0] <= earlier[1] for earlier, later in pairwise(spans))


def several_measures(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if an item's rows measure different things, such as units in one and prices in another."""
    for position, cells in _labels(source).items():
        if row_kinds.names_a_place(source.table.headers[position]):
            continue
        others = sum(map(row_kinds.names_another_measure, cells.values))
        has_units = any(map(row_kinds.names_a_quantity, cells.values))
        if (others and has_units) or others == len(cells.values) or _hold_other_figures(source, cells):
            finding = f"{source.table.header_label(position)} says what each row measures, so the rows cannot be added."
            yield _which_rows(source, proposal, position, finding)


def _hold_other_figures(source: JoinedTable, labels: Cells) -> bool:
    """Whether each item has a row for each label, and one label's rows behave like prices or money."""
    count = len(labels.values)
    is_grid = (
        len(labels)
        == count * len(source.first_record_of_group)
        == paired(source.group_of_record, labels.codes).max() + 1
    )
    if source.proposal.is_history or not is_grid:
        return False
    if count > _MOST_MEASURES or len(source.proposal.quantities_at) < _FEWEST_PERIODS:
        return False
    # The axes are labels, items and periods.
    rows = _amounts(source)[np.lexsort((source.group_of_record, labels.codes))].reshape(
        count, len(source.first_record_of_group), -1
    )
    has_cents = (rows % 1 != 0).any(axis=2).mean(axis=1)
    is_flat = ((np.ptp(rows, axis=2) == 0) & (rows[:, :, 0] > 0)).mean(axis=1)
    if any(shares.max() >= _PRICE_LIKE_SHARE and shares.min() == 0 for shares in (has_cents, is_flat)):
        return True
    if any(_are_in_proportion(*two) for two in permutations(rows, 2)):
        return True
    return any(is_product(*(each.ravel() for each in three)) for three in permutations(rows, 3))


def _are_in_proportion(money: Numbers, units: Numbers) -> bool:
    """Whether each item's row moves exactly with its other row, by a factor of its own: a price."""
    prices = money.sum(axis=1) / units.sum(axis=1)
    is_exact = np.allclose(money, units * prices[:, None], rtol=0.002, atol=0.005)
    return is_exact and bool(
        np.ptp(units, axis=1).all()
        and np.ptp(prices) > _LEAST_PRICE_SPREAD * prices.max()
        and (prices % 1 > 0.01).any()
    )


def rows_hidden_by_a_filter(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if a filter hides some of an item's rows, and a message if it hides only whole items.

    Whoever filtered a ledger may mean only what shows. A filter that hides whole items changes no lot.
    """
    options, hidden = proposal.options, hidden_by_filter(source.table)
    if options.hidden_rows or not hidden.any():
        return
    finding = f"A filter hides {counted(int(hidden.sum()), 'row')} of {source.table.sheet.name}"
    skip, keep = (options.how_to_give("hidden_rows", word) for word in ("skip", "keep"))
    has_chosen_rows = bool(source.proposal.rows.asked_at or options.since or options.until)
    if varies_within(source.group_of_record, hidden).any() and not has_chosen_rows:
        yield Question(
            f"{finding}, and counting them would change the lots. Say whether to skip them or to keep them, with "
            f"{skip} or {keep}.",
            Remedy("hidden_rows", "", "CHOICE"),
        )
    else:
        remedy = Remedy("hidden_rows", value="skip", when="To skip them")
        yield reading("hidden_rows", f"{finding}. They are read all the same.", remedy)


def items_with_no_row_left(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message that names the items with no row that counts as demand.

    An item that was only received is in no plan, and should not vanish unseen.
    """
    rows = source.proposal.rows
    names = names_with_no_row_left(source, ~rows.counted & ~rows.asked_out)
    if len(names) > len(items_named(proposal.names, names)):
        yield warning(
            "no_row_counts",
            f"No row counts as demand for {counted(len(names))}, which {'is' if len(names) == 1 else 'are'} not "
            f"planned: {listed(names)}.",
            share=min(len(names) / len(proposal.names), 1),
        )
