"""Reports as plain sections, their charts and drawings, and printing them."""
