"""What holds for every page."""

import re
from datetime import timedelta
from html import escape

import pytest
from django.contrib import admin
from django.contrib.auth.models import Group, Permission, User
from django.test import Client as Browser

from messages.models import Document
from messages.paper.forms import FORMS
from messages.portal.sections import DEPOSITORY, GRAIN, MONEY
from registry.cash.models import Order
from registry.clients.models import Client
from registry.custody import models as custody
from registry.tcas.models import Tca
from registry.treasury import proposals
from registry.treasury.dispatching import dispatch
from registry.treasury.models import Action
from tests.conftest import signed_in
from tests.depository import DEPOSIT, SHARE, TRANSFER, inside, outside
from tests.grain import COMPANY, MAIN, keyed, opening
from tests.house import ACME_INN, client, message, tca
from tests.money import DEPOSITS, ROUBLES, Clerks, open_house_accounts, rouble_account
from tests.statements import directory, onec, paid_in, paid_out

MARKUP = "<x-evil>"


@pytest.fixture
def pages(house, market, depository, portal, staff, clock):
    """Every page, over a registry with markup in each text that a user can supply."""
    house.load("participants", f"code,name,inn,contract\nACME,{MARKUP},{ACME_INN},{MARKUP}")
    lines = [client("a", "7A", MARKUP, "398", name=MARKUP, mask="2"), client("gone"), [MARKUP] * 14]
    house.submit(message("CLIENTS", *lines), name=MARKUP)
    house.submit(message(MARKUP), name=MARKUP)
    house.submit(message("CLIENTS", lines[2], number=MARKUP))
    house.accept("TCA_REGISTER", tca("F"), tca("T", client="a", fee_tca="F"))
    clock.shift(timedelta(days=2))
    house.accept("CLIENTS", client("a", op="U", name=MARKUP * 2), ["gone", "D"])
    house.accept("TCA_CORRECTION", ["T", "Y"])
    Group.objects.create(name=MARKUP)
    open_house_accounts(holder=MARKUP)
    house.accept("ACC_WITHDRAW_RUB", rouble_account(payee=MARKUP))
    house.accept("ACC_WITHDRAW_TCA", [ROUBLES, "T", "A"])
    house.accept("QUANTITY_26", ["T", "RUB", "1"])
    house.accept("CPID_REGISTER", ["ACME", "T", MARKUP, "1000", "A"])
    house.load("deposits", f"{DEPOSITS}\n{MARKUP},ACME,T,RUB,100.00")
    house.load("banks", directory(name=escape(MARKUP)))
    house.load("payments", onec(paid_in("1.00", MARKUP, number=MARKUP), paid_out("2.00", MARKUP)))
    house.accept("CLAIM_WITHDRAW", *(["T", ROUBLES, "RUB", "1.00", f"{MARKUP}{n}"] for n in range(3)))
    clerks, (_, approved, sent) = Clerks(), Order.objects.order_by("pk").values_list("pk", flat=True)
    clerks.approve(approved, sent)
    dispatch([sent], clerks.first)
    proposals.propose(proposals.step_of(Order.objects.get(pk=sent), Action.RECALL), MARKUP, clerks.first)
    house.load("securities", f"isin,name,issuer\n{SHARE},{MARKUP},{MARKUP}")
    escaped = escape(MARKUP)
    depository.accept(inside(escaped))
    depository.accept(outside("2", counterparty=escaped, security_q="1", unknown=escaped))
    depository.accept(outside("3", counterparty=escaped, security_q="1"))
    depository.decide("3")
    depository.submit(outside(escaped))
    depository.approve(
        depository.fill("k1", type="owner", holder="client", holder_name=MARKUP), number="N", section="S"
    )
    for kind, fields in (
        ("k2", {"section": "S", "remark": MARKUP}),
        ("k3", {"section": "S", "address": "A"}),
        ("k5", {"section": "S", "operator": "BANK"}),
        ("pz", DEPOSIT | {"party": MARKUP}),
        ("ps", DEPOSIT | {"quantity": "1", "operation": "other"}),
        ("pp", TRANSFER | {"party": MARKUP}),
        ("ro", {"order": custody.Order.objects.earliest("pk").pk, "grounds": MARKUP}),
    ):
        last_form = depository.fill(kind, **fields)
    house.load("calendar", f"day,working,reason\n01.04.2026,0,{MARKUP}")
    market.accept("КЛИЕНТЫ", opening(10, "1", COMPANY, name=MARKUP), opening(11, "4", MARKUP))
    market.accept("АНКЕТА", *keyed(10, НАИМЕНОВАНИЕ=MARKUP, ФИО=MARKUP))
    market.hold(f"{MAIN},W3,1,1")
    portal.post("/delivery/", {"base": MAIN, "counterparty": MARKUP})
    market.send("АНКЕТА", [f"{MARKUP}=1"], [f"ИНН={MARKUP}"])
    queued = market.send("КЛИЕНТЫ", opening(11, name=MARKUP * 2, op="U"), [MARKUP])

    found = [(portal, url) for url in ("/session-queue/", "/delivery/", f"/documents/{queued.pk}/revoke/")]
    found += [
        (staff, f"/admin/documents/document/{queued.pk}/{page}/") for page in ("change", "print", "revoke")
    ]
    found += [(staff, f"/admin/documents/grainsession/{page}/") for page in ("queue", "run")]
    found += [(staff, "/admin/workdays/dayoverride/year/"), (staff, "/admin/documents/document/paper/")]
    found += [(portal, f"/forms/new/{kind}/") for kind in FORMS]
    found += [(portal, url) for url in ("/forms/new/", "/statements/", f"/forms/{last_form.pk}/print/")]
    found += [(staff, f"/admin/paper/paperform/{last_form.pk}/print/")]
    found += [(staff, f"/admin/custody/holding/statements/{query}") for query in ("", "?participant=ACME")]
    found += [(portal, url) for url in ("/", "/clients/", "/tcas/", "/password/", "/login/")]
    for section, model in (("documents", Document), ("clients", Client), ("tcas", Tca)):
        found += [(portal, f"/{section}/{pk}/") for pk in model.objects.values_list("pk", flat=True)]
    found += [(portal, "/paying-in/"), (staff, f"/admin/cash/order/payout/{house['ACME'].pk}/")]
    for name, section in (MONEY | GRAIN | DEPOSITORY).items():
        found += [
            (portal, f"/{name}/"),
            *(
                (portal, f"/{name}/{each.pk}/")
                for each in section.own(section.resource().records(), house["ACME"])
            ),
        ]
    found += [(staff, "/admin/"), (staff, "/admin/password_change/")]
    for model, model_admin in admin.site._registry.items():
        base = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        extra = [name + "/" for name in ("import", "export") if hasattr(model_admin, f"{name}_action")]
        request = staff.get(base).wsgi_request
        extra += ["add/"] if model_admin.has_add_permission(request) else []
        records = model_admin.get_queryset(request)[:3]
        assert records, model
        for record in records:
            steps = [
                f"step/{step.name}" for step in getattr(model_admin, "steps", ()) if step.offered(record)
            ]
            extra += [f"{record.pk}/{page}/" for page in ("change", "history", *steps)]
        found += [(staff, base + page) for page in ("", *extra)]
    return found


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_page_opens_and_keeps_users_text_as_text(pages, language):
    for browser, url in pages:
        response = browser.get(
            url, {"q": MARKUP} if url == "/tcas/" else {}, follow=True, headers={"Accept-Language": language}
        )
        assert response.status_code == 200, url
        assert MARKUP not in response.text, url
        assert f'lang="{language}"' in response.text, url


