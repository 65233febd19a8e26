"""Times a 2,000-line CLIENTS against plainer ways of storing the same clients.

    python -m benchmarks.clients [--registered 100000]

It works in a scratch database on DATABASE_URL's server, or else in a scratch SQLite file.
"""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from datetime import date
from functools import partial
from itertools import count
from typing import Any

import django

LINES = 2_000
ROUNDS = 7
_serials = count()


def fresh_lines() -> list[list[str]]:
    return [
        [f"c{n}", "A", "3", f"00 {n // 10**6:02} {n % 10**6:06}", "-", "0x002", *"------", f"Примеров {n}"]
        for n in (next(_serials) for _ in range(LINES))
    ]


def ways() -> dict[str, Callable[[list[list[str]]], Callable[[], Any]]]:
    """Each takes the lines, prepares its input untimed, and returns the work to time."""
    import tablib
    from import_export.resources import ModelResource

    from messages import pipeline
    from messages.formats.answer import File, write_lines
    from registry.clients.models import Client
    from registry.participants.models import Participant

    sender = Participant.objects.create(code="BENCH", edo="BENCH", registration_code="BENCH_0099000014")
    columns = ("code", "type", "identity", "name", "registration_code")
    same = {"participant": sender, "in_force_from": date(2026, 1, 1)}

    def plain(lines: list[list[str]]) -> list[tuple[str, ...]]:
        return [(line[0], line[2], line[3], line[12], f"BENCH_0099000014_{line[3]}_3") for line in lines]

    def message(lines: list[list[str]]) -> Callable[[], Any]:
        header = ["01.01.26", lines[0][0].upper(), "BENCH", "MFBIM", "CLIENTS", str(LINES)]
        file = File("CLIENTS_1.txt", write_lines([header, *lines]))

        def answer() -> None:
            assert pipeline.process_now(sender, file).accepted_count == LINES

        return answer

    def bulk_create(lines: list[list[str]]) -> Callable[[], Any]:
        rows = [dict(zip(columns, row, strict=True)) for row in plain(lines)]
        return lambda: Client.objects.bulk_create(Client(**same, **row) for row in rows)

    class Tuned(ModelResource):
        class Meta:
            model, fields, import_id_fields = Client, columns, ("code",)
            use_bulk = skip_diff = force_init_instance = True

        def init_instance(self, row: Any = None) -> Client:
            return Client(**same)

    def import_export(lines: list[list[str]]) -> Callable[[], Any]:
        return partial(Tuned().import_data, tablib.Dataset(*plain(lines), headers=columns), raise_errors=True)

    return {
        "bulk_create": bulk_create,
        "django-import-export, tuned": import_export,
        "CLIENTS, answered": message,
    }


def measure(registered: int) -> None:
    compared = ways()
    for _ in range(registered // LINES):
        compared["CLIENTS, answered"](fresh_lines())()
    seconds: dict[str, list[float]] = {name: [] for name in compared}
    for _ in range(ROUNDS):
        for name, prepare in compared.items():
            work = prepare(fresh_lines())
            start = time.perf_counter()
            work()
            seconds[name].append(time.perf_counter() - start)
    medians = {name: statistics.median(times) for name, times in seconds.items()}
    for name, median in medians.items():
        print(f"{name:<30} {median * 1000:6.0f} ms {median / medians['bulk_create']:5.2f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--registered", type=int, default=100_000, help="clients to start with")
    registered = parser.parse_args().registered
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(DJANGO_SETTINGS_MODULE="clearing.settings", CLEARING_HOME=home)
        django.setup()
        from django.db import connection

        scratch = f"{home}/scratch" if connection.vendor == "sqlite" else f"clearing_benchmark_{os.getpid()}"
        real, connection.settings_dict["TEST"]["NAME"] = connection.settings_dict["NAME"], scratch
        connection.creation.create_test_db(verbosity=0, serialize=False)
        try:
            print(f"{connection.vendor}, {registered:,} clients registered, median of {ROUNDS}")
            measure(registered)
        finally:
            connection.creation.destroy_test_db(real, verbosity=0)


if __name__ == "__main__":
    main()
