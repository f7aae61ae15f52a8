"""A project to test in, driven through its services, pages and API."""

import io
from datetime import date
from functools import cached_property

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from openpyxl import load_workbook
from PIL import Image
from pypdf import PdfReader
from rest_framework.test import APIClient

from design.models import Recheck
from qc.actions.measurements import record_typed as measure
from qc.actions.piles import record_typed
from qc.changes.design import REGISTER
from qc.changes.registers import REGISTERS
from qc.demo import wharf as demo
from qc.demo.files import design_workbook, workbook
from qc.models import Finding, PileVerdict
from survey.control.register import CONTROL
from survey.control.tables import NETWORKS
from wharfsite.intake.report import Report
from wharfsite.jobs.worker import run_pending
from wharfsite.projects.models import Role, User
from wharfsite.projects.services import add_member, create_project
from wharfsite.projects.trail import recording
from wharfsite.records.services import save_record
from wharfsite.uploads import services as uploads
from wharfsite.web.pages import url

TABLES = {table.name: table for table in REGISTER.tables}
FACTORY_ITEMS = ("length", "height", "width", "side-tilt", "bow", "cover")


def account(name):
    with recording(None) as trail:
        return trail.create(User(username=name))


class Team:
    def __init__(self, prefix=""):
        users = {role: account(f"{prefix}{role.value}") for role in Role}
        self.admin = create_project(users.pop(Role.ADMIN), f"{prefix}Test quay")
        self.project = self.admin.project
        self.viewer, self.engineer, self.supervisor, self.designer = (
            add_member(self.admin, user.username, role) for role, user in users.items()
        )

    @cached_property
    def members(self):
        return {m.role: m for m in (self.viewer, self.engineer, self.supervisor, self.designer, self.admin)}

    def upload(self, member, kind, content, **options):
        upload = uploads.receive(
            member, kind, "file", content.encode() if isinstance(content, str) else content, options
        )
        uploads.save(member, upload)
        return upload

    def enter_design(self, bents=3, /, **tables):
        self.upload(self.designer, "design", design_workbook(demo.design_tables(bents) | tables))

    def enter_whole_design(self, bents=3):
        self.enter_design(bents, **demo.whole_design(bents))

    def edit(self, table, which=None, **values):
        """Change the record of that name, or the table's only record."""
        table = TABLES[table]
        pk = table.records(self.project).get(name=which).pk if which else None
        return save_record(self.designer, REGISTER, table, values, pk)

    def read(self, pile, along_a=0, along_b=0, stage="after-clamping", by=None, **values):
        """Type a reading at cut-off level, so many mm from the design position."""
        design = TABLES["piles"].records(self.project).get(name=pile)
        point = {
            "a_m": design.a_m + along_a / 1000,
            "b_m": design.b_m + along_b / 1000,
            "level_m": design.cutoff_level_m,
        }
        return record_typed(by or self.engineer, {"pile": pile} | point | values, stage, Report())

    def read_bent(self, bent, offsets, **options):
        for number in range(1, 8):
            self.read(f"{bent}-{number}", *offsets.get(number, (5, -5)), **options)
        run_pending()

    def control(self, table, pk=None, **values):
        return save_record(self.engineer, CONTROL, table, values, pk)

    def network(self, name, content=None, **values):
        """A draft control network, adjusted from a file if one is given."""
        usual = {"measured_on": timezone.localdate(), "method": "triangulation", "grade": "first-grade"}
        network = self.control(NETWORKS, name=name, **usual | values)
        if content:
            self.upload(self.engineer, "network", content, network=str(network.pk))
            run_pending()
            network.refresh_from_db()
        return network

    def enter(self, table, by=None, pk=None, **values):
        """Add a record to a table of the quality file, or change one."""
        register, table = next((r, t) for r in REGISTERS for t in r.tables if t.name == table)
        return save_record(
            by or (self.engineer if self.engineer.role in register.roles else self.designer),
            register,
            table,
            values,
            pk,
        )

    def beam(self, name="L1", **values):
        usual = {
            "kind": "beam",
            "length_mm": 6400.0,
            "height_mm": 1400.0,
            "width_mm": 600.0,
            "cast_on": date(2026, 1, 5),
        }
        return self.enter("elements", name=name, **usual | values)

    def measure(self, element, item, measured, by=None, **values):
        return measure(
            by or self.engineer, {"element": str(element), "item": item, "measured": float(measured)} | values
        )

    def made_beam(self, name="L1", **values):
        """One with all its factory readings exact."""
        beam = self.beam(name, **values)
        rows = [{"element": name, "item": item, "design": 0, "measured": 0} for item in FACTORY_ITEMS]
        self.upload(self.engineer, "measurements", workbook(measurements=rows))
        return beam

    def last_finding(self):
        return Finding.objects.filter(project=self.project).latest("number")

    def verdict(self, pile):
        return PileVerdict.objects.get(project=self.project, pile__name=pile, current=True)

    def finding(self, pile):
        return Finding.objects.filter(project=self.project, pile__name=pile).latest("number")

    def recheck(self, bent):
        return Recheck.objects.get(project=self.project, bent__name=str(bent), stale=False)

    def url(self, name, *arguments):
        return url(name, self.admin, *arguments)

    def browser(self, member, language="en"):
        client = Client(headers={"Accept-Language": language})
        client.force_login(member.user)
        return client

    def send(self, client, content, kind="pile-survey", name="survey.csv", **options):
        """Upload through the page, and arrive at the preview."""
        file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        return client.post(self.url("new-upload", kind), {"file": file, **options}, follow=True)

    def api(self, member):
        return Api(member, f"/api/v1/projects/{self.project.pk}/")


class Api:
    def __init__(self, member, root):
        self.client, self.root = APIClient(), root
        self.client.force_authenticate(member.user)

    def __call__(self, method, path, data=None, expect=200, **options):
        response = getattr(self.client, method)(self.root + path, data, **options)
        assert response.status_code == expect, response.content
        return response.json() if response.get("Content-Type") == "application/json" else response.content


def save_previewed(client, page):
    return client.post(page.request["PATH_INFO"], {"save": page.context["read"].digest}, follow=True)


def opened(content):
    return load_workbook(io.BytesIO(content))


def pdf_text(content):
    return " ".join(" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages)


def photo(size=(40, 30), turned=False):
    stream, exif = io.BytesIO(), Image.Exif()
    exif[0x0112] = 6 if turned else 1
    Image.new("RGB", size, "teal").save(stream, "JPEG", exif=exif)
    return SimpleUploadedFile("照片.jpg", stream.getvalue())
