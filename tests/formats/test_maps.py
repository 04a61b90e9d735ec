import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.maps import MAIN, YARD, as_geojson, as_overpass, as_overpass_with_geometry, as_xml, depot, spot
from tests.support.properties import examples
from tests.support.shared import PUBLIC
from tusp_core import InputError, Settings, read_project, solve
from tusp_core.analysis.track_ends import front_end
from tusp_core.capacity.generator import generate_day
from tusp_core.capacity.own_traffic import traffic_of
from tusp_core.cli import main
from tusp_core.editing.access import access_to, yard_flags
from tusp_core.formats.osm import import_map
from tusp_core.model import PartKind

SYDNEY = PUBLIC.parent / "osm" / "sydney-yards.osm"


@pytest.fixture
def convert(tmp_path):
    def convert(text, *arguments, name="extract.osm", **options):
        path = tmp_path / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        project, guesses = import_map(path, *arguments, **options)
        return project, " ".join(guesses)

    return convert


def lengths(project):
    return {name: track.length for name, track in project.scenario.yard.tracks.items()}


def kinds(project):
    return [part.kind for part in project.scenario.yard.parts]


@pytest.mark.parametrize("write", [as_xml, as_overpass, as_overpass_with_geometry, as_geojson])
def test_every_format_gives_the_tracks_between_their_clearance_points(convert, write):
    project, guesses = convert(write(depot()))
    # At 1:9, tracks are 3.5 m apart 32 m behind a switch.
    expected = {"Gateway": 400, "11": 368, "Wäsche <b>&": 327, "1": 328, "2": 144}
    assert lengths(project) == pytest.approx(expected, abs=2)
    yard = project.scenario.yard
    assert [name for name, track in yard.tracks.items() if not track.electrified] == ["1"]
    assert {name for name, track in yard.tracks.items() if track.parking} == {"11", "Wäsche <b>&", "1"}
    assert all(access_to(project.scenario, name).is_direct for name in yard.tracks)
    assert kinds(project).count(PartKind.SWITCH) == 2
    assert "OpenStreetMap" in yard.credit
    assert "No parking on track 2" in guesses
    assert (project.scenario.rules.needs_overhead_line, project.scenario.timetable.keeps_spares) == (True, True)


@pytest.mark.parametrize(("turn", "origin"), [(70, (5, 52)), (160, (-70, -52)), (250, (179.999, 52)), (-20, (0, 52))])
def test_the_yard_is_the_same_wherever_it_lies_and_is_never_mirrored(convert, turn, origin):
    project, _ = convert(as_xml(depot(), turn=turn, origin=origin))
    assert sorted(lengths(project).values()) == pytest.approx([144, 327, 328, 368, 400], abs=2)
    shape = {name: project.drawing.shapes[track.id] for name, track in project.scenario.yard.tracks.items()}
    runs_right = shape["11"][0][0] > shape["Gateway"][0][0]
    assert runs_right == (abs(turn) < 90)
    assert (shape["Wäsche <b>&"][0][1] > shape["11"][0][1]) == runs_right


@pytest.mark.parametrize(
    ("rise", "tags", "kind", "is_guess"),
    [
        (33, {}, PartKind.ENGLISH_SWITCH, True),
        (150, {}, PartKind.CROSSING, True),
        (33, {"railway": "railway_crossing"}, PartKind.CROSSING, False),
        (150, {"railway": "switch", "railway:switch": "double_slip"}, PartKind.ENGLISH_SWITCH, False),
        (33, {"railway": "switch", "railway:switch": "single_slip"}, PartKind.HALF_ENGLISH_SWITCH, True),
    ],
)
def test_four_legs_are_told_by_their_tags_or_their_angle(convert, rise, tags, kind, is_guess):
    arms = {"W": (-300, 0), "E": (300, 0), "SW": (-300, -rise), "NE": (300, rise)}
    ways = [([(0, 0), end], YARD | {"ref": name}) for name, end in arms.items()]
    project, guesses = convert(as_xml(ways, {(0, 0): tags}))
    assert kind in kinds(project)
    assert ("Junction" in guesses) == is_guess
    ways_on = {(start.track, end.track) for start, links in project.scenario.yard.links.items() for end in links}
    assert {("W", "E"), ("SW", "NE")} <= ways_on
    assert len(ways_on) == {PartKind.CROSSING: 4, PartKind.HALF_ENGLISH_SWITCH: 6, PartKind.ENGLISH_SWITCH: 8}[kind]


