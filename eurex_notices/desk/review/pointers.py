from eurex_notices.desk.values.pointers import leaves, values_of

__all__ = ["leaves", "values_of"]
