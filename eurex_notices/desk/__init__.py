"""The inbox, the store and the review desk: all that lives under a home folder."""
