"""How a site works: its movement times (thesis 3.2.4), and chapter 6's extensions, which are off by default."""

import math
from dataclasses import dataclass, field

from tusp_core.model.concessions import Prices
from tusp_core.model.errors import require, require_unique
from tusp_core.model.staff import Driver
from tusp_core.model.words import DAY

MAX_DRIVERS = 8
_NAMELESS_DRIVER = Driver()


@dataclass(frozen=True)
class SiteRules:
    """A price is added to a plan's cost, in which a move counts about 0.3. It never makes a plan invalid."""

    track_time: int = 60
    switch_time: int = 30
    repositioning_price: float = 0.0  # 6.1, per train moved up along its track
    overtime_price: float | None = None  # 6.2, per minute after closing; None forbids overtime
    quiet_from: int = 23 * 3600  # 6.3, every night
    quiet_until: int = 7 * 3600
    night_move_price: float = 0.0  # per move that starts in the quiet hours
    screens: tuple[str, ...] = ()  # tracks on which a parked train keeps the noise in
    open_screen_price: float = 0.0  # per quiet hour that one of them is empty
    drivers: int = 1  # 6.4
    needs_overhead_line: bool = False  # 6.5, for electric units
    throw_time: int | None = None  # switches keep their position and take this long to throw, instead of switch_time
    chain_reversals: bool = False  # a reversing train may run on into the empty tracks beyond
    prices: Prices = field(default_factory=Prices)  # of concessions
    roster: tuple[Driver, ...] = ()  # the first drivers' names and hours; any beyond `drivers` are not on duty
    walking: bool = False  # drivers walk from one job to the next
    own_crews: bool = False  # arrivals and departures need no shunting driver
    waiting_price: float = 1.0  # per hour that a train waits on a track without parking

    def __post_init__(self) -> None:
        for what, seconds in (
            ("track", self.track_time),
            ("switch", self.switch_time),
            ("throw", self.throw_time or 0),
        ):
            require(0 <= seconds <= 3600, f"the time per {what} must lie between 0 and 3600 s, not {seconds}")
        prices = (
            self.repositioning_price,
            self.overtime_price or 0,
            self.night_move_price,
            self.open_screen_price,
            self.waiting_price,
        )
        require(all(0 <= price < math.inf for price in prices), "a price must be a number from 0 up")
        require(0 <= self.quiet_from < DAY and 0 <= self.quiet_until < DAY, "the quiet hours must be times of day")
        require(1 <= self.drivers <= MAX_DRIVERS, f"there must be 1 to {MAX_DRIVERS} drivers")
        require_unique((driver.name for driver in self.roster if driver.name), "driver")

    @property
    def remembers_switches(self) -> bool:
        return self.throw_time is not None

    @property
    def moves_at_once(self) -> bool:
        """Whether two trains can be moving at one time, so that each has to reserve its path."""
        return self.drivers > 1 or self.own_crews

    def driver(self, number: int) -> Driver:
        """Drivers are numbered from 1."""
        return self.roster[number - 1] if 1 <= number <= len(self.roster) else _NAMELESS_DRIVER

    def driver_name(self, number: int) -> str:
        return self.driver(number).name or f"driver {number}"

    def link_time(self, switches: int, thrown: int) -> int:
        """Seconds to get onto the next track, over this many switches of which so many have to be thrown."""
        return self.track_time + (self.switch_time * switches if self.throw_time is None else self.throw_time * thrown)

    def least_link_time(self, switches: int) -> int:
        return self.link_time(switches, 0)

    def usual_link_time(self, switches: int) -> int:
        """For choosing a route: as if half the switches had to be thrown."""
        return (self.link_time(switches, 0) + self.link_time(switches, switches)) // 2

    def quiet_seconds(self, start: float, end: float) -> float:
        """How much of this period falls in the quiet hours."""
        length = (self.quiet_until - self.quiet_from) % DAY

        def since_long_ago(time: float) -> float:
            nights, rest = divmod(time - self.quiet_from, DAY)
            return nights * length + min(rest, length)

        return since_long_ago(end) - since_long_ago(start)


@dataclass(frozen=True)
class Disturbances:
    """What a plan should stand up to (thesis 7.1). Delays and overruns are drawn from exponential distributions."""

    late_share: float = 0.3  # of the arrivals
    mean_delay: int = 300  # seconds, of an arrival that is late
    mean_overrun: float = 0.15  # of every service, as a share of its duration

    def __post_init__(self) -> None:
        usable = 0 <= self.late_share <= 1 and 0 <= self.mean_delay <= DAY and 0 <= self.mean_overrun <= 5
        require(usable, "disturbances need a share from 0 to 1, a delay of up to a day and an overrun of up to 500%")
