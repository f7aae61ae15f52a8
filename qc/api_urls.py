from django.urls import path

from qc.dashboard.api import Dashboard
from qc.findings.api import Findings
from qc.piling.api import AgreedLimits, Readings, Verdicts
from qc.positioning.api import SettingOut
from qc.rechecks.api import Rechecks
from qc.wharf import api as wharf
from qc.wharf.register import REGISTER
from wharfsite.records.api import table_routes
from wharfsite.web.api import routes

urlpatterns = [
    *table_routes(REGISTER),
    path("workbook/", wharf.Workbook.as_view(), name="workbook"),
    path("apply-type/", wharf.ApplyType.as_view(), name="apply-type"),
    path("copy-bent/", wharf.CopyBent.as_view(), name="copy-bent"),
    *routes(readings=Readings, verdicts=Verdicts, agreed_limits=AgreedLimits, findings=Findings, rechecks=Rechecks),
    path("setting-out/", SettingOut.as_view(), name="setting-out"),
    path("dashboard/", Dashboard.as_view(), name="dashboard"),
]
