"""The recheck of one bent: from engineering data and measured offsets to an outcome with its working."""
