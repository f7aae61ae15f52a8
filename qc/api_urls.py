"""The API routes of the design, the piles, the rechecks and the quality file, within one project."""

from django.urls import path

from qc.api import calculators as calculating
from qc.api import design as wharf
from qc.api import driving, lots
from qc.api import reports as prints
from qc.api import tolerances as standards
from qc.api.elements import AcceptElement
from qc.api.findings import Findings
from qc.api.measurements import Measurements
from qc.api.monitoring import Series
from qc.api.piles import AgreedLimits, Readings, Verdicts
from qc.api.recheck_decisions import Overrulings, StatedResistances
from qc.api.rechecks import OffsetBudget, Rechecks, Remedies, RoomToSpare
from qc.api.setting_out import SettingOut
from qc.changes.design import REGISTER
from qc.changes.registers import REGISTERS
from qc.dashboard.api import Dashboard, Quality
from wharfsite.records.api import table_routes
from wharfsite.web.api import routes

urlpatterns = [
    *table_routes(REGISTER),
    path("workbook/", wharf.Workbook.as_view(), name="workbook"),
    path("apply-type/", wharf.ApplyType.as_view(), name="apply-type"),
    path("piles/<int:pk>/budget/", OffsetBudget.as_view(), name="piles-budget"),
    path("bents/<int:pk>/room/", RoomToSpare.as_view(), name="bents-room"),
    path("copy-bent/", wharf.CopyBent.as_view(), name="copy-bent"),
    *routes(
        readings=Readings,
        verdicts=Verdicts,
        agreed_limits=AgreedLimits,
        findings=Findings,
        rechecks=Rechecks,
        remedies=Remedies,
        overrulings=Overrulings,
        stated_resistances=StatedResistances,
    ),
    path("calculators/", calculating.Calculators.as_view(), name="calculators"),
    path("calculators/<slug:name>/", calculating.Calculate.as_view(), name="calculator"),
    *routes(calculations=calculating.Calculations),
    path("setting-out/", SettingOut.as_view(), name="setting-out"),
    path("dashboard/", Dashboard.as_view(), name="dashboard"),
    path("quality/", Quality.as_view(), name="quality"),
    *(route for register in REGISTERS for route in table_routes(register)),
    *routes(
        measurements=Measurements,
        lot_revisions=lots.Revisions,
        archives=prints.Archives,
        rule_versions=standards.Versions,
    ),
    path("elements/<int:pk>/accept/", AcceptElement.as_view(), name="elements-accept"),
    path("lots/<int:pk>/sheet/", lots.LotSheet.as_view(), name="lots-sheet"),
    path("lots/<int:pk>/submit/", lots.Submit.as_view(), name="lots-submit"),
    path("lots/<int:pk>/decide/", lots.Decide.as_view(), name="lots-decide"),
    path("roll-up/", lots.RollUp.as_view(), name="roll-up"),
    path("piles/<int:pk>/driving/", driving.Driving.as_view(), name="piles-driving"),
    path("clearances/", driving.Clearances.as_view(), name="clearances"),
    path("sampling/", driving.Sampling.as_view(), name="sampling"),
    path("monitoring-points/<int:pk>/series/", Series.as_view(), name="monitoring-points-series"),
    path("rule-sets/", standards.RuleSets.as_view(), name="rule-sets"),
    path("completion/", prints.Completion.as_view(), name="completion"),
    path("print/", prints.Print.as_view(), name="print"),
]
