from django.urls import include, path

from qc.dashboard.pages import dashboard
from qc.findings import pages as findings
from qc.piling import pages as piling
from qc.positioning.pages import setting_out
from qc.rechecks import pages as rechecks
from qc.wharf import pages as wharf
from qc.wharf.register import REGISTER
from wharfsite.records.pages import table_urls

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
    path("bents/", rechecks.bent_list, name="bents"),
    path("bents/<int:pk>/", rechecks.bent_page, name="bent"),
    path("rechecks/<int:pk>/", rechecks.recheck_page, name="recheck"),
    path("setting-out/", setting_out, name="setting-out"),
    path("design/", wharf.overview, name="wharf"),
    path("design/workbook/", wharf.workbook, name="workbook"),
    path("design/apply-type/", wharf.apply_type, name="apply-type"),
    path("design/copy-bent/", wharf.copy_bent, name="copy-bent"),
    path("design/", include(table_urls(REGISTER))),
]
