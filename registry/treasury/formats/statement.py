"""Any bank statement. The content decides which kind it is."""

from registry.causes import Cause
from registry.faults import Refusal
from registry.reading.encoding import decode
from registry.reading.xml import looks_like_xml
from registry.treasury.formats import camt053, mt940, onec_statement
from registry.treasury.formats.parts import MAX_PAYMENTS, Reading


def read_statement(content: bytes) -> Reading:
    text = decode(content)
    if looks_like_xml(text):
        reading = camt053.read(content)
    elif onec_statement.SIGNATURE in text[:1_000]:
        reading = onec_statement.read(text)
    elif mt940.SIGNATURE.search(text):
        reading = mt940.read(text)
    else:
        raise Refusal(Cause.NOT_A_STATEMENT)
    if sum(len(section.movements) for section in reading.sections) > MAX_PAYMENTS:
        raise Refusal(Cause.TOO_MANY_LINES, limit=MAX_PAYMENTS)
    return reading
