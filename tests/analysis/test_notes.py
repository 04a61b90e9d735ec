from tusp_core.analysis.notes import grouped


def test_notes_that_differ_only_in_names_and_figures_become_one():
    notes = [f"Unit {2400 + number} waits {number} min at 03:1{number}+1." for number in range(1, 10)]
    assert grouped([notes[0], "Another matter.", *notes[1:]]) == [
        "Unit 2401 waits 1 min at 03:11+1. There are 8 more notes like this, for 2402, 2403, 2404, 2405 and 4 more.",
        "Another matter.",
    ]


def test_two_alike_stay_apart_and_a_repeated_note_is_said_once():
    notes = ['Column "a" is not used.', 'Column "b" is not used.']
    assert grouped(notes * 3) == notes
