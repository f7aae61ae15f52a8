"""Calculators: a declared input and a pure function. Form, API, command and sheet all follow from those."""
