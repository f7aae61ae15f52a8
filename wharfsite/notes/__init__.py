"""Photographs and comments on any record of a project."""
