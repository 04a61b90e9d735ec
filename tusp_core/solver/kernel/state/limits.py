"""The largest problem that the kernel takes, and the numbers that stand for no thing and no time."""

MAX_TRACKS = 256
MAX_ENDS = 2 * MAX_TRACKS
TRACK_WORDS = MAX_TRACKS // 32
MAX_UNITS = 1024
MAX_EVENTS = 2 * MAX_UNITS
MAX_TRAIN = 16
MAX_TASKS = 32
MAX_FACILITIES = 256
MAX_PLACES = 8192
MAX_HOURS = 512
MAX_PINS = 8192
MAX_DRIVERS = 8
MAX_SECTIONS = 8192  # a section is any part of the yard; the tracks come first
MAX_CLOSURES = 1024
MAX_CHAINS = 8
MAX_CHAIN = 4
MAX_MOVES = 12_288
MAX_PATH = 62
MAX_PATH_SECTIONS = 256

DAY = 86_400
A = 0
B = 1
NONE = -1
NEVER = 2**30
LONG_AGO = -NEVER
