"""CSV input, however a spreadsheet or a person saved it."""
