"""The demonstration project. All of it is made up."""
