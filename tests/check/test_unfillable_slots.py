from hypothesis import given
from hypothesis import strategies as st

from tests.support.properties import examples
from tusp_core.check.matching import Slot, maximum_matching, unfillable_slots


@examples(300)
@given(st.lists(st.lists(st.sampled_from("abcdefg"), unique=True, max_size=4), max_size=9))
def test_a_slot_is_unfillable_if_it_adds_nothing_to_the_largest_matching(choices):
    options = [(Slot("out", position), units) for position, units in enumerate(choices)]
    sizes = [len(maximum_matching(dict(options[:count]))) for count in range(len(options) + 1)]
    expected = [slot for count, (slot, _) in enumerate(options) if sizes[count + 1] == sizes[count]]
    assert list(unfillable_slots(dict(options))) == expected