def test_a_documents_page_leads_to_every_list_that_it_touched(pages, staff):
    for document in Document.objects.filter(status="accepted"):
        page = staff.get(f"/admin/documents/document/{document.pk}/change/").text
        links = re.findall(r'href="([^"]+\?document=\d+)"', page)
        assert links, document.kind
        for link in links:
            assert staff.get(link).context["cl"].result_count, link


@pytest.mark.parametrize(
    "query",
    [
        "q=%00",
        "q=%ff%22",
        "page=x&p=x",
        "p=99999",
        "state=x",
        "document=x",
        "document=" + "9" * 30,
        "o=99",
        "on=0001-01-01",
        "participant__id__exact=x",
        "nothing=1",
        "received_at__gte=x",
        "restriction=x",
        "format=x",
        "q=" + "a+" * 3000,
    ],
    ids=lambda query: query[:24],
)
def test_no_odd_query_breaks_a_list(house, portal, staff, query):
    house.accept("CLIENTS", client("a"))
    for url in ("/", "/clients/", "/clients/export/"):
        assert portal.get(f"{url}?{query}").status_code < 500
    for model in ("clients/client", "documents/document", "history/change"):
        assert staff.get(f"/admin/{model}/?{query}").status_code < 500
        assert staff.post(f"/admin/{model}/export/?{query}", {"format": 2}).status_code < 500


