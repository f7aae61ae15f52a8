"""Long work, kept as rows in the database so that none is lost with its worker."""