def test_the_middle_of_a_scissors_crossover_is_a_crossing(convert):
    ways = [([(-300, y), (-25, y), (25, y), (300, y)], YARD) for y in (-2.25, 2.25)]
    ways += [([(-25, y), (0, 0), (25, -y)], YARD) for y in (-2.25, 2.25)]
    project, _ = convert(as_xml(ways))
    assert (kinds(project).count(PartKind.CROSSING), kinds(project).count(PartKind.SWITCH)) == (1, 4)


def test_a_three_way_switch_a_small_gap_and_an_untagged_way(convert):
    ways = [([(-300, 0), (0, 0)], YARD), ([(0, 0), (300, 0)], {"railway": "rail"})]
    ways += [([(0, 0), (45, 5), (300, 5)], YARD), ([(0, 0), (45, -5), (150, -5)], YARD)]
    ways += [([(150.5, -5), (300, -5)], YARD)]
    project, guesses = convert(as_xml(ways))
    assert sorted(lengths(project).values()) == pytest.approx([268, 268, 268, 295], abs=2)
    assert "The map shows no way out" in guesses
    assert "taken as joined: 1" in guesses
    assert all(access_to(project.scenario, name).is_direct for name in lengths(project))


def test_a_short_gateway_is_a_warning_at_the_top(convert):
    ways = [([(-201, -9), (-181, -9), (900, -9)], MAIN), *depot()[1:]]
    _, guesses = convert(as_xml(ways))
    assert "Gateway is only 20 m long" in guesses[:250]


def fan_behind_a_dead_end(roads):
    """Trains run into track H, and set back into the roads."""
    ways = [([(-900, -9), (-181, -9), (900, -9)], MAIN), ([(-181, -9), (-100, 0), (300, 0)], YARD)]
    ways.append(([(300, 0), (550, 0)], YARD | {"ref": "H"}))
    ladder = [(300 - 40.5 * row, 4.5 * row) for row in range(roads + 1)]
    ways.append((ladder, YARD))
    return ways + [([foot, (-60, foot[1])], YARD | {"ref": f"R{row}"}) for row, foot in enumerate(ladder[1:], 1)]


@pytest.mark.parametrize(("roads", "is_headshunt"), [(1, False), (3, True)])
def test_the_dead_end_into_which_a_fan_runs_is_a_headshunt(convert, roads, is_headshunt):
    project, guesses = convert(as_xml(fan_behind_a_dead_end(roads)))
    tracks = project.scenario.yard.tracks
    assert (tracks["H"].parking, tracks["H"].reversing, tracks["R1"].parking) == (not is_headshunt, True, True)
    assert ("No parking on track H, taken as a headshunt" in guesses) == is_headshunt


def test_a_track_that_the_map_calls_a_headshunt_is_kept_free(convert):
    project, _ = convert(as_xml([*depot()[:-1], ([(400, 9), (81, 9)], YARD | {"name": "Up Shunting Neck"})]))
    assert not project.scenario.yard.tracks["Up Shunting Neck"].parking


def test_a_box_crops_and_a_gateway_can_be_named(convert):
    box = (*spot((-50, -5)), *spot((300, 20)))
    project, guesses = convert(as_xml(depot()), box)
    assert lengths(project)["11"] == pytest.approx(268, abs=2)
    assert len(project.scenario.gateways) == 1
    assert "where the rails leave the site" in guesses
    project, _ = convert(as_xml(depot()), None, [spot((401, 0))])
    assert [gateway.track for gateway in project.scenario.gateways] == ["11"]


def test_a_way_that_runs_off_the_extract_is_a_way_out(convert):
    text = as_xml(depot()[1:]).replace('<way id="1">', '<way id="1"><nd ref="999"/>')
    assert "lead to a running line or off the map" in convert(text)[1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("<gpx><trk/></gpx>", "XML of the kind <gpx>"),
        ('<!DOCTYPE osm [<!ENTITY a "b">]><osm>&a;</osm>', "entities"),
        (as_xml(depot())[:900], "stops in the middle"),
        (as_xml(depot()).replace('lat="52.0"', 'lat="north"', 1), "node 4: its longitude and latitude must be"),
        (as_xml([([(0, 0), (9, 9)], {"highway": "path"})]), "has no railway tracks"),
        (as_xml(depot()).replace("</osm>", "<remark>runtime error: timed out</remark></osm>"), "gave up"),
        (json.dumps({"elements": [{"type": "way", "nodes": [1, 2], "tags": YARD}]}), "not their nodes"),
        (as_geojson(depot()).replace("52.0", "463000.0"), "in degrees"),
        (b"\0\0\0\x0e\n\tOSMHeader", "PBF"),
        (b"\x1f\x8b\x08", "unpack"),
        ('{"a": 1}', "not a map extract"),
    ],
    ids=range(11),
)
def test_what_cannot_be_read_is_refused_with_its_cause(convert, content, words):
    with pytest.raises(InputError, match=r"extract\.osm: ") as refusal:
        convert(content)
    assert words in str(refusal.value)