@pytest.mark.parametrize("key", ["0", "9" * 30, "x"])
def test_an_unknown_key_is_not_found(portal, staff, key):
    assert portal.get(f"/documents/{key}/").status_code == 404
    for page in ("documents/document/{}/change/", "clients/client/{}/history/", "clients/client/{}/delete/"):
        assert staff.get("/admin/" + page.format(key)).status_code == 404


def test_the_language_follows_the_browser_until_it_is_switched(db):
    browser = Browser(headers={"Accept-Language": "ru-RU,ru;q=0.9"})
    assert "Клиринговый центр" in browser.get("/login/").text
    assert (
        "Clearing house"
        in browser.post("/language/", {"language": "en", "next": "/login/"}, follow=True).text
    )


@pytest.mark.parametrize(
    ("username", "wanted", "landing"),
    [
        ("acme", "", "/"),
        ("acme", "/admin/", "/"),
        ("clerk", "", "/admin/"),
        ("acme", "//elsewhere.test/", "/"),
    ],
)
def test_one_sign_in_leads_each_to_their_own_site(portal, staff, username, wanted, landing):
    form = {"username": username, "password": "secret", "next": wanted}
    assert Browser().post("/login/", form, follow=True).request["PATH_INFO"] == landing


def test_a_participant_changes_their_password(portal):
    form = {
        "old_password": "secret",
        "new_password1": "a long new phrase",
        "new_password2": "a long new phrase",
    }
    assert "has been changed" in portal.post("/password/", form, follow=True).text
    assert Browser().login(username="acme", password="a long new phrase")


def test_staff_give_a_participant_a_login(house, staff):
    page = staff.get("/admin/auth/user/add/").text
    form = dict(re.findall(r'name="(portal_login-[A-Z_]+)" value="(\d+)"', page))
    form |= {
        "username": "new",
        "password1": "a long phrase",
        "password2": "a long phrase",
        "usable_password": "true",
    }
    assert (
        staff.post(
            "/admin/auth/user/add/", form | {"portal_login-0-participant": house["BANK"].pk}
        ).status_code
        == 302
    )
    assert (
        "АО Банк"
        in Browser().post("/login/", {"username": "new", "password": "a long phrase"}, follow=True).text
    )


def test_only_a_superuser_gives_out_rights(portal, staff):
    junior = User.objects.create_user("junior", is_staff=True)
    form = {"username": "junior", "is_active": "on", "is_staff": "on"}
    form |= {"portal_login-TOTAL_FORMS": 0, "portal_login-INITIAL_FORMS": 0}
    rights = Permission.objects.filter(codename__in=["change_user", "view_user"]).values_list("pk", flat=True)
    assert (
        "Пользователи: просмотр"
        in staff.get(f"/admin/auth/user/{junior.pk}/change/", headers={"Accept-Language": "ru"}).text
    )
    staff.post(f"/admin/auth/user/{junior.pk}/change/", form | {"user_permissions": list(rights)})

    browser, acme = signed_in(junior), User.objects.get(username="acme")
    for user in User.objects.all():
        browser.post(
            f"/admin/auth/user/{user.pk}/change/", form | {"username": f"x{user.pk}", "is_superuser": "on"}
        )
    assert sorted(User.objects.values_list("username", "is_staff", "is_superuser")) == [
        ("clerk", True, True),
        ("junior", True, False),
        (f"x{acme.pk}", False, False),
    ]
    assert (
        browser.get(f"/admin/auth/user/{User.objects.get(username='clerk').pk}/password/").status_code == 404
    )
