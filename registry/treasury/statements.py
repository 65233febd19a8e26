"""Loading a bank statement: each payment is kept once, and booked or left to staff."""

from registry.causes import Cause
from registry.faults import Fault, Refusal, Verdict
from registry.history.journal import Journal, Origin
from registry.participants.locks import lock_directory
from registry.reading.rows import shown
from registry.tables.outcome import Outcome
from registry.treasury.duplicates import KnownPayments, likeness
from registry.treasury.files import keep_file
from registry.treasury.formats.parts import Movement, Reading, Section
from registry.treasury.formats.statement import read_statement
from registry.treasury.matching import Matcher
from registry.treasury.models import BankFile, Payment, PaymentStatus

_MAX_PURPOSE = 2_000


class StatementLoad:
    def __init__(self, content: bytes, origin: Origin) -> None:
        reading = read_statement(content)
        lock_directory()
        self.journal: Journal[Payment] = Journal(origin)
        count = sum(len(section.movements) for section in reading.sections)
        adds_up = all(section.adds_up for section in reading.sections)
        file = keep_file(
            BankFile.Kind.STATEMENT, origin.source, content, origin, payment_count=count, adds_up=adds_up
        )
        self.outcome = Outcome(reading.remarks, count, [self])

        sections = [
            [_payment(each, section, reading, file) for each in section.movements]
            for section in reading.sections
        ]
        payments = [payment for section in sections for payment in section]
        known = KnownPayments(payments)
        self._matcher = Matcher(payments, origin)
        for section, its_payments in zip(reading.sections, sections, strict=True):
            balanced = section.adds_up
            if not balanced:
                self._warn(section.line, Fault(Cause.UNBALANCED, warning=True))
            for movement, (payment, earlier, may_repeat) in zip(
                section.movements, known.sort_out(its_payments), strict=True
            ):
                doubt = Cause.POSSIBLE_DUPLICATE if may_repeat and not earlier else movement.doubt
                if earlier is None:
                    values = self._settle(
                        payment, movement.line, doubt or (None if balanced else Cause.UNBALANCED)
                    )
                    for name, value in values.items():
                        setattr(payment, name, value)
                    self.journal.add(payment, movement.line)
                elif balanced and earlier.reason and earlier.reason.cause is Cause.UNBALANCED:
                    # The bank has sent a statement that does add up, and staff have not dealt with it yet.
                    values = self._settle(payment, movement.line, doubt)
                    self.journal.change(earlier, values, movement.line)

    def save(self) -> None:
        self._matcher.save()
        self.journal.save()

    def _settle(self, payment: Payment, line: int, doubt: Cause | None) -> dict[str, object]:
        try:
            if doubt:
                raise Refusal(doubt)
            return self._matcher.match(payment)
        except Refusal as refusal:
            reason = Fault(refusal.fault.cause, details=refusal.fault.details, warning=True)
        if reason.cause is not Cause.UNBALANCED:
            self._warn(line, reason)
        return {"status": PaymentStatus.UNMATCHED.value, "stored_reason": reason.as_json()}

    def _warn(self, line: int, warning: Fault) -> None:
        self.outcome.verdicts.append(Verdict(line, faults=[warning]))


def _payment(movement: Movement, section: Section, reading: Reading, file: BankFile) -> Payment:
    payment = Payment(
        statement=file,
        format=reading.format,
        account=shown(section.account, 64),
        opening=section.opening,
        closing=section.closing,
        date=movement.date,
        direction=movement.direction,
        currency=shown(movement.currency, 3),
        amount=movement.amount,
        purpose="\n".join(
            shown(line.replace("\t", " "), _MAX_PURPOSE)
            for line in movement.purpose[:_MAX_PURPOSE].split("\n")
        ),
        number=shown(movement.number, 64),
        bank_reference=shown(movement.bank_reference, 64),
        counterparty=shown(movement.counterparty, 255),
        counterparty_account=shown(movement.counterparty_account, 64),
    )
    payment.likeness = likeness(payment)
    return payment
