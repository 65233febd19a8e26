"""The one writer of money. It decides in memory and saves in bulk, under the participant's lock."""

from typing import Any, NamedTuple

from django.db import connection
from django.utils import timezone

from registry.cash.models import Entry, EntryKind, Register, RegisterKind
from registry.causes import Cause
from registry.faults import Refusal
from registry.history import bulk
from registry.history.search import searchable
from registry.participants.models import Participant
from registry.reading.money import write_amount
from registry.tcas.models import Tca

# Sixteen digits before the point. Every sum of a participant's balances then fits in 64 bits.
MAX_TOTAL = 10**18 - 1


class Place(NamedTuple):
    """Where money is kept, in whatever currency."""

    kind: str
    tca: Tca | None = None
    contributor: str = ""

    @classmethod
    def on(cls, tca: Tca) -> "Place":
        return cls(RegisterKind.TCA, tca)


BANK = Place(RegisterKind.BANK)
OWN_CONTRIBUTION = Place(RegisterKind.MEMBERS_FUND)


class Ledger:
    """One participant's registers. A method that raises `Refusal` has changed nothing."""

    def __init__(self, participant: Participant) -> None:
        self.participant = participant
        stored = Register.objects.filter(participant=participant).select_related("tca", "participant")
        self._registers = {(Place(r.kind, r.tca, r.contributor), r.currency): r for r in stored}
        self._as_stored = {register.pk: (register.balance, register.held) for register in stored}
        self._entries: list[Entry] = []

    @property
    def registers(self) -> list[Register]:
        return list(self._registers.values())

    def register(self, place: Place, currency: str) -> Register:
        """A new one is saved only if money comes into it."""
        if (place, currency) not in self._registers:
            words = (self.participant.code, place.tca.code if place.tca else "", place.contributor, currency)
            self._registers[place, currency] = Register(
                participant=self.participant,
                currency=currency,
                search_text=searchable(*words),
                **place._asdict(),
            )
        return self._registers[place, currency]

    def own(self, register: Register) -> Register:
        """The ledger's current copy of a register that was read elsewhere."""
        return self._registers[Place(register.kind, register.tca, register.contributor), register.currency]

    def hold(self, register: Register, amount: int) -> None:
        _require_free(register, amount)
        register.held += amount

    def release(self, register: Register, amount: int) -> None:
        register.held -= amount

    def pay_in(self, kind: EntryKind, target: Register, amount: int, **details: Any) -> Entry:
        return self.book(kind, self.register(BANK, target.currency), target, amount, **details)

    def pay_out(self, kind: EntryKind, source: Register, amount: int, **details: Any) -> Entry:
        return self.book(kind, source, self.register(BANK, source.currency), amount, **details)

    def book(self, kind: EntryKind, source: Register, target: Register, amount: int, **details: Any) -> Entry:
        assert source.currency == target.currency
        if source.kind != RegisterKind.BANK:
            _require_free(source, amount)
        elif amount - source.balance > MAX_TOTAL:
            raise Refusal(Cause.TOO_MUCH_MONEY)
        if target.tca and target.tca.ended_at:
            raise Refusal(Cause.TCA_UNKNOWN)
        source.balance -= amount
        target.balance += amount
        now = timezone.now()
        entry = Entry(
            kind=kind.value,
            at=now,
            day=timezone.localdate(now),
            source=source,
            target=target,
            amount=amount,
            source_balance=source.balance,
            target_balance=target.balance,
            **details,
        )
        self._entries.append(entry)
        return entry

    def save_registers(self) -> None:
        """Comes before saving whatever names a register."""
        credited = {id(register) for entry in self._entries for register in (entry.source, entry.target)}
        new = [register for register in self.registers if not register.pk and id(register) in credited]
        moves = [
            (register.balance - stored[0], register.held - stored[1], register.pk)
            for register in self.registers
            if (stored := self._as_stored.get(register.pk)) and stored != (register.balance, register.held)
        ]
        if moves:
            # By differences, so that the table's constraint would stop even a writer without the lock.
            with connection.cursor() as cursor:
                cursor.executemany(
                    "UPDATE cash_register SET balance = balance + %s, held = held + %s WHERE id = %s", moves
                )
        bulk.assign_ids(new)
        bulk.insert(new)

    def save_entries(self) -> None:
        """Comes after saving the orders that entries name."""
        bulk.assign_ids(self._entries)
        bulk.insert(self._entries)


def _require_free(register: Register, amount: int) -> None:
    if amount > register.free:
        raise Refusal(Cause.NOT_ENOUGH_MONEY, free=write_amount(register.free))
