from dataclasses import replace

from design.calculators import sheets
from design.models import Calculation
from qc.calculating import shelf
from wharfsite import __version__
from wharfsite.documents import from_stored, to_stored
from wharfsite.errors import BadFields
from wharfsite.printing import as_pdf
from wharfsite.projects.models import WRITERS, Member
from wharfsite.projects.signing import seal_of
from wharfsite.projects.trail import change
from wharfsite.results import Result
from wharfsite.text import T


def keep(member: Member, name: str, calculator: str, input: object) -> Calculation:
    """Work a calculation and keep it under a name. The same one sent again saves once."""
    one = shelf.named(calculator, member.project)
    given = one.checked(input)
    result = to_stored(one.run(given))
    with change(member, WRITERS) as trail:
        values = {"project": member.project, "name": name}
        if earlier := Calculation.objects.filter(**values).first():
            if (earlier.calculator, earlier.input, earlier.result) != (calculator, given, result):
                raise BadFields(("name", T("A record like this exists already.")))
            return earlier
        made = {"result": result, "software": __version__, "saved_by": member.user, "saved_at": trail.now}
        return trail.create(Calculation(calculator=calculator, input=given, **values, **made))


def result_of(kept: Calculation) -> Result:
    return from_stored(Result, kept.result)


def sheet_of(kept: Calculation) -> bytes:
    """As it was worked, by the version of the day."""
    subtitle = " · ".join((kept.project.name, kept.name, kept.saved_by.username))
    sheet = sheets.sheet(
        shelf.named(kept.calculator, kept.project), kept.input, result_of(kept), kept.software, subtitle
    )
    return as_pdf(replace(sheet, seal=seal_of(kept)))
