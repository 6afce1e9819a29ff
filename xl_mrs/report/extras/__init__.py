"""What the report adds to an analysis's sheet: lines of the Summary, charts, and a part of the unit card.

An analysis needs none of this. One that has some has one small file here, and one line below.
"""

from xl_mrs.analyses.catalog import BOOTSTRAP, CROSS, GROUPS, MALMQUIST, NEAR, STAGES, Analysis
from xl_mrs.report.extras.bootstrap import INTERVALS
from xl_mrs.report.extras.cross import RANGES
from xl_mrs.report.extras.extra import Extra
from xl_mrs.report.extras.groups import GROUP_MEANS
from xl_mrs.report.extras.malmquist import PRODUCTIVITY
from xl_mrs.report.extras.near import NEAR_PEER_LINES
from xl_mrs.report.extras.stages import STAGE_MEANS

_EXTRAS = {
    NEAR.name: NEAR_PEER_LINES,
    MALMQUIST.name: PRODUCTIVITY,
    GROUPS.name: GROUP_MEANS,
    CROSS.name: RANGES,
    BOOTSTRAP.name: INTERVALS,
    STAGES.name: STAGE_MEANS,
}


def extra_of(analysis: Analysis) -> Extra:
    """What the report adds to an analysis, which may be nothing."""
    return _EXTRAS.get(analysis.name, Extra())
