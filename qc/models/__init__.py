"""The quality records. Each subject's models are in a module of their own, and are imported from here."""

from qc.models.driving import Burst, DrivingRecord, PileEvent, PileTest, Pour, SheetRecord
from qc.models.elements import Element, Measurement, Movement, RailStation, SurveyPoint
from qc.models.findings import Finding, Route
from qc.models.handover import Archive
from qc.models.lots import Lot, LotRevision
from qc.models.monitoring import MonitorPoint, MonitorReading
from qc.models.piles import AgreedLimit, PileReading, PileVerdict, Stage
from qc.models.standards import ProjectRule, RuleVersion, StopCriterion

__all__ = [
    "AgreedLimit",
    "Archive",
    "Burst",
    "DrivingRecord",
    "Element",
    "Finding",
    "Lot",
    "LotRevision",
    "Measurement",
    "MonitorPoint",
    "MonitorReading",
    "Movement",
    "PileEvent",
    "PileReading",
    "PileTest",
    "PileVerdict",
    "Pour",
    "ProjectRule",
    "RailStation",
    "Route",
    "RuleVersion",
    "SheetRecord",
    "Stage",
    "StopCriterion",
    "SurveyPoint",
]
