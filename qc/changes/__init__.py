"""What redoes what, across subjects. Everything here runs inside the transaction of the change."""