def test_too_much_is_refused_with_a_way_on(convert):
    with pytest.raises(InputError, match="larger than the limit of 20 MB; fetch the railways of the site alone"):
        convert(b"<osm>" + b" " * 2**20 * 20)
    ladder = [([(40 * rung, 5 * rung) for rung in range(261)], YARD)]
    ladder += [([(40 * rung, 5 * rung), (40 * rung + 200, 5 * rung)], YARD) for rung in range(1, 260)]
    with pytest.raises(InputError, match="the limit is 250; outline a smaller part"):
        convert(as_xml(ladder))


POINTS = st.tuples(st.integers(0, 6).map(lambda x: 120 * x), st.sampled_from([0, 5, 10, 15, 200]))


@examples(120)
@given(st.lists(st.tuples(st.lists(POINTS, min_size=2, max_size=5), st.sampled_from([YARD, YARD, MAIN])), max_size=9))
def test_any_tangle_of_rails_gives_a_whole_yard_or_a_refusal(convert, ways):
    with suppress(InputError):
        project, _ = convert(as_xml(ways))
        assert not any(part.loose_ends for part in project.scenario.yard.parts)


@examples(150)
@given(
    write=st.sampled_from([as_xml, as_overpass, as_overpass_with_geometry, as_geojson]),
    place=st.floats(0, 1),
    cut=st.integers(0, 12),
    junk=st.sampled_from(["", "null", "[]", "{}", '"', "<", "1e999", "NaN", "-", "9", "\\ud800", "true"]),
)
def test_a_damaged_extract_gives_a_yard_or_names_its_file(convert, write, place, cut, junk):
    text = write(depot())
    at = int(place * len(text))
    try:
        outcome = convert(text[:at] + junk + text[at + cut :])[0].name
    except InputError as error:
        outcome = str(error)
    assert "extract" in outcome


def test_the_command_writes_a_project_and_lists_its_guesses(tmp_path, capsys):
    extract, site = tmp_path / "export.json", tmp_path / "site.tusp"
    extract.write_text(as_overpass(depot()), encoding="utf-8")
    assert main(["convert", str(extract), "--output", str(site)]) == 0
    assert "taken to come and go by Gateway" in capsys.readouterr().out
    assert "OpenStreetMap" in read_project(site).scenario.yard.credit
    assert main(["convert", str(extract), "--output", str(site), "--bbox", "51,4,53,6"]) == 2
    assert "the box lies outside the rails, which span 4.99" in capsys.readouterr().err


@pytest.mark.skipif(not SYDNEY.exists(), reason="needs the shared material")
@pytest.mark.parametrize("box", [None, (151.016, -33.844, 151.0232, -33.838)])
def test_a_generated_day_solves_on_a_yard_of_sydney(box):
    site = import_map(SYDNEY, box)[0].scenario
    assert yard_flags(site) == []
    assert (
        (len(site.yard.tracks) > 60) if box is None else ({f"{n} Road" for n in range(1, 12)} <= set(site.yard.tracks))
    )
    day = generate_day(site, site.gateways, 12, 0, traffic=traffic_of(site))
    assert solve(day, Settings(iterations=2_000_000, first_feasible=True, workers=1)).feasible


def test_tags_read_alike_however_they_were_typed(convert):
    typed = as_geojson(depot()).replace('"rail"', '" Rail"').replace('"no"', '"NO"').replace('"11"', '"11\\u0000"')
    assert convert(typed.encode("utf-16"))[0] == convert(as_geojson(depot()))[0]


def test_a_road_is_listed_from_the_end_that_leads_to_the_gateway(convert):
    project, _ = convert(as_xml(fan_behind_a_dead_end(3), turn=180))
    yard = project.scenario.yard
    for name in yard.tracks.keys() - {"Gateway"}:
        assert front_end(yard, name) is access_to(project.scenario, name).path[-1].enter
