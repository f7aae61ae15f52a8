"""Who may do what to the quality records."""

from wharfsite.projects.models import Role

RECORDERS = (Role.SITE_ENGINEER, Role.SUPERVISOR, Role.ADMIN)  # upload and type readings
DESIGN_EDITORS = (Role.DESIGNER, Role.ADMIN)
DESIGNERS = (Role.DESIGNER,)  # confirm a recheck, agree a limit
SUPERVISORS = (Role.SUPERVISOR,)  # close a finding, withdraw a reading
CONTRACTORS = (Role.SITE_ENGINEER, Role.ADMIN)  # submit a lot
RULE_MAKERS = (Role.SUPERVISOR, Role.DESIGNER, Role.ADMIN)  # set the project's rules and stopping criteria
