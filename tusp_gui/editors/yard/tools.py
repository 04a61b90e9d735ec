"""The yard editor's tools."""

from enum import Enum


class Tool(Enum):
    SELECT = "Select", "1", "Click a part or a link to change it; drag a part to tidy. Del deletes, arrow keys nudge."
    TRACK = "Track", "2", "Drag sideways to draw a track."
    CONNECT = "Connect", "3", "Drag from a track's end or a line to another. A line that is in use gets a switch."
    SWITCH = "Switch", "4", "Click a line to put a switch in it, then connect its branch."
    ENGLISH_SWITCH = "Slip", "5", "Click where two lines cross, or place a double slip and connect its four legs."
    CROSSING = "Crossing", "6", "Click where two lines cross, or place a crossing and connect its four legs."
    BUFFER_STOP = "Buffer stop", "7", "Click a track's free end."
    GATEWAY = "Gateway", "8", "Click the end of a track that leads to the main line."
    FACILITY = "Facility", "9", "Click the track that the platform or wash lies on."
    CREW = "Crew", "0", "Click a track that the crew works on."
    CUT = "Cut", "Alt+X", "Click a track to cut it in two there."

    def __init__(self, title: str, key: str, hint: str) -> None:
        self.title = title
        self.key = key
        self.hint = hint
