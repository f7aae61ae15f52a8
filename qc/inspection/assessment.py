"""Whether an inspection lot passes, by JTS 257-2008 1.5.0.1."""

from dataclasses import dataclass
from typing import NamedTuple

from qc import frozen
from qc.tolerances.items import Work
from wharfsite.freezing import later_values
from wharfsite.results import Verdict, pass_rate
from wharfsite.text import T, Text, some

LEAST_RATE = 80  # per cent of the points must be within their limits
WORST_SHARE = 1.5  # and none may be further out than this many times its limit

# What is inspected by eye or from papers, and confirmed by each signature.
INSPECTED = {
    Work.PILING: (
        T("The piles are as specified, and have no cracks (JTS 257-2008 2.4.2)."),
        T("Splices are sound (JTS 257-2008 2.4.2)."),
    ),
    Work.SHEET_PILING: (T("The sheet piles and their coating are as specified, with no cracks (JTS 257-2008 2.5.2)."),),
    Work.PRECASTING: (
        T("Joint faces are roughened, and each element is marked (JTJ 291-98 10.1.4, 10.1.5)."),
        T("The concrete had its design strength when lifted (JTJ 291-98 10.2.1)."),
    ),
    Work.INSTALLATION: (
        T("The elements are the right ones, bear evenly and are secured (JTJ 291-98 12.0.1, 12.0.2)."),
    ),
    Work.CASTING: (T("Forms, steel, inserts and joints were inspected (JTJ 291-98 13.0.1, 13.0.2, 13.0.10)."),),
    Work.EARTHWORKS: (T("Dredging and filling followed the designed order (JTJ 291-98 14.0.1 to 14.0.4)."),),
    Work.COMPLETION: (T("The completion survey is made (JTJ 291-98 9.4.3)."),),
}


class Point(NamedTuple):
    """`conceded` is set where its finding was accepted by a route of 1.5.0.7. `spot` is a supervisor's reading."""

    name: str
    item: str
    value: float
    limit: str
    verdict: Verdict
    share: float
    author: int
    strict: bool = False
    spot: bool = False
    conceded: bool = False


def _faults_of_single_points(points: tuple[Point, ...]) -> list[Text]:
    """What fails a lot whatever its pass rate: a broken rule, or a point past 1.5 times its limit."""
    broken = []
    far_out = []
    for point in points:
        if point.verdict != Verdict.OVER or point.conceded:
            continue
        if point.strict:
            broken.append(point.name)
        elif round(abs(point.share), 9) > WORST_SHARE:
            far_out.append(point.name)
    faults = []
    if broken:
        faults.append(T("A rule that admits no exception is broken at: {list}.", list=some(dict.fromkeys(broken))))
    if far_out:
        faults.append(T("Past 1.5 times the limit: {list}.", list=some(dict.fromkeys(far_out))))
    return faults


@dataclass(frozen=True)
class Sheet:
    """`failures` are major items that fail, `missing` what is not on record, and `holds` findings that it waits for."""

    heading: tuple[tuple[Text, Text], ...]
    work: Work
    points: tuple[Point, ...]
    failures: tuple[Text, ...] = ()
    missing: tuple[Text, ...] = ()
    holds: tuple[Text, ...] = ()
    notes: tuple[Text, ...] = ()
    records: str = ""  # a digest of the other records that it rests on
    authors: tuple[int, ...] = ()  # of those

    @property
    def judged(self) -> list[Point]:
        """The points that have a tolerance. One with no limit is neither passed nor failed."""
        return [p for p in self.points if p.verdict in (Verdict.WITHIN, Verdict.OVER) and not p.strict]

    @property
    def within(self) -> int:
        """How many of the judged points are within their limits."""
        return sum(point.verdict == Verdict.WITHIN for point in self.judged)

    @property
    def conceded(self) -> int:
        """How many of the judged points are over their limits, but were accepted by a route of 1.5.0.7."""
        return sum(point.conceded for point in self.judged)

    @property
    def rate(self) -> float | None:
        """The per cent of judged points that are within their limits, which conceded ones are not. None if none."""
        return pass_rate(self.within, len(self.judged))

    @property
    def faults(self) -> list[Text]:
        """Why it does not pass. With none, it does."""
        faults = [*self.failures, *_faults_of_single_points(self.points)]
        if 100 * (self.within + self.conceded) < LEAST_RATE * len(self.judged):
            faults.append(T("Only {rate} % of the points are within their limits. 80 % are needed.", rate=self.rate))
        if not any(point.verdict in (Verdict.WITHIN, Verdict.OVER) and not point.spot for point in self.points):
            faults.append(T("The lot has no reading that can be judged."))
        return [*faults, *self.missing]

    def figures(self, with_spots: bool) -> object:
        """What a signature is given on. Closing a finding later does not change it."""
        points = [point._replace(conceded=False) for point in self.points if with_spots or not point.spot]
        return self.heading, points, self.records, later_values(self, frozen.SHEET)
