"""One module for each command of `slewlog`."""
