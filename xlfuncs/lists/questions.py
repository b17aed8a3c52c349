"""What a list leaves in doubt: questions, which stop the plan, and messages, which do not.

The questions are gathered, so that one refusal can ask them all. A step that cannot go on raises its Question, and its
caller catches it and adds it to the rest. A step that can go on returns or yields its questions.
"""

from collections.abc import Iterable

from ..messages import Message
from ..remedies import Remedy
from .files.sheets import ListError


class Question(ListError):
    """A doubt that could change a lot. Without an answer, the list itself has to change."""

    def __init__(self, text: str, *answers: Remedy) -> None:
        super().__init__(text)
        self.answers = answers


class Choice(Question):
    """A list that can be read in several ways. The reader tries each, and says what it gives.

    `readings` has the setting that gives each, the one in use first. If they all give much the same, nothing is asked.
    """

    def __init__(self, finding: str, readings: list[Remedy], answer: Remedy, stands_alone: bool = True) -> None:
        super().__init__(finding, answer)
        self.readings = readings
        # False if the list cannot be read at all until one is chosen.
        self.stands_alone = stands_alone


Doubt = Question | Message


def without_repeats(questions: Iterable[Question]) -> list[Question]:
    """The questions in their order, with only one of any that are worded alike."""
    return list({str(question): question for question in questions}.values())


class Questions(ListError):
    """All of a list's open questions as one error. A question that is worded twice is kept once."""

    def __init__(self, questions: Iterable[Question]) -> None:
        self.questions = without_repeats(questions)
        super().__init__(" ".join(map(str, self.questions)))

    @property
    def answers(self) -> list[Remedy]:
        """The settings that would settle the questions, each once."""
        return list(dict.fromkeys(answer for question in self.questions for answer in question.answers))
