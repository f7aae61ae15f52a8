"""Accounts, projects, roles and the audit trail."""
