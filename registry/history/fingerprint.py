import hashlib
import json


def fingerprint(shown: object) -> str:
    """A form carries this of what its page showed, so that sending it does only that."""
    return hashlib.sha256(json.dumps(shown, sort_keys=True).encode()).hexdigest()
