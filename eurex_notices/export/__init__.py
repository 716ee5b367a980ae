"""A Notice for other systems: as CSV, as a workbook, and as an ISO 20022 seev.031 message."""

from eurex_notices.export.seev031 import ExportError, to_seev031
from eurex_notices.export.tables import to_csv, to_xlsx

__all__ = ["ExportError", "to_csv", "to_seev031", "to_xlsx"]
