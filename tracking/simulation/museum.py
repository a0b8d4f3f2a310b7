"""The demo museum: a lobby and four galleries in a ring, joined by passages that no camera sees."""

import math
from itertools import pairwise

import shapely

from tracking.layout import Area, Camera, Layout, Line, Point, Polygon, Reader, Segment
from tracking.simulation.scene import Scene, Stop, Tour, rectangle, viewing_place

ROTUNDA = ((18, 11), (23, 11), (26, 14), (26, 19), (23, 22), (18, 22), (15, 19), (15, 14))
ROOMS: dict[str, tuple[str, str, Polygon]] = {
    "lobby": ("Lobby", "ロビー", rectangle(0, 0, 10, 8.5)),
    "ancient": ("Ancient Japan", "古代の日本", ((0, 11), (13, 11), (13, 22), (2.5, 22), (0, 19.5))),
    "rotunda": ("Rotunda", "円形ホール", ROTUNDA),
    "edo": ("Arts of Edo", "江戸の美術", ((28, 2), (35, 2), (35, 12), (38, 12), (38, 22), (28, 22))),
    "machines": ("Hall of Machines", "機械の広間", ((12, 0), (24, 0), (26, 2), (26, 8.5), (12, 8.5))),
}
PASSAGES = [(6, 8.5, 8.6, 11), (13, 15.2, 15, 17.8), (26, 15.2, 28, 17.8), (26, 4, 28, 6.6), (10, 3, 12, 5.6)]
OPENINGS = [(1.7, -0.1, 4.3, 0.1), (6.2, -0.1, 8.8, 0.1)]
PARTITIONS: list[Segment] = [((33, 15.5), (33, 18.5))]

# In the order of the tour: names, the point on the wall, the way it looks, the chance of a stop and its median length.
EXHIBITS: dict[str, tuple[str, str, Point, float, float, float]] = {
    "welcome": ("Welcome map", "館内案内図", (0, 5), 0, 0.55, 12),
    "flame-pot": ("Flame pot", "火焔型土器", (0, 15), 0, 0.8, 24),
    "bronze-bell": ("Bronze bell", "銅鐸", (5, 22), 270, 0.55, 16),
    "haniwa": ("Haniwa horse", "馬形埴輪", (10.3, 22), 270, 0.7, 20),
    "star-globe": ("Star globe", "天球儀", (20.5, 22), 270, 0.85, 34),
    "meteorite": ("Meteorite", "隕石", (20.5, 11), 90, 0.6, 18),
    "great-wave": ("The Great Wave", "神奈川沖浪裏", (33, 22), 270, 0.95, 38),
    "armour": ("Samurai armour", "甲冑", (38, 16), 180, 0.7, 26),
    "tea-bowl": ("Raku tea bowl", "楽茶碗", (35, 7.5), 180, 0.4, 13),
    "automaton": ("Tea-serving automaton", "茶運び人形", (22, 8.5), 270, 0.85, 32),
    "clock": ("Myriad-year clock", "万年時計", (19, 0), 90, 0.6, 22),
    "loom": ("Power loom", "力織機", (15.5, 8.5), 270, 0.45, 15),
}
CAMERAS: dict[str, tuple[Point, Polygon]] = {
    "lobby": ((9.7, 8.2), ROOMS["lobby"][2]),
    "ancient-west": ((0.3, 11.3), ((0, 11), (8, 11), (8, 22), (2.5, 22), (0, 19.5))),
    "ancient-east": ((12.7, 11.3), rectangle(5, 11, 13, 22)),
    "rotunda": ((16.8, 12.8), ROTUNDA),
    "edo-west": ((28.3, 21.7), ((28, 11), (33, 11), (33, 19), (36, 22), (28, 22))),
    "edo-east": ((37.7, 21.7), ((33, 12), (38, 12), (38, 22), (30, 22), (33, 19))),
    "edo-south": ((28.3, 2.3), rectangle(28, 2, 35, 13)),
    "machines-west": ((12.3, 0.3), rectangle(12, 0, 20.5, 8.5)),
    "machines-east": ((25.7, 8.2), ((17.5, 0), (24, 0), (26, 2), (26, 8.5), (17.5, 8.5))),
}
WAYSIDE_ANTENNAS = {"entrance": (4.5, 8.5, 260), "ancient-door": (9.5, 11, 110), "edo-south": (31, 2, 90)}


def museum() -> Scene:
    antennas = {name: (*at, heading) for name, (_, _, at, heading, _, _) in EXHIBITS.items()} | WAYSIDE_ANTENNAS
    layout = Layout(
        bounds=(0, 0, 38, 22),
        cameras=tuple(Camera(id=f"cam-{name}", sigma=0.15, coverage=seen) for name, (_, seen) in CAMERAS.items()),
        readers=tuple(_antenna(name, *place) for name, place in antennas.items()),
        walls=(*_outline(), *PARTITIONS),
        doors=((3, 0.4), (7.5, 0.4)),
        zones=tuple(Area(name, polygon) for name, (_, _, polygon) in ROOMS.items()),
        exhibits=tuple(viewing_place(name, at, heading, 3.4, 2) for name, (_, _, at, heading, *_) in EXHIBITS.items()),
        lines=(Line("front-doors", (0, 1.8), (10, 1.8)), Line("edo-gate", (29, 19), (29, 14))),
    )
    stops = tuple(Stop(name, chance, stay) for name, (*_, chance, stay) in EXHIBITS.items())
    lines = {"front-doors": ("Front doors", "正面入口"), "edo-gate": ("Edo gate", "江戸の美術 入口")}
    titles = {name: (row[0], row[1]) for table in (ROOMS, EXHIBITS) for name, row in table.items()} | lines
    return Scene(
        name="Harbour Museum",
        layout=layout,
        mounts={f"cam-{name}": mount for name, (mount, _) in CAMERAS.items()},
        tours=(Tour(0, stops, 1, 7), Tour(0, (stops[0], *stops[:0:-1]), 1, 2), Tour(0, stops[:5], 1, 1)),
        people=36,
        names={name: english for name, (english, _) in titles.items()},
        japanese={name: japanese for name, (_, japanese) in titles.items()},
    )


def _antenna(name: str, x: float, y: float, heading: float) -> Reader:
    """It stands a little off its wall, so that the wall is behind it."""
    angle = math.radians(heading)
    x, y = round(x + 0.15 * math.cos(angle), 2), round(y + 0.15 * math.sin(angle), 2)
    return Reader(id=f"ant-{name}", kind="passive", x=x, y=y, heading=heading)


def _outline() -> list[Segment]:
    rooms = [shapely.Polygon(polygon) for _, _, polygon in ROOMS.values()]
    floor = shapely.union_all(rooms + [shapely.box(*passage) for passage in PASSAGES]).simplify(0)
    walls = floor.boundary.difference(shapely.union_all([shapely.box(*opening) for opening in OPENINGS]))
    return [(a, b) for line in shapely.get_parts(walls) for a, b in pairwise(line.coords)]
