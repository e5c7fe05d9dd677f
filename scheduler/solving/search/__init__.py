"""The compiled searches: SOS, and the tabu search that makes it a hybrid."""
