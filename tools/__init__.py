"""Programs for those who work on Mustanad or check its figures. They are not part of the installed package."""
