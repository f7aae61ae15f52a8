"""The pages of the design, the piles, the rechecks and the quality file, within one project."""

from django.urls import include, path

from design.models import Overruling, StatedResistance
from qc.changes.design import REGISTER
from qc.changes.registers import REGISTERS
from qc.dashboard import today
from qc.dashboard.pages import dashboard
from qc.pages import design as wharf
from qc.pages import driving, elements, findings, lots, monitoring, rechecks
from qc.pages import measurements as measuring
from qc.pages import piles as piling
from qc.pages import reports as prints
from qc.pages import tolerances as standards
from qc.pages.offset_budget import budget_page, room_page
from qc.pages.recheck_decisions import overrule_page, resistance_page, withdraw_page
from qc.pages.remedies import remedy_page
from qc.pages.setting_out import setting_out
from qc.pages.what_if import what_if_page
from wharfsite.records.pages import table_urls

quality = [
    path("", today.quality, name="quality"),
    path("trends/", today.trend_page, name="trends"),
    path("driving/<int:pk>/", driving.pile_page, name="driving"),
    path("driving-records/<int:pk>/log/", driving.record_page, name="driving-record"),
    path("clearances/", driving.clearances, name="clearances"),
    path("sampling/", driving.sampling, name="sampling"),
    path("elements/<int:pk>/record/", elements.element_page, name="element"),
    path("measurements/", measuring.measurement_list, name="measurements"),
    path("measurements/new/", measuring.new_measurement, name="new-measurement"),
    path("measurements/<int:pk>/", measuring.measurement_page, name="measurement"),
    path("lots/<int:pk>/sheet/", lots.lot_page, name="lot"),
    path("roll-up/", lots.roll_up_page, name="roll-up"),
    path("monitoring-points/<int:pk>/series/", monitoring.point_page, name="monitoring-point"),
    path("completion/", prints.completion, name="completion"),
    path("rules/", standards.rules, name="rules"),
    path("print/", prints.printed, name="print"),
    path("handover/", prints.handover, name="handover"),
    path("handover/<int:pk>/file/", prints.archive_file, name="archive-file"),
    *(pattern for register in REGISTERS for pattern in table_urls(register)),
]
urlpatterns = [
    path("", dashboard, name="dashboard"),
    path("piles/", piling.pile_list, name="piles"),
    path("piles/<int:pk>/", piling.pile_page, name="pile"),
    path("piles/<int:pk>/limit/", piling.agree_limit, name="agree-limit"),
    path("readings/", piling.reading_list, name="readings"),
    path("readings/new/", piling.new_reading, name="new-reading"),
    path("readings/<int:pk>/withdraw/", piling.withdraw_reading, name="withdraw-reading"),
    path("findings/", findings.finding_list, name="findings"),
    path("findings/<int:pk>/", findings.finding_page, name="finding"),
    path("findings/<int:pk>/endorse/", findings.endorse, name="endorse-finding"),
    path("quality/", include(quality)),
    path("piles/<int:pk>/budget/", budget_page, name="budget"),
    path("bents/", rechecks.bent_list, name="bents"),
    path("bents/<int:pk>/", rechecks.bent_page, name="bent"),
    path("rechecks/<int:pk>/", rechecks.recheck_page, name="recheck"),
    path("bents/<int:pk>/room/", room_page, name="room"),
    path("rechecks/<int:pk>/remedy/", remedy_page, name="remedy"),
    path("rechecks/<int:pk>/what-if/", what_if_page, name="what-if"),
    path("rechecks/<int:pk>/overrule/", overrule_page, name="overrule"),
    path("rechecks/<int:pk>/resistance/", resistance_page, name="state-resistance"),
    path("overrulings/<int:pk>/withdraw/", withdraw_page, {"model": Overruling}, name="withdraw-overruling"),
    path("resistances/<int:pk>/withdraw/", withdraw_page, {"model": StatedResistance}, name="withdraw-resistance"),
    path("setting-out/", setting_out, name="setting-out"),
    path("design/", wharf.overview, name="wharf"),
    path("design/workbook/", wharf.workbook, name="workbook"),
    path("design/apply-type/", wharf.apply_type, name="apply-type"),
    path("design/copy-bent/", wharf.copy_bent, name="copy-bent"),
    path("design/", include(table_urls(REGISTER))),
]
