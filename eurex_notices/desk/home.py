"""Where things lie in a home folder. Imports nothing heavy."""

from dataclasses import dataclass
from pathlib import Path

from eurex_notices.desk.errors import NotFoundError
from eurex_notices.desk.syncing import make_folder

SAMPLES = Path(__file__).parents[1] / "samples"
SCHEMA_REVISION = "0003"
"""The newest migration. Kept here so that a current database opens without loading Alembic."""


@dataclass(frozen=True)
class Home:
    root: Path

    @property
    def database(self) -> Path:
        return self.root / "desk.sqlite"

    @property
    def inbox(self) -> Path:
        return self.root / "inbox"

    @property
    def outbox(self) -> Path:
        return self.root / "outbox"

    @property
    def books(self) -> Path:
        """Where the nightly book is dropped."""
        return self.root / "books"

    @property
    def originals(self) -> Path:
        return self.root / "originals"

    @property
    def adjustments(self) -> Path:
        return self.root / "adjustments"

    @property
    def scratch(self) -> Path:
        """Locks, page images and files being written: nothing that a backup needs."""
        return self.root / "scratch"

    def original(self, sha256: str) -> Path:
        return self.originals / sha256[:2] / sha256

    def create(self) -> None:
        for folder in (self.inbox, self.outbox, self.books, self.originals, self.adjustments, self.scratch):
            if not folder.is_dir():
                make_folder(folder)

    def require(self) -> None:
        if not self.database.is_file():
            raise NotFoundError(f"{self.root} is no home folder: `serve` or `ingest` makes one")
