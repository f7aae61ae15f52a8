"""The pages and API for accounts, projects, members, the audit trail and jobs."""
