"""What was released keeps working: the facts in released/surface.txt may only grow."""

import pytest

from scripts.surface import AREAS, pinned


@pytest.mark.parametrize("area", AREAS)
def test_what_was_released_still_holds(area):
    released = pinned(area)
    assert released
    lost = sorted(released - set(AREAS[area]()))
    assert not lost, "\n".join(["these no longer hold:", *lost])
