"""The Django project: settings, URLs, Celery, sign-in, and the commands that span everything."""
