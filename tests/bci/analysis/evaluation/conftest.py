from tests.cued_runs import hands  # noqa: F401
