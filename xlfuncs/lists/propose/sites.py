"""A list with a row for each item at each site, and no dates."""

from dataclasses import replace

import numpy as np

from ..headers.fields import LIST_FIELDS
from ..headers.row_kinds import names_a_site
from ..values.records import paired, varies_within
from .proposal import Kind, TableProposal

# A row that has one of these is planned on its own in the system that it comes from.
_OF_ONE_SITE = ("current_lot", "current_reorder_point", "setup_cost", "production_rate")


def with_sites_added_up(proposal: TableProposal) -> TableProposal:
    """The table with each code's rows as one item, if they differ only in their site and in what adds up."""
    if (
        proposal.kind is not Kind.MASTER
        or proposal.gathers
        or not proposal.names_at
        or not proposal.column("demand_rate")
    ):
        return proposal
    names = proposal.cells(proposal.names_at[0]).labels
    sites_at = [position for position in proposal.unknown_positions if names_a_site(proposal.table.headers[position])]
    if not sites_at or len(names.values) == len(names) or any(map(proposal.column, _OF_ONE_SITE)):
        return proposal
    keys = names.codes
    for position in sites_at:
        keys = paired(keys, proposal.cells(position).labels.codes)
    shared = [
        column for column in proposal.columns if column.target in LIST_FIELDS and not LIST_FIELDS[column.target].adds_up
    ]
    # A cost is averaged over an item's rows. Any other field must agree.
    differ = any(
        varies_within(names.codes, proposal.cells(column.position).codes).any()
        for column in shared
        if column.target != "unit_cost"
    )
    return proposal if differ or len(np.unique(keys)) < len(keys) else replace(proposal, gathers=True)
