"""The grid in which every table is edited. Its side in the browser is in `assets/grid`."""
