"""What every real headset needs, however it is attached.

Start at `LiveSource`, which reconnects a `Link`. `layout` finds the signal among the columns and
`scale` its unit. `order` and `continuity` find lost samples, and `health` words what went wrong.
"""

from bci.inputs.sources.live.layout import Description
from bci.inputs.sources.live.link import Link, LinkLost
from bci.inputs.sources.live.source import LiveSource

__all__ = ["Description", "Link", "LinkLost", "LiveSource"]
