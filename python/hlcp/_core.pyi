# The functions of the module are called by name, in _worker.py alone.

VERSION: str
SCALARS: list[str]
VECTORS: list[str]
