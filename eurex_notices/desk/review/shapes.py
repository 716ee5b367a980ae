from eurex_notices.desk.values.shapes import Shape, shape_at, written

__all__ = ["Shape", "shape_at", "written"]
