from messages.models import Document, GrainSession
from registry.tables.columns import Column
from registry.tables.exporting import ExportResource


class DocumentResource(ExportResource):
    kind, model, owner = "documents", Document, "sender"

    id = Column()
    participant = Column(lookup="sender__code")
    file = Column(lookup="name")
    type = Column(lookup="kind")
    number = Column()
    date = Column()
    status = Column()
    line_count = Column()
    accepted_count = Column()
    warning_count = Column()
    received_at = Column()
    answered_at = Column()
    answer = Column(lookup="answer__name")
    repeat_of = Column()
    door = Column()
    uploaded_by = Column(lookup="uploaded_by__username")
    sha256 = Column(lookup="file__sha256")
    receipt = Column(lookup="receipt__name")
    session = Column()
    revoked_by = Column()
    covering_letter = Column()


class SessionResource(ExportResource):
    kind, model, owner = "grain_sessions", GrainSession, None

    id = Column()
    started_at = Column()
    finished_at = Column()
    door = Column()
    user = Column(lookup="user__username")
