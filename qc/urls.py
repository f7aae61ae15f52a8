from django.urls import include, path

from design.models import Overruling, StatedResistance
from qc.dashboard import today
from qc.dashboard.pages import dashboard
from qc.driving import pages as driving
from qc.elements import pages as elements
from qc.findings import pages as findings
from qc.lots import pages as lots
from qc.measuring import pages as measuring
from qc.monitoring import pages as monitoring
from qc.piling import pages as piling
from qc.positioning.pages import setting_out
from qc.prints import pages as prints
from qc.rechecks import pages as rechecks
from qc.rechecks.budget_pages import budget_page, room_page
from qc.rechecks.decision_pages import overrule_page, resistance_page, withdraw_page
from qc.rechecks.remedy_page import remedy_page
from qc.rechecks.what_if import what_if_page
from qc.registers import REGISTERS
from qc.standards import pages as standards
from qc.wharf import pages as wharf
from qc.wharf.register import REGISTER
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
