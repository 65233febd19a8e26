"""A real Celery worker and the schedule, in threads of the web process."""

import threading

from celery.beat import Service

from clearing.celery import app
from messages.tasks import sweep


def start_worker_and_schedule() -> None:
    # WorkController, unlike the `celery worker` program, leaves the process's signals alone.
    worker = app.WorkController(
        pool_cls="solo", concurrency=1, without_heartbeat=True, without_mingle=True, without_gossip=True
    )
    threading.Thread(target=worker.start, name="worker", daemon=True).start()
    schedule = Service(app, max_interval=1, scheduler_cls=app.conf.beat_scheduler)
    threading.Thread(target=schedule.start, name="schedule", daemon=True).start()
    # What was left waiting need not wait for the first scheduled sweep.
    sweep()
