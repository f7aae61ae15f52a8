"""What a project is judged by: the codes' rule sets, its own rules, and its stopping criteria."""
