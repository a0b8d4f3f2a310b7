// What each drawing tool makes of its points.
import { centreOf } from "../../live/shapes.js";
import { ahead, bearing, cornersOf } from "./items.js";

const VIEW = { metres: 8, degrees: [-40, -15, 15, 40] };

function firstFree(make, taken) {
  for (let number = 1; ; number++) if (!taken.includes(make(number))) return number;
}

/** `page` holds each kind of device's `defaults`, and the device `keys` that other floors use. */
export function recipes(page, draft, askDistance) {
  function shape(part, stem, name, values) {
    const make = (points, floor) => {
      const named = (number) => interpolate(name, [number]);
      // History is kept by ID, so a new shape must not inherit that of a deleted one.
      const key = `${stem}-${Math.random().toString(36).slice(2, 7)}`;
      return [{ key, name: named(firstFree(named, floor[part].map((item) => item.name))), ...values(points) }];
    };
    return { part, make };
  }

  function device(part, stem, name, values) {
    const make = ([place], floor) => {
      const taken = [floor, draft.stored].flatMap(({ cameras, readers }) => [...cameras, ...readers]).map(({ key }) => key);
      const number = firstFree((each) => stem + each, [...taken, ...page.keys]);
      const heading = (Math.round(bearing(place, centreOf(cornersOf("bounds", floor.bounds))) / 15) * 15) % 360;
      const identity = { key: stem + number, name: interpolate(name, [number]) };
      return [{ ...structuredClone(page.defaults[part]), ...identity, x: place[0], y: place[1], heading, ...values(place, heading) }];
    };
    return { part, make, least: 1, most: 1, hint: gettext("Tap where it is mounted.") };
  }

  const area = { least: 3, closed: true, hint: gettext("Drag a rectangle, or tap each corner and then the first again.") };
  const fan = (place, heading) => [place, ...VIEW.degrees.map((turn) => ahead(place, heading + turn, VIEW.metres))];
  return {
    zone: { ...area, ...shape("zones", "zone", gettext("Zone %s"), (polygon) => ({ polygon, capacity: null })) },
    exhibit: { ...area, ...shape("exhibits", "exhibit", gettext("Exhibit %s"), (polygon) => ({ polygon })) },
    line: {
      ...shape("lines", "line", gettext("Line %s"), ([start, end]) => ({ start, end })),
      least: 2, most: 2, hint: gettext("Tap its two ends. Crossing the way that the arrow points counts as “in”."),
    },
    wall: {
      part: "walls", make: (points) => points.slice(1).map((end, index) => [[...points[index]], [...end]]),
      least: 2, hint: gettext("Tap each corner of the wall, and the last one twice. Leave gaps for doorways."),
    },
    door: { part: "doors", make: (points) => points, least: 1, most: 1, hint: gettext("Tap where people enter or leave this floor.") },
    camera: device("cameras", "cam", gettext("Camera %s"), (place, heading) => ({ coverage: fan(place, heading) })),
    passive: device("readers", "ant", gettext("Antenna %s"), () => ({ kind: "passive" })),
    active: device("readers", "ble", gettext("Receiver %s"), () => ({ kind: "active", heading: 0, rate: 1 })),
    uwb: device("readers", "uwb", gettext("UWB %s"), () => ({ kind: "uwb", heading: 0, rate: 1 })),
    scale: { ask: askDistance, exact: true, least: 2, most: 2, hint: gettext("Tap two points, far apart, whose real distance you know.") },
  };
}
