from tests.cued_runs import grasps, hands  # noqa: F401
