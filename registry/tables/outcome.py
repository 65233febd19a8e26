"""What an import did, or would do."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Protocol

from registry.faults import Fault, Verdict
from registry.history.fingerprint import fingerprint
from registry.history.journal import Journal
from registry.history.models import Change


class Pending(Protocol):
    """Changes that are decided, and wait to be saved."""

    journal: Journal[Any]

    def save(self) -> None: ...


@dataclass(slots=True)
class Outcome:
    verdicts: list[Verdict]
    row_count: int = 0
    batches: list[Pending] = field(default_factory=list)
    # For an import that keeps no journal: how many were added, and how many changed.
    counted: tuple[int, int] | None = None

    @property
    def refused(self) -> bool:
        return any(verdict.refused for verdict in self.verdicts)

    @property
    def faults(self) -> list[tuple[int, Fault]]:
        """Each with its line, which is 0 for the file as a whole. Refusals come before warnings."""
        faults = [(verdict.line, fault) for verdict in self.verdicts for fault in verdict.faults]
        return sorted(faults, key=lambda found: (found[1].warning, found[0]))

    @property
    def changes(self) -> list[Change]:
        changes = [change for batch in self.batches for _, change in batch.journal.entries]
        return sorted(changes, key=lambda change: change.line)

    @property
    def totals(self) -> dict[str, int]:
        done = Counter(change.action for change in self.changes)
        added, changed = self.counted or (done["added"], done["changed"])
        return {"added": added, "changed": changed, "unchanged": self.row_count - added - changed}

    @property
    def fingerprint(self) -> str:
        return fingerprint([(change.line, change.before, change.after) for change in self.changes])

    def save(self) -> None:
        for batch in self.batches:
            batch.save()

    # django-import-export asks these two before it offers to confirm.
    def has_errors(self) -> bool:
        return self.refused

    def has_validation_errors(self) -> bool:
        return False
