"""A real Celery worker and the schedule, in threads of the web process."""

import threading
from contextlib import suppress

from celery.beat import Service
from kombu.exceptions import OperationalError

from clearing.celery import app
from messages.tasks import run_due_session, sweep


def start_worker_and_schedule() -> None:
    # WorkController, unlike the `celery worker` program, leaves the process's signals alone.
    worker = app.WorkController(
        pool_cls="solo", concurrency=1, without_heartbeat=True, without_mingle=True, without_gossip=True
    )
    threading.Thread(target=worker.start, name="worker", daemon=True).start()
    schedule = Service(app, max_interval=1, scheduler_cls=app.conf.beat_scheduler)
    threading.Thread(target=schedule.start, name="schedule", daemon=True).start()
    # What was left waiting need not wait for the schedule's first round.
    sweep()
    with suppress(OperationalError):
        run_due_session.delay()
