"""Where a stored document stands."""

from enum import StrEnum


class Status(StrEnum):
    READING = "reading"
    UNREADABLE = "unreadable"
    REVIEW = "review"
    SECOND_REVIEW = "second_review"
    CONFIRMED = "confirmed"
    DISMISSED = "dismissed"


UNDER_REVIEW = (Status.REVIEW, Status.SECOND_REVIEW)
