"""The compiled searches, and the timing that they all share."""
