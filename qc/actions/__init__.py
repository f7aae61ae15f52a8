"""What a user does that touches several subjects: open the transaction, call the subject, then redo the rest."""
