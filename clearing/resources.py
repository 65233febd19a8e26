"""Every table that `load` and `dump` know."""

import json
from typing import Any

from messages.resources import DocumentResource
from registry.clients.resources import ClientResource
from registry.depository.resources import SubaccountResource
from registry.history.models import Change
from registry.participants.resources import ParticipantResource
from registry.tables.columns import Column
from registry.tables.exporting import ExportResource
from registry.tables.importing import ImportResource
from registry.tcas.resources import TcaResource


def _as_json(snapshot: Any) -> str:
    return json.dumps(snapshot, ensure_ascii=False, sort_keys=True) if snapshot else ""


class ChangeResource(ExportResource):
    kind, model, owner = "changes", Change, None

    at = Column()
    record_type = Column(lookup="kind")
    record = Column(lookup="label")
    action = Column()
    in_force_from = Column()
    before = Column(write=_as_json)
    after = Column(write=_as_json)
    door = Column()
    user = Column(lookup="user__username")
    document = Column(lookup="document_id")
    source = Column()
    line = Column()


_ALL: tuple[type[ExportResource], ...] = (
    ParticipantResource,
    SubaccountResource,
    ClientResource,
    TcaResource,
    DocumentResource,
    ChangeResource,
)
EXPORTS = {resource.kind: resource for resource in _ALL}
IMPORTS = {resource.kind: resource for resource in _ALL if issubclass(resource, ImportResource)}
