"""Every kind of digest, taken by names that release 0.1.0 has too."""

from qc.acceptance.lots.services import fingerprint_of
from qc.acceptance.lots.sheet import sheet_of
from qc.actions.findings import figures_of
from qc.calculations.rechecks.inputs import Inputs as RecheckInputs
from qc.inspection.assessment import Sheet
from qc.models import Finding, Lot
from survey.control.adjusting import Inputs as NetworkInputs
from survey.control.adjusting import inputs_of
from survey.models import ControlNetwork
from wharfsite.serialisation import from_stored

SHAPES = {"sheet": Sheet, "recheck": RecheckInputs, "network": NetworkInputs}


def digest_of_sample(kind, stored):
    value = from_stored(SHAPES[kind], stored)
    return fingerprint_of(value) if kind == "sheet" else value.fingerprint


def digests_of_site():
    found = {}
    for lot in Lot.objects.all():
        sheet = sheet_of(lot)
        found[f"records of lot {lot.name}"] = sheet.records
        found[f"sheet of lot {lot.name}"] = fingerprint_of(sheet)
    for finding in Finding.objects.exclude(subject=""):
        found[f"figures of finding {finding.number}"] = figures_of(finding)
    for network in ControlNetwork.objects.all():
        found[f"inputs of network {network.name}"] = inputs_of(network).fingerprint
    return found
