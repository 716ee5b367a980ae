from eurex_notices.desk.values.labels import label, pointer_label

__all__ = ["label", "pointer_label"]
