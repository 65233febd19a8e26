"""Short ways to write accounts and orders, and two members of staff."""

from django.contrib.auth.models import User

from clearing.logins import create_login
from registry.cash.books import Books, step_orders
from registry.cash.models import Order
from registry.history.journal import Origin
from registry.history.models import Change
from registry.treasury import proposals
from registry.treasury.models import HouseAccount
from tests.house import ACME_INN

BIK, CORRESPONDENT, ACCOUNT = "049999002", "30101810200000000002", "40701810300000000101"
HOUSE_ACCOUNT = "30414810600000000001"
ROUBLES, DOLLARS = f"{BIK}_{ACCOUNT}", "TESTXXZZ_USD-77"
DEPOSITS = "reference,participant,tca,currency,amount"


def rouble_account(**changes):
    fields = {"bank_name": "АО Банк", "account": ACCOUNT, "correspondent": CORRESPONDENT, "bik": BIK}
    fields |= {"currency": "RUB", "payee": "ООО Акме", "inn": ACME_INN, "default": "-"}
    assert changes.keys() <= fields.keys()
    return list((fields | changes).values())


def foreign_account(**changes):
    fields = {"swift": "TESTXXZZ", "via": "CORRXXZZ", "correspondent": "00-1", "account": "USD-77"}
    fields |= {
        "payee": "Acme & Co",
        "payee_swift": "-",
        "currency": "USD",
        "default": "-",
        "address": "1 Main St",
    }
    assert changes.keys() <= fields.keys()
    return list((fields | changes).values())


def open_house_accounts(holder="House"):
    details = {"bank_name": "Банк", "correspondent_account": CORRESPONDENT, "inn": "5500000031"}
    HouseAccount.objects.create(currency="RUB", holder=holder, account=HOUSE_ACCOUNT, bank=BIK, **details)
    HouseAccount.objects.create(currency="USD", holder=holder, account="HOUSE-1", bank="HOUSXXZZ")


def withdraw(house, amount="100.00", currency="RUB"):
    """The number of a new withdrawal from TCA A."""
    line = ["A", ROUBLES if currency == "RUB" else DOLLARS, currency, amount]
    return int(house.accept("CLAIM_WITHDRAW", line).verdicts.lines[0].assigned["number"])


def status(number):
    return Order.objects.get(pk=number).status


def balance(house, place="A RUB"):
    """Like "1000.00 0.00": the balance and what is held. The members' fund is "- RUB"."""
    rows = house.dump("balances", "tca currency balance held", "--participant", "ACME")
    return next((row.removeprefix(f"{place} ") for row in rows if row.startswith(f"{place} ")), "0.00 0.00")


class Clerks:
    def __init__(self):
        users = [
            User.objects.filter(username=name).first() or create_login(name, "secret", None)
            for name in ("olga", "pavel")
        ]
        self.first, self.second = (Origin(Change.Door.FORM, user_id=user.pk) for user in users)

    def step(self, number, step, origin=None):
        """The name of the cause that refused it, if any."""
        _, refused = step_orders([number], origin or self.first, step)
        return "".join(fault.cause.name for _, fault in refused)

    def approve(self, *numbers):
        for origin in (self.first, self.second):
            assert step_orders(numbers, origin, Books.approve)[1] == []

    def send(self, number):
        self.approve(number)
        assert self.step(number, Books.send) == ""

    def carry_out(self, proposal):
        proposals.decide(proposals.propose(proposal, "why", self.first).pk, self.second, confirm=True)
