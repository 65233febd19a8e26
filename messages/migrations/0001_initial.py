import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("custody", "0001_initial"),
        ("participants", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="StoredFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                ("content", models.BinaryField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="StoredVerdicts",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("lines", models.JSONField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="GrainSession",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("started_at", models.DateTimeField(verbose_name="started")),
                ("finished_at", models.DateTimeField(null=True, verbose_name="finished")),
                (
                    "door",
                    models.CharField(
                        choices=[("schedule", "Schedule"), ("admin", "Staff"), ("command", "Command line")],
                        max_length=8,
                        verbose_name="started by",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "verbose_name": "clearing session",
                "verbose_name_plural": "clearing sessions",
                "default_permissions": ("add", "view"),
            },
        ),
        migrations.CreateModel(
            name="SentDocument",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("sent_at", models.DateTimeField()),
                (
                    "order",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="custody.order",
                    ),
                ),
                (
                    "recipient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="participants.participant",
                    ),
                ),
                (
                    "file",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.storedfile",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255, verbose_name="file")),
                ("received_at", models.DateTimeField(verbose_name="received")),
                (
                    "door",
                    models.CharField(
                        choices=[
                            ("portal", "Portal"),
                            ("admin", "Staff upload"),
                            ("paper", "On paper"),
                            ("command", "Command line"),
                        ],
                        max_length=8,
                        verbose_name="came through",
                    ),
                ),
                (
                    "covering_letter",
                    models.CharField(blank=True, max_length=120, verbose_name="covering letter"),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Processing"),
                            ("queued", "Awaits the session"),
                            ("accepted", "Accepted"),
                            ("partly", "Partly accepted"),
                            ("refused", "All lines refused"),
                            ("bad_header", "Header refused"),
                            ("declined", "Order refused"),
                            ("denied", "Unreadable"),
                            ("repeat", "Repeat"),
                            ("revoked", "Revoked"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("kind", models.CharField(blank=True, max_length=30, verbose_name="document type")),
                ("number", models.CharField(blank=True, max_length=16, verbose_name="message number")),
                ("date", models.DateField(null=True, verbose_name="message date")),
                ("line_count", models.PositiveIntegerField(default=0, verbose_name="lines")),
                ("accepted_count", models.PositiveIntegerField(default=0, verbose_name="accepted lines")),
                ("warning_count", models.PositiveIntegerField(default=0, verbose_name="warnings")),
                ("answered_at", models.DateTimeField(null=True, verbose_name="answered")),
                ("search_text", models.TextField()),
                (
                    "repeat_of",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                    ),
                ),
                (
                    "revoked_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                    ),
                ),
                (
                    "sender",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="participants.participant",
                        verbose_name="participant",
                    ),
                ),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="uploaded by",
                    ),
                ),
                (
                    "session",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="documents.grainsession",
                        verbose_name="clearing session",
                    ),
                ),
                (
                    "answer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.sentdocument",
                    ),
                ),
                (
                    "receipt",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.sentdocument",
                    ),
                ),
                (
                    "file",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.storedfile",
                    ),
                ),
                (
                    "stored_verdicts",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.storedverdicts",
                    ),
                ),
            ],
            options={
                "verbose_name": "document",
                "verbose_name_plural": "documents",
                "default_permissions": ("add", "view"),
            },
        ),
        migrations.AddConstraint(
            model_name="sentdocument",
            constraint=models.UniqueConstraint(fields=("recipient", "name"), name="sent_document_name"),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(
                condition=models.Q(("status", "waiting")), fields=["sender", "id"], name="document_queue"
            ),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(
                condition=models.Q(("status", "queued")), fields=["id"], name="document_session_queue"
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status__in", ("queued", "accepted", "partly", "refused", "revoked"))),
                fields=("sender", "kind", "date", "number"),
                name="document_number_used_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("answer", None), ("status", "waiting")),
                    models.Q(models.Q(("status", "waiting"), _negated=True), ("answer__isnull", False)),
                    _connector="OR",
                ),
                name="document_waiting_or_answered",
            ),
        ),
    ]
