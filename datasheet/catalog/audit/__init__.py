"""Finds misprints in rating tables from their printed numbers alone. It never reads the errata."""

from datasheet.catalog.audit.core import Suspect, Verdict, audit_numbers
from datasheet.catalog.audit.findings import Audit, Coverage, Finding
from datasheet.catalog.audit.layout import Axis
from datasheet.catalog.audit.run import audit_catalog

__all__ = ["Audit", "Axis", "Coverage", "Finding", "Suspect", "Verdict", "audit_catalog", "audit_numbers"]
