"""Plain scenes for tests and benchmarks."""

from tracking.layout import Area, Camera, Layout, Line, Point, Reader, ReaderKind, Segment
from tracking.simulation.scene import Scene, Stop, Tour, rectangle, viewing_place

WIDTH, DEPTH = 12.0, 10.0
PEOPLE_A_ROOM = 18
ON_THE_WALLS = [((3.0, DEPTH), 270), ((9.0, DEPTH), 270), ((2.5, 0.0), 90), ((9.5, 0.0), 90)]


def row_of_rooms(people: int) -> Scene:
    """Enough rooms for `people`, each with a door, four exhibits, two cameras and five passive antennas."""
    count = max(1, -(-people // PEOPLE_A_ROOM))
    cameras, readers, exhibits, mounts = [], [], [], {}
    walls: list[Segment] = [((0, 0), (0, DEPTH)), ((count * WIDTH, 0), (count * WIDTH, DEPTH))]
    for room in range(count):
        left, right = room * WIDTH, (room + 1) * WIDTH
        walls += [((left, DEPTH), (right, DEPTH)), ((left, 0), (left + 5, 0)), ((left + 7, 0), (right, 0))]
        if room:
            walls += [((left, 0), (left, 3.7)), ((left, 6.3), (left, DEPTH))]
        for side, x0, x1, x in (("west", left, left + 7.5, left + 0.3), ("east", left + 4.5, right, right - 0.3)):
            cameras.append(Camera(id=f"cam-{room + 1}-{side}", sigma=0.15, coverage=rectangle(x0, 0, x1, DEPTH)))
            mounts[cameras[-1].id] = (x, 3.0 if side == "west" else 7.0)
        for letter, ((x, y), heading) in zip("abcde", [*ON_THE_WALLS, ((6.0, DEPTH), 270)], strict=True):
            off_wall = min(max(y, 0.15), DEPTH - 0.15)
            readers.append(
                Reader(id=f"ant-{room + 1}{letter}", kind="passive", x=left + x, y=off_wall, heading=heading)
            )
            if letter != "e":
                exhibits.append(viewing_place(f"exhibit-{room + 1}{letter}", (left + x, y), heading, 3.6, 2.2))
    zones = [Area(f"room-{room + 1}", rectangle(room * WIDTH, 0, (room + 1) * WIDTH, DEPTH)) for room in range(count)]
    layout = Layout(
        bounds=(0, 0, count * WIDTH, DEPTH),
        cameras=tuple(cameras),
        readers=tuple(readers),
        walls=tuple(walls),
        doors=tuple((room * WIDTH + 6, 0.4) for room in range(count)),
        zones=tuple(zones),
        exhibits=tuple(exhibits),
    )
    tours = []
    for first in range(count):
        for last in (max(first - 1, 0), min(first + 1, count - 1)):
            seen = [exhibits[4 * room + place] for room in dict.fromkeys((first, last)) for place in (2, 0, 1, 3)]
            tours.append(Tour(first, tuple(Stop(area.id) for area in seen), last))
    return Scene(
        name="Row of rooms", layout=layout, mounts=mounts, tours=tuple(tours), people=people, names=_titles(layout)
    )


def small_room(radio: ReaderKind = "passive") -> Scene:
    """One room of 10 by 8 m with a camera, three exhibits, and an antenna at each exhibit or one UWB system."""
    places: dict[str, tuple[Point, Point, float]] = {
        "vase": ((0, 4.5), (0.15, 4.5), 0),
        "scroll": ((5, 8), (5, 7.85), 270),
        "mask": ((10, 4.5), (9.85, 4.5), 180),
    }
    readers = [
        Reader(id=f"ant-{name}", kind=radio, x=x, y=y, heading=heading, near_radius=2.0)
        for name, (_, (x, y), heading) in places.items()
    ]
    corners = ((4, 0), (0, 0), (0, 8), (10, 8), (10, 0), (6, 0))
    layout = Layout(
        bounds=(0, 0, 10, 8),
        cameras=(Camera(id="cam", sigma=0.15, coverage=rectangle(0, 0, 10, 8)),),
        readers=(Reader(id="uwb", kind="uwb", sigma=0.3),) if radio == "uwb" else tuple(readers),
        walls=tuple((corners[i], corners[i + 1]) for i in range(5)),
        doors=((5, 0.4),),
        zones=(Area("west", rectangle(0, 0, 5, 8)), Area("east", rectangle(5, 0, 10, 8))),
        exhibits=tuple(viewing_place(name, at, heading) for name, (at, _, heading) in places.items()),
        lines=(Line("door", (0, 1.5), (10, 1.5)),),
    )
    stops = tuple(Stop(name, 0.8, 15) for name in places)
    tours = (Tour(0, stops, 0), Tour(0, stops[::-1], 0))
    return Scene(
        name="Small room", layout=layout, mounts={"cam": (0.3, 0.3)}, tours=tours, people=4, names=_titles(layout)
    )


def _titles(layout: Layout) -> dict[str, str]:
    ids = [area.id for area in layout.zones + layout.exhibits] + [line.id for line in layout.lines]
    return {name: name.replace("-", " ").capitalize() for name in ids}
