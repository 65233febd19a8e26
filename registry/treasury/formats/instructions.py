"""What a payment file tells the house's bank."""

from typing import NamedTuple


class Party(NamedTuple):
    name: str
    account: str
    # A BIK for roubles, and a SWIFT code otherwise.
    bank: str
    correspondent_account: str = ""
    bank_name: str = ""
    inn: str = ""
    kpp: str = ""
    correspondent_swift: str = ""
    swift: str = ""
    address: str = ""


class Instruction(NamedTuple):
    number: int
    amount: int
    payee: Party
    purpose: str
