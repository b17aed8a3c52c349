"""A number for each code in the bills: the index of the list's item that it names, or a further one."""

import numpy as np

from ...arrays import Indexes, Texts
from ...cellvalues import Cell
from ..files.sheets import text_of
from ..propose.join import name_in, name_key, unpadded_key
from ..propose.proposal import Proposal
from ..values.records import Cells

NO_CODE = -1
_IN_DOUBT = -2


class Codes:
    """Matches codes as the join does. A "node" is an item of the list, a code that it lacks, or a bill's own number."""

    def __init__(self, proposal: Proposal) -> None:
        self.listed = len(proposal.names)
        self.names = list(proposal.names)
        # The nodes of bills' own numbers, which may equal an item's code by chance.
        self.bill_numbers: dict[str, int] = {}
        # Each further row that the list has for one code, with the first.
        self.twins: list[tuple[int, int]] = []
        self._proposal = proposal
        self._by_spelling = {"": NO_CODE}
        self._exact: dict[str, int] = {}
        self._loose: dict[str, int] | None = None
        for item, name in enumerate(proposal.names):
            first = self._by_spelling[name] = self._exact.setdefault(name_key(name), item)
            if first != item:
                self.twins.append((item, first))

    def __len__(self) -> int:
        return len(self.names)

    def of(self, cells: Cells) -> Indexes:
        """Each row's node, or NO_CODE where it is blank."""
        return cells.each(self.node, int)

    def node(self, cell: Cell) -> int:
        """The node of a code, which is added if it is new."""
        name = name_in(cell)
        if name not in self._by_spelling:
            node = self.known(name)
            if node is None:
                node = self._exact[name_key(name)] = len(self.names)
                self._loosely().setdefault(unpadded_key(name), node)
                self.names.append(name)
            self._by_spelling[name] = node
        return self._by_spelling[name]

    def known(self, name: str) -> int | None:
        """The node that this code has already, or None."""
        node = self._exact.get(name_key(name))
        if node is None:
            node = self._loosely().get(unpadded_key(name), _IN_DOUBT)
        return None if node == _IN_DOUBT else node

    def bill_number(self, cell: Cell) -> int:
        """The node of a bill's own number, which is added if it is new."""
        if not (name := name_in(cell)):
            return NO_CODE
        node = self.bill_numbers.setdefault(unpadded_key(name), len(self.names))
        if node == len(self.names):
            self.names.append(name)
        return node

    def _loosely(self) -> dict[str, int]:
        """The items by their codes without padding, or else by their descriptions."""
        if self._loose is None:
            descriptions = self.texts([source.proposal.description_at for source in self._proposal.sources])
            self._loose = {}
            for texts in (descriptions.tolist(), self._proposal.names):
                nodes: dict[str, int] = {}
                for item, text in enumerate(texts):
                    first = self._by_spelling[self.names[item]]
                    if text and nodes.setdefault(key := unpadded_key(text), first) != first:
                        nodes[key] = _IN_DOUBT
                self._loose |= nodes
        return self._loose

    def texts(self, positions: list[int | None]) -> Texts:
        """By item of the list, its text in the first of these columns that has one. Each table has one, or None."""
        texts = np.full(self.listed, "", dtype=object)
        for source, position in zip(self._proposal.sources, positions, strict=True):
            if position is not None:
                by_group = source.proposal.cells(position).take(source.first_record_of_group).each(text_of, object)
                texts = np.where(texts == "", source.for_items(by_group, ""), texts)
        return texts
